"""One run over many files: which to read, reading them in batches, and what comes of it."""
