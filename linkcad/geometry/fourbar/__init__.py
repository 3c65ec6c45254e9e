"""The sizes and working parts of four-bar linkages."""
