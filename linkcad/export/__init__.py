"""Writers of the output files. They know parts and results, and nothing of any one mechanism."""
