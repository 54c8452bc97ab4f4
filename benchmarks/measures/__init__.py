"""A module per topic. Each has `measure(folder)`, which gets an empty folder and prints lines."""
