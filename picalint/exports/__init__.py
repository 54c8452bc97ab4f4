"""Relationships as PICA+, MARC 21, lists and graphs."""
