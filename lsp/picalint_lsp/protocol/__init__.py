"""These modules handle what the protocol spells its own way: URIs, columns and settings."""
