"""Laying out the whole chain: drive, take-up and working run, with an even number of links."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.errors import SpecError
from linkcad.solver.arrays import TURN, round_down, round_up
from linkcad.solver.conveyor.circuit import Circuit
from linkcad.solver.conveyor.loop import Linkage, wander
from linkcad.solver.hardware import Shaft
from linkcad.solver.results import Bill
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.conveyor import ConveyorSpec

FEWEST_DRIVE_TEETH = 14
MOST_CHAIN_LINKS = 3000
_PHASES = np.arange(16) / 16


@dataclass(frozen=True)
class TakeUp:
    """`travel` is the range of its shaft's x. The spring runs from a post on the block, `hook` ahead, to `anchor`."""

    travel: tuple[float, float]
    wear: float
    post: float
    hook: float
    anchor: float


def take_circuit(
    spec: ConveyorSpec, bill: Bill, linkage: Linkage, teeth: Teeth, shaft: Shaft, crank_shaft: Shaft
) -> tuple[Circuit, TakeUp, float]:
    """The chain, its take-up, and the length of the guides."""
    loop, pitch, links = linkage.loop, teeth.chain.pitch, spec.step_links
    drive_teeth = bill.take(
        "drive_teeth",
        links * math.ceil(max(teeth.count, FEWEST_DRIVE_TEETH) / links),
        "least multiple of the step's links",
    )
    if drive_teeth < teeth.count:
        raise SpecError(
            f"drive_teeth = {drive_teeth}: fewer than the others have. Use {links * math.ceil(teeth.count / links)} or more."
        )
    circuit = Circuit(linkage, pitch, teeth.count, drive_teeth, 0j, 0)

    # From the head support: room to clear the sprockets, the stroke, a pitch each for closing and for wear, the spring.
    between = loop.radius + max(circuit.drive_radius, loop.radius)
    clear = math.sqrt((between + 2 * pitch) ** 2 - between**2)
    stroke = float(np.ptp(loop.length(np.ravel(linkage.arm_range())))) / 2 + 0.3 * pitch
    post = float(max(4, round(0.3 * shaft.seat)))
    hook = round_up(shaft.bearing.diameter / 2 + post + 2)
    spring = round_up(2 * (stroke + pitch) + 6 * post)
    zone = (
        clear + stroke + 2 * pitch + hook + spring + 2 * post + crank_shaft.bearing.diameter / 2 + crank_shaft.wall + 3
    )
    ends = teeth.tip_diameter + pitch
    natural = loop.first_support.real + zone - ends
    run = bill.take("run_length", round(loop.step * math.ceil(natural / loop.step - 0.5), 6))
    if not 4 * pitch + 4 * shaft.collar <= run <= MOST_CHAIN_LINKS * pitch / 2:
        least, most = round_up(4 * pitch + 4 * shaft.collar), round_down(MOST_CHAIN_LINKS * pitch / 2)
        raise SpecError(f"run_length = {run:g}: with this chain it must be from {least:g} to {most:g}.")
    circuit = replace(
        circuit, head=complex(round_down(loop.first_support.real - max(run, natural) - ends), loop.first_support.imag)
    )

    circuit = _phase(spec, bill, circuit, teeth)
    turn = np.linspace(0, TURN, 361)
    count = 2 * math.ceil(float(circuit.links_needed(turn, circuit.head.real + clear).max()) / 2)
    circuit = replace(circuit, links=count)
    position = circuit.spans(turn)["take_up"].wheel.centre.real
    travel = float(position.min()), float(position.max())

    bill.add(
        "drive_ratio",
        circuit.ratio,
        "",
        "",
        "Crank turns for one turn of the drive shaft, both clockwise",
        "drive teeth / links in a step",
    )
    bill.add("drive_speed", spec.speed / circuit.ratio, "rev/min", "", "Speed of the drive shaft", "n / ratio")
    bill.add("chain_links", count, "", "", "Links in each chain", "least even number that closes")
    bill.add("take_up_stroke", travel[1] - travel[0], "mm", "", "Stroke of the take-up", "rigid links")
    advice = f"The drive's teeth then meet other links in each turn. Use a multiple of {links}."
    bill.check(
        "drive_teeth", drive_teeth % links, "<=", 0, "The drive's teeth over a whole number of steps", "", advice
    )
    bill.column("take_up_position", "mm", position - travel[0])
    bill.headline("drive_teeth", "drive_ratio", "chain_links", "take_up_stroke")
    return circuit, TakeUp(travel, pitch, post, hook, round_up(travel[1] + pitch + hook + spring)), run


def _phase(spec: ConveyorSpec, bill: Bill, circuit: Circuit, teeth: Teeth) -> Circuit:
    """The ripples of the polygons add or cancel according to how the drive is timed to the crank, so choose that."""
    dwell = math.radians(spec.dwell)
    rough = circuit.wander_by_phase(dwell, _PHASES, math.radians(1))
    phase = float(_PHASES[rough.argmin()])
    real = float(circuit.wander_by_phase(dwell, np.array([phase]), math.radians(0.2))[0])
    bill.add("chain_wander", real, "mm", "", "The same wander with rigid links, timed as drawn", "rigid links")
    bill.add(
        "chain_wander_mistimed",
        max(real, float(rough.max())),
        "mm",
        "",
        "And with the drive at its worst timing",
        "rigid links",
    )
    rise = teeth.pitch_diameter / 2 * (1 - math.cos(math.pi / teeth.count))
    bill.add("chordal_rise", rise, "mm", "", "Rise and fall of the chain on a sprocket", "r (1 − cos(180°/z))")
    advice = f"The sprockets' {teeth.count} corners set it, not the linkage. A finer chain, which gives more teeth, would help."
    bill.check(
        "chain_wander",
        real,
        "<=",
        1.25 * wander(circuit.linkage, dwell)[0],
        "The wander with rigid links",
        "mm",
        advice,
    )
    bill.headline("chain_wander")
    travel = circuit.travel(np.radians(np.arange(361.0)), phase)
    bill.column("position_with_rigid_links", "mm", travel - travel[0])
    return replace(circuit, phase=phase)
