"""This package converts whole records between PICA3 and the formats of PICA+."""
