"""This package applies the fixes of findings to a file's text."""
