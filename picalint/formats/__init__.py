"""From bytes to records and back, for each form in which records are written."""
