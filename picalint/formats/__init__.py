"""Reading and writing the formats of PICA. Reading starts in `reader`."""
