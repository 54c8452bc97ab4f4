"""This package writes relationships as PICA+, MARC 21, lists and graphs."""
