"""Converting whole records between PICA3 and PICA+."""
