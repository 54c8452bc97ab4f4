"""What is known of other records."""
