"""The language server. It translates between the protocol and the engine, and holds no rule."""
