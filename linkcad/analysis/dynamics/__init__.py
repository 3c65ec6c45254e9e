"""The dynamics of the sized machine: its drive train as lumped inertias, stiffnesses and plays, with its motor."""
