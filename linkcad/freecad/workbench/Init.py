"""FreeCAD runs this at start-up, with or without a window. Its being here puts this folder on the path."""
