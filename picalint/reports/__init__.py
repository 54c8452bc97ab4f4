"""The output formats of `picalint check`, one in each module."""
