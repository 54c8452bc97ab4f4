"""Each of these modules answers one kind of request, and keeps no state."""
