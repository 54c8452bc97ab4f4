"""This package holds records, fields and subfields, and reads what they say in any format."""
