"""The checks of a lever shaft, as a continuous beam that is simply supported in the plates of its stations."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import SAFETY
from linkcad.analysis.strength.camshaft import MOST_DEFLECTION, ShaftLoad
from linkcad.checks import Check, Remedy, Rule
from linkcad.messages.text import Message, Text
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.mounting.camshaft.lever_shaft import LeverShaft
from linkcad.solver.beam import ContinuousBeam
from linkcad.standards.materials import bar_size


def lever_shaft_checks(bar: LeverShaft, loads: Sequence[ShaftLoad], camshaft: CamshaftSizes) -> Iterator[Check]:
    """Check the bar's bending stress, and its deflection under each lever, with all the levers' forces in their phases."""

    def rule(name: str, what: Text, unit: str) -> Rule:
        advice, remedies = Message("Use a larger {}, or less speed or load.", camshaft.key), (Remedy(camshaft.key, 3),)
        return Rule(name=f"{bar.name}_{name}", what=what, unit=unit, advice=advice, remedies=remedies)

    levels, rows = zip(*(each for load in loads for each in load.forces), strict=True)
    forces, material = np.array(rows), camshaft.material
    beam = ContinuousBeam(bar.plates, levels, material.modulus * math.pi * bar.diameter**4 / 64)
    moment = np.abs(beam.moments([*bar.plates, *levels]) @ forces).max()
    stress = float(formulas.shaft_stress(moment=moment, torque=0, diameter=bar.diameter))
    strength, what = material.yield_strength(bar_size(bar.diameter)), Message("The lever shaft's stress")
    yield rule("stress", what, "MPa").at_most(round(stress, 3), strength / SAFETY, fails=stress > strength)
    deflection = float(np.abs(beam.deflections([load.level for load in loads]) @ forces).max())
    what = Message("The lever shaft's deflection under a lever")
    yield rule("deflection", what, "mm").at_most(round(deflection, 4), MOST_DEFLECTION)
