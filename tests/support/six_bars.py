"""Lengths that the search has found for six-bar conveyors, so that tests of other things need not repeat it."""

KEYS = (
    "crank",
    "coupler",
    "rocker",
    "rocker_bend",
    "drag_offset",
    "drag_crank",
    "drag_coupler",
    "drag_follower",
    "drag_phase",
)
BY_STEP = {
    66.675: ("plus", 19.951, 87.333, 145.844, 168.6, 8.326, 40.844, 43.056, 26.0, 215.927),
    127: ("plus", 55.834, 242.123, 260.281, 238.939, 15.261, 66.621, 62.472, 41.91, 225.612),  # of the outer layout
    133.35: ("minus", 36.117, 185.206, 287.234, 157.439, 14.101, 66.251, 47.694, 44.005, 212.734),
    381: ("plus", 122.044, 445.535, 898.26, 167.249, 41.697, 220.018, 197.747, 125.73, 216.234),
}


def pinned(keys):
    """The keys of a spec, with a six-bar's lengths given in place of its search."""
    if keys.get("method") != "six-bar":
        return keys
    branch, *lengths = BY_STEP[keys["step"]]
    kept = {key: value for key, value in keys.items() if key != "allow_for_load"}
    return kept | dict(zip(KEYS, lengths, strict=True), method="given", drag_branch=branch)
