"""The CFG rules check ignore comments."""
