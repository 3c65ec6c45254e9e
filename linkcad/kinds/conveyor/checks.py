"""The checks of a conveyor that follow from its motion and its sizes, before any part is laid out."""

import math
from collections.abc import Iterator

from linkcad.checks import Check, Rule
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.loop import LEAST_DRIVE_WRAP
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.messages.text import Message

POLYGON_WANDER = 1.25  # allowable wander with chordal action, over the wander on ideally round sprockets
AS_GOOD_AS_STILL = 0.002  # wander over step that is negligible, since manufacturing errors add as much


def conveyor_limits(spec: ConveyorSpec, feed: ConveyorSolution, sizes: Conveyor) -> Iterator[Check]:
    """Check a conveyor's transmission angles, the chain's wander in the dwell, and the drive's tooth count."""
    rule = Rule(
        name="min_transmission_angle",
        what=Message("The least transmission angle"),
        unit="deg",
        advice=Message('The pins carry high forces and wear fast. method = "optimize" does better.'),
    )
    yield rule.at_least(math.degrees(feed.linkage.fourbar.least_transmission_angle()), spec.min_transmission_angle)
    if drag := feed.linkage.drag:
        rule = Rule(
            name="drag_transmission_angle",
            what=Message("The least transmission angle of the drag link"),
            unit="deg",
            advice=Message("Its pins carry high forces and wear fast. Use a smaller drag_offset."),
        )
        yield rule.at_least(math.degrees(drag.fourbar.least_transmission_angle()), spec.min_transmission_angle)
    rule = Rule(
        name="chain_wander",
        what=Message("The wander with rigid links"),
        unit="mm",
        advice=Message(
            "The sprockets' {} corners set it, not the linkage. A finer chain, which gives more teeth, would help.",
            feed.teeth.count,
        ),
    )
    yield rule.at_most(sizes.chainway.wander, max(POLYGON_WANDER * feed.wander[0], AS_GOOD_AS_STILL * spec.step))
    if isinstance(sizes.chainway, OuterChain):
        rule = Rule(
            name="drive_wrap_angle",
            what=Message("The least wrap on the drive"),
            unit="deg",
            advice=Message("The chain may jump its teeth. Leave drive_offset_x and drive_offset_y to linkcad."),
        )
        wrap = sizes.chainway.drive_wrap
        yield rule.at_least(
            round(math.degrees(wrap), 1), math.degrees(LEAST_DRIVE_WRAP), fails=wrap < LEAST_DRIVE_WRAP / 2
        )
    odd = sizes.chainway.circuit.drive_teeth % spec.step_links
    rule = Rule(
        name="drive_teeth",
        what=Message("The drive's teeth over a whole number of steps"),
        advice=Message("The drive's teeth then meet other links in each turn. Use a multiple of {}.", spec.step_links),
    )
    yield rule.at_most(odd, 0)
