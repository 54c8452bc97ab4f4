"""The FLD rules check each field against its catalogue's field table."""
