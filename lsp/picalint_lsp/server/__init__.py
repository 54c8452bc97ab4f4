"""The running server: which method leads where, and when work is done."""
