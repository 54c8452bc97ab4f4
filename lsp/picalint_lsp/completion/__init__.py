"""These modules offer what may be typed at the cursor."""
