"""This package says what each catalogue allows. The facts are in `data`, one folder for each."""
