"""Pins, rollers, shafts, bearings, guides, springs and frames, made from the joints of a module."""
