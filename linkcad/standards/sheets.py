"""Sheet sizes after ISO 5457 and scales after ISO 5455."""

# Width, height, and the number of grid zones along each.
SHEETS = {
    "A4": (210, 297, 4, 6),
    "A3": (420, 297, 8, 6),
    "A2": (594, 420, 12, 8),
    "A1": (841, 594, 16, 12),
    "A0": (1189, 841, 24, 16),
}
SCALES = {
    **{f"{n}:1": float(n) for n in (50, 20, 10, 5, 2, 1)},
    **{f"1:{n}": 1 / n for n in (2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000)},
}
