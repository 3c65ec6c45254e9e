"""The lengths of a slider-crank for a stroke and a time ratio, by the triangle of its two dead centres."""

import math
from typing import NamedTuple

import numpy as np

from linkcad.errors import DesignError
from linkcad.kinds.linkage.solver import CrankDrive, crank_drive
from linkcad.kinds.slider_crank.spec import SliderCrankSpec
from linkcad.solver.arrays import Floats, floats, peak, root_between, round_down, round_up
from linkcad.solver.linkage.chain import Guideway, Sketch
from linkcad.solver.motion import FRAME

_MOST_TIME_RATIO = 2.9  # At 3 the coupler would stand square to the slide.


class SliderCrank(NamedTuple):
    """The lengths of a slider-crank, in mm."""

    crank: float
    coupler: float
    offset: float


def _at_dead_centres(stroke: float, between: float, tilt: Floats) -> tuple[Floats, Floats, Floats]:
    """Crank, coupler and offset, if the dead centres are the angle `between` apart and the outer one has this `tilt`."""
    outer, inner = (stroke * np.sin(each) / math.sin(between) for each in (tilt + between, tilt))
    return (outer - inner) / 2, (outer + inner) / 2, outer * np.sin(tilt)


def _with_quick_return(spec: SliderCrankSpec, stroke: float, ratio: float) -> SliderCrank:
    """The lengths with the least pressure angle, or with the given coupler. The slow stroke runs along +x."""
    if ratio > _MOST_TIME_RATIO:
        raise DesignError(f'time_ratio = {ratio:g}: a slider-crank stays under 3. Use kind = "slotted-lever".')
    between = math.pi * (ratio - 1) / (ratio + 1)
    steepest = math.pi / 2 - between  # The inner dead centre then lies square to the slide.

    def lengths(tilt: Floats) -> tuple[Floats, Floats, Floats]:
        return _at_dead_centres(stroke, between, tilt)

    def sine(tilt: Floats) -> Floats:
        crank, coupler, offset = lengths(tilt)
        return floats((crank + offset) / coupler)

    def too_long(tilt: Floats) -> Floats:
        crank, coupler, _ = lengths(tilt)
        return floats(coupler - (spec.coupler or spec.max_length_ratio * crank))

    longest = float(lengths(floats(steepest))[1])
    if spec.coupler and not stroke / 2 < spec.coupler < longest:
        raise DesignError(
            f"coupler = {spec.coupler:g}: for this stroke and time ratio it must lie between {stroke / 2:g} and "
            f"{round_down(longest, 0.1):g} mm. Leave it out for the best one.",
            hints=[{"coupler": None}],
        )
    allowed = root_between(too_long, 0, steepest) if too_long(floats(steepest)) > 0 else steepest
    crank, coupler, offset = lengths(floats(allowed if spec.coupler else peak(lambda tilt: -sine(tilt), 0, allowed)[0]))
    way = -1 if spec.rotation == "anticlockwise" else 1
    return SliderCrank(round(float(crank), 3), round(float(coupler), 3), round(way * float(offset), 3))


def _longest_coupler(stroke: float, offset: float, ratio: float) -> float:
    """The coupler that is `ratio` cranks long at this stroke and offset. An offset shortens the crank."""
    share = 2 * abs(offset) / stroke
    # The ellipse in `lengths_of` gives a quadratic in the square of the crank.
    if (discriminant := (ratio**2 - 1) ** 2 - (2 * ratio * share) ** 2) < 0:
        least = share + math.hypot(1, share)
        raise DesignError(
            f"offset = {offset:g}: for this stroke the coupler must be over {least:.3g} cranks long, and "
            f"max_length_ratio is {ratio:g}.",
            hints=[{"max_length_ratio": round_up(2 * least)}],
        )
    return round_down(stroke / 2 * math.sqrt((ratio**2 + 1 + math.sqrt(discriminant)) / 2), 0.1)


def lengths_of(spec: SliderCrankSpec) -> SliderCrank:
    offset, stroke = spec.offset or 0.0, spec.stroke
    if not stroke:
        assert spec.crank and spec.coupler
        return SliderCrank(spec.crank, spec.coupler, offset)
    if spec.time_ratio and spec.time_ratio > 1:
        return _with_quick_return(spec, stroke, spec.time_ratio)
    coupler = spec.coupler or _longest_coupler(stroke, offset, spec.max_length_ratio)
    # The crank's axis lies on an ellipse whose foci are the ends of the stroke, and whose major axis is two couplers.
    if (minor := coupler**2 - stroke**2 / 4) <= offset**2:
        least = round_up(math.hypot(stroke / 2, offset) + stroke / 2)
        raise DesignError(
            f"coupler: {coupler:g} mm is too short for this stroke and offset.", hints=[{"coupler": 2 * least}]
        )
    return SliderCrank(round(stroke / 2 * math.sqrt(1 - offset**2 / minor), 3), coupler, offset)


def solve_slider_crank(spec: SliderCrankSpec) -> CrankDrive:
    crank, coupler, offset = lengths_of(spec)
    if coupler <= crank + abs(offset) + 1e-3:
        raise DesignError(
            f"coupler = {coupler:g}: the crank cannot turn fully, since the coupler does not reach the slide from its "
            f"farthest place. It must be longer than crank and offset together, {crank + abs(offset):g} mm.",
            hints=[{"coupler": round_up(2 * (crank + abs(offset)))}],
        )
    slider = complex(crank + math.sqrt(coupler**2 - offset**2), offset)
    sketch = Sketch(
        points={"o": 0j, "crank": complex(crank), "slider": slider, "g1": 1j * offset, "g2": slider},
        links={FRAME: ("o", "g1", "g2"), "crank": ("o", "crank"), "coupler": ("crank", "slider")},
        slides=(Guideway("slider", FRAME, ("g1", "g2")),),
    )
    return crank_drive(spec, sketch, crank="crank", output="slider", turns=False)
