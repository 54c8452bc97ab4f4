"""These modules hold the open documents and the saved files, and have the engine check them."""
