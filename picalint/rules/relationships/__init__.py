"""The REL rules check the fields that tie one title to another."""
