"""Loads, strength, collisions and errors of a laid-out machine. Nothing here changes it."""
