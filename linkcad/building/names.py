"""The name of a build's manifest."""

MANIFEST = "manifest.json"
