"""This package reads what a relationship field says: its label, its note and its target."""
