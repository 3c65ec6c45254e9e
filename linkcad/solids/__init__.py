"""B-rep solids from parts. Importing any module here loads the CAD kernel, which takes seconds.

They are made with CadQuery's kernel alone. CadQuery itself takes as long again, so only `parts` and `triangles` load it.
"""
