"""The REC rules check which fields a record has, and whether they agree."""
