"""This package reads and writes the formats of PICA. Reading starts in `reader`."""
