"""The linkcad workbench. Written for Python 3.8 and FreeCAD 0.20 onward; it never imports linkcad or CadQuery."""
