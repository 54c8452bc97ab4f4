"""The ID rules check the form and the check digits of identifiers."""
