"""Exact outlines, parts and assemblies, made without the CAD kernel. Points are complex numbers, in mm."""
