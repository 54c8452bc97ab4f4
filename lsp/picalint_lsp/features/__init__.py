"""A module per feature. Each answers a request about one document, and keeps no state."""
