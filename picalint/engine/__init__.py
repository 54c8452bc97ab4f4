"""Runs rules on records and on the collection, applies ignore comments and fixes."""
