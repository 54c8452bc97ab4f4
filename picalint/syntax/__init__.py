"""Bytes to text to records to fields, with positions. Knows no rule and no label."""
