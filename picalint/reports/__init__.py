"""This package holds the output formats of `picalint check`, each in a module of its name."""
