"""This package knows a project: its configuration, its files, its baseline and its plugins."""
