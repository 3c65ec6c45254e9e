"""Checks that the drawings of the made parts leave no question: contours are defined, tolerances agree, and teeth can be gauged."""

from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.geometry.part.contours import free_form, gauging_of, has_profile_tolerance
from linkcad.geometry.part.definition import undefined_segments
from linkcad.geometry.part.dimensions import Distance, Radius
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import SAG
from linkcad.messages.text import Figure, Message, Name, Text, sentences


def sheet_checks(parts: Iterable[Part]) -> Iterator[Check]:
    """The checks of the drawings of these parts. Those of teeth and cam tracks appear only if there are any."""
    made = [part for part in parts if not part.bought and part.process.machined]
    yield rule_check(
        "defined_contours",
        [fault for part in made for fault in _open_contours(part)],
        met=Message("Dimensions, tables or toleranced cut files fix every line and arc of the made parts."),
        missed=lambda faults: Message("The drawings do not fix these, so take them from assembly.step: {}.", faults),
        fails=False,
    )
    if profiled := [part for part in made if has_profile_tolerance(part)]:
        yield rule_check(
            "one_tolerance",
            [fault for part in profiled for fault in _second_tolerances(part)],
            met=Message("No contour with a profile tolerance has a second tolerance."),
            missed=lambda faults: Message("These sizes have limits beside their profile tolerance: {}.", faults),
            fails=False,
        )
    if toothed := [part for part in made if gauging_of(part)]:
        yield rule_check(
            "check_sizes",
            [Name(part.name) for part in toothed if not _can_be_gauged(part)],
            met=Message("The check size of all teeth can be measured."),
            missed=lambda faults: Message("The gauge would miss the pins or the flanks of these: {}.", faults),
            fails=False,
        )


def _open_contours(part: Part) -> Iterator[Text]:
    for segment in undefined_segments(part):
        x, y = (Figure(f"{round(each, 1) + 0.0:g}") for each in (segment.middle.real, segment.middle.imag))
        yield Message("{}, the edge at x = {}, y = {}", Name(part.name), x, y)


def _second_tolerances(part: Part) -> Iterator[Text]:
    """The sizes with limits of their own on a contour that has a profile tolerance."""
    working = free_form(part)
    assert working
    for size in part.dimensions:
        if isinstance(size, Radius | Distance) and (size.tolerance or (isinstance(size, Distance) and size.fit)):
            ends = (size.point,) if isinstance(size, Radius) else (size.start, size.end)
            points = shapely.points([(end.real, end.imag) for end in ends])
            if shapely.dwithin(working.outline.polygon.exterior, points, 2 * SAG).any():
                yield sentences(Name(part.name), Figure(f"{size.value:.5g}"))
    for datum in (datum for datum in part.data if datum.gauging and datum.deviations):
        yield sentences(Name(part.name), Figure(f"{datum.value:.5g}"))


def _can_be_gauged(part: Part) -> bool:
    """Whether the gauge touches the teeth between their roots and their tips, and any pins stand proud of the tips."""
    working, gauging = free_form(part), gauging_of(part)
    assert working and gauging
    radii = np.abs(working.outline.points())
    inner, outer = float(radii.min()), float(radii.max())
    if not inner - 2 * SAG <= gauging.contact < outer:
        return False
    if not gauging.pin:
        return True
    near, far = gauging.pin_circle - gauging.pin / 2, gauging.pin_circle + gauging.pin / 2
    return far > outer if isinstance(working, Slab) else near < inner and far < outer
