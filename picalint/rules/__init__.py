"""The rules, a module for each theme, with their messages, reasons and examples."""
