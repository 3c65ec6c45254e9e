"""Tables of standard parts and sizes. Millimetres and newtons; see docs/standards.md for sources."""
