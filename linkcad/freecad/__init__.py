"""The way in from FreeCAD. `workbench/` runs in FreeCAD's own Python, and reaches linkcad only through `bridge`."""
