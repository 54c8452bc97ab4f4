"""What a catalogue allows: data files and their typed loader."""
