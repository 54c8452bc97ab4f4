"""Records, fields and subfields, whatever form they came in, and what they say."""
