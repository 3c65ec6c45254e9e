"""Dimensioned sheets. Marks are laid out in millimetres of paper, then written as DXF and printed from that as PDF."""
