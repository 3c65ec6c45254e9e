"""Spec in; dimensions, motion, loads and checks out. Radians inside, and points as complex numbers."""
