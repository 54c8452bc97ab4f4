"""These modules make changes that span records: they derive a new one, or change an IDN."""
