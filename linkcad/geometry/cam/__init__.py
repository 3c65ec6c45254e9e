"""The sizes and working parts of cams."""
