"""The LNK rules compare the two ends of a link."""
