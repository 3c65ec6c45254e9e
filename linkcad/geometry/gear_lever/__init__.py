"""The sizes and working parts of gear-lever mechanisms."""
