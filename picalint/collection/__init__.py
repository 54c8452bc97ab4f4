"""This package holds what is known of other records: in the files, in references, or online."""
