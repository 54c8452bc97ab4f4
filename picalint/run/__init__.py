"""This package does one run over many files: it chooses them, reads them, and gives the result."""
