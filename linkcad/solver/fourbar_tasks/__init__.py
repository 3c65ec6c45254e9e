"""The tasks of `kind = "fourbar"`: each finds a linkage from what is known."""
