"""B-rep solids from parts. Importing any module here loads the CAD kernel, which takes seconds."""
