"""The open documents and the saved files, and what the engine finds in them."""
