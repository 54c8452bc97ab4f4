"""These rules compare a record with those that it links to."""
