"""The engine runs rules on records and on the collection, and applies ignore comments."""
