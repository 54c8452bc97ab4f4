"""What the protocol spells in its own way: URIs, columns, capabilities and settings."""
