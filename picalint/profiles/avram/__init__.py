"""This package reads and writes Avram, the schema language of library formats."""
