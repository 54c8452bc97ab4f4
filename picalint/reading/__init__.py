"""What a field or record means under a profile. Shared by rules, exports and the server."""
