"""A library's own fields, from an Avram schema."""
