"""The SCR rules check fields that are given in two scripts."""
