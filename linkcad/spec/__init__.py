"""Reading and validating design files."""
