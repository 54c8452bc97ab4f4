"""The SYN rules check how lines, markers and characters are typed."""
