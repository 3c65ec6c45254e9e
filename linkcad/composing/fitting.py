"""The instructions for a machine's fitter: how its units go together, and how each phase is set."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from linkcad.bills.timed_machine import PhaseSetting
from linkcad.composing.arranging import Arrangement
from linkcad.composing.mechanisms import Mechanism
from linkcad.composing.train import Branch, ShaftLine
from linkcad.geometry.components.bought import locking_bush
from linkcad.geometry.part.dimensions import CAM_SETTING
from linkcad.geometry.part.owned import HUB_SCREW
from linkcad.messages.text import Figure, Message, NamePath, Text
from linkcad.model.combining import input_shaft
from linkcad.mounting.drives.unit_drives import BeltDrive, CouplingDrive, GearboxDrive
from linkcad.solver.cycle import FULL_TURN

IN_LINE = 0.1  # how closely the shafts of a jaw coupling are aligned, mm


def _clamp(branch: Branch) -> str:
    """The part at which a branch's phase is set."""
    if not branch.drives:
        return ""
    return NamePath(branch.driven.name, "driving_pulley" if isinstance(branch.drives[0], BeltDrive) else "coupling")


def _hub_clamp(mechanism: Mechanism) -> str:
    """The name of the part that clamps a mechanism's hub on its input shaft; empty if a key holds it."""
    shaft = input_shaft(module := mechanism.machine.module)
    piece = module.locate(shaft.hubs[0]).piece
    if piece and piece.part.clamps_itself:
        return NamePath(mechanism.name, f"{piece.part.name}_{HUB_SCREW}")
    return locking_bush(shaft.seat.bush).name if shaft.seat.bush else ""


def phase_settings(arrangement: Arrangement, mechanisms: Sequence[Mechanism]) -> Iterator[PhaseSetting]:
    """The setting of each mechanism. Its output is gauged where it moves fastest, since an error of phase shows most there."""
    branches = {branch.driven.name: branch for line in arrangement.main.lines for branch in line.branches}
    for each in mechanisms:
        cycle, machine = each.cycle, each.machine
        shaft, degrees = input_shaft(machine.module), np.arange(FULL_TURN)
        since = (degrees - each.phase) % FULL_TURN
        rates = np.abs(cycle.position(since + 0.05) - cycle.position(since - 0.05))
        fastest = min(np.flatnonzero(rates > 0.999 * rates.max()), key=since.__getitem__)
        start, there = cycle.position(np.array([0, since[fastest]]))
        # A unit is timed at its transmission, even if a bush holds its own hub.
        outer = _clamp(branches[each.name]) if each.name in branches else ""
        is_clamped = shaft.seat.bush and not outer
        yield PhaseSetting(
            mechanism=each.name,
            phase=each.phase,
            clamp=outer or _hub_clamp(each),
            as_drawn=round((each.phase - each.brief.cycles * cycle.start) % FULL_TURN, 2),
            gauge_angle=float(degrees[fastest]),
            gauge_reading=round(float(there - start), 2) + 0.0,
            unit=cycle.unit,
            tolerance=branches[each.name].setting if each.name in branches else CAM_SETTING,
            from_plate=machine.module.locate(shaft.hubs[0]).bottom + machine.lift if is_clamped else None,
        )


def instructions(arrangement: Arrangement, items: Mapping[str, int]) -> Iterator[Text]:
    """The steps from the assembled units to the whole machine, and the way in which its main shaft turns."""
    main = arrangement.main
    if main.sizes:
        yield Message(
            "Assemble each mechanism to its own drawing, and each camshaft with its stations. Leave all locking bushes loose."
        )
        yield Message("Fix the camshaft {} on your frame. All mounting holes are listed here.", main.name)
        yield from _branch_steps(main, items)
        yield (
            Message(
                "Set the phases as the timing chart says, turning the machine by the motor's fan with the power locked off. "
                "Then turn it through a whole cycle in that way."
            )
            if main.sizes.gearmotor
            else Message(
                "Set the phases as the timing chart says. "
                "Then turn the machine through a cycle by hand, before you couple the motor."
            )
        )
    else:
        yield Message(
            "The shafts, their bearings and what couples them are yours. The views show one way to place the parts."
        )
        yield from _owners_speeds(main)
    yield (
        Message("The main shaft turns anticlockwise as seen from +x. The motor drives its end at −x.")
        if main.sense > 0
        else Message("The main shaft turns clockwise as seen from +x. The motor drives its end at −x.")
    )


def _owners_speeds(main: ShaftLine) -> Iterator[Text]:
    """The speeds at which the user's own shafts must turn."""
    if not (slower := [each for each in main.mechanisms if each.brief.cycles > 1]):
        yield Message(
            "All input shafts turn at one speed. The margins of the interlocks do not count the backlash of your couplings."
        )
        return
    for each in slower:
        yield Message(
            "The input of {} turns once in {} cycles. Drive it from the main shaft at exactly {}:1, by a toothed belt or gears.",
            each.name, each.brief.cycles, each.brief.cycles,
        )  # fmt: skip
    yield Message(
        "Any other input shaft turns once in each cycle. The margins of the interlocks do not count the backlash of your drives."
    )


def _branch_steps(line: ShaftLine, items: Mapping[str, int]) -> Iterator[Text]:
    for branch in line.branches:
        name = branch.driven.name
        has_gearbox = any(isinstance(each, GearboxDrive) for each in branch.drives)
        for drive in branch.drives:
            aligned = Figure(f"{IN_LINE:g}", "mm")
            if isinstance(drive, BeltDrive):
                belt, tension = items[NamePath(name, "timing_belt")], Figure(f"{drive.tension:g}", "N")
                slots = Figure(f"±{drive.take_up:g}", "mm")
                yield Message(
                    "Fit the pulleys of {} in one plane, and the belt, item {}. Slot that unit's holes in your frame by {} "
                    "along the belt, and move it until the tension of each strand is {}.",
                    name, belt, slots, tension,
                )  # fmt: skip
                if drive.ratio > 1:
                    yield Message(
                        "The pulley with {} teeth, item {}, goes on the camshaft {}. That with {}, item {}, drives {}, "
                        "whose input turns once in {} cycles.",
                        drive.teeth, items[_clamp(branch)], line.name,
                        drive.driven_teeth, items[NamePath(name, "driven_pulley")], name, drive.ratio,
                    )  # fmt: skip
                if has_gearbox:
                    yield Message(
                        "The belt pulls the gearbox's shaft with {}. Order a gearbox that bears that.",
                        Figure(f"{2 * drive.tension:g}", "N"),
                    )
            elif isinstance(drive, CouplingDrive) and drive.keyed:
                yield Message(
                    "Join {} to its gearbox with the coupling, item {}. Shim it in line within {}.",
                    name,
                    items[NamePath(name, "gearbox_coupling")],
                    aligned,
                )
            elif isinstance(drive, CouplingDrive):
                driven = Message("the gearbox, item {},", items[NamePath(name, "gearbox")]) if has_gearbox else name
                yield Message(
                    "Join {} to the camshaft {} with the coupling, item {}. Shim it in line within {}, "
                    "and leave the clamping ring loose.",
                    driven, line.name, items[NamePath(name, "coupling")], aligned,
                )  # fmt: skip
        if isinstance(branch.driven, ShaftLine):
            yield Message(
                "Tighten {} with the degree discs of {} and {} both at 0°.",
                Message("item {}", items[_clamp(branch)]),
                line.name,
                name,
            )
            yield from _branch_steps(branch.driven, items)
