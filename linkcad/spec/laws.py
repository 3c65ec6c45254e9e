"""The names of the motion laws."""

from typing import Literal

MovingLaw = Literal[
    "constant-acceleration", "cubic", "harmonic", "cycloidal", "3-4-5", "4-5-6-7", "modified-sine", "modified-trapezoid"
]
LawName = Literal["dwell", MovingLaw]
