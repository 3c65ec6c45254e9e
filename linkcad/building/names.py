"""The names of the files that linkcad keeps for itself in an output folder."""

MANIFEST = "manifest.json"
STORED_SHEETS = ".linkcad-sheets"
