"""FreeCAD runs this when its window opens."""

import linkcad_workbench.gui

linkcad_workbench.gui.register()
