"""Assembly analysis: whether a machine goes together and runs with every part at its drawing limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from linkcad.analysis.accuracy.error_budget import ErrorBudget
from linkcad.analysis.assembly.lands import lands_check
from linkcad.analysis.assembly.lubricants import Lubrication
from linkcad.analysis.assembly.lubrication import lubrication, lubrication_check, unmachined_lubrication
from linkcad.analysis.assembly.one_way import one_way_check
from linkcad.analysis.assembly.operations import operations_of
from linkcad.analysis.assembly.pressing import pressed_bearings
from linkcad.analysis.assembly.sequence import Interlocked, order_of_assembly
from linkcad.analysis.assembly.steps import AssemblyStep
from linkcad.analysis.stackup import radial
from linkcad.analysis.stackup.axial import AxialStackUp
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.analysis.stackup.fits import Fit, fits_check, rule_check, worst_fits
from linkcad.analysis.stackup.fixed_parts import fixed_parts_checks
from linkcad.analysis.stackup.manufacturability import precision_check, walls_check
from linkcad.analysis.stackup.radial_chains import WorkingGap
from linkcad.analysis.stackup.shaft_hole_pairs import holding_force
from linkcad.analysis.stackup.sheet_checks import sheet_checks
from linkcad.analysis.stackup.unmachined import unmachined_fits
from linkcad.checks import Check, Rule
from linkcad.geometry.part.part import PartCategory
from linkcad.messages.text import Listing, Message, Name, in_words, sentences
from linkcad.model.joints import Shaft, Support
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import round_up
from linkcad.standards.materials import GRAVITY

# axial force that a press fit must hold, N per kg of the pressed part; only shocks load it that way
HOLDING = 100 * GRAVITY


@dataclass(frozen=True, eq=False, kw_only=True)
class AssemblyAnalysis:
    """The tolerance stack-ups, assembly sequence and lubrication of a machine, with their checks."""

    fits: list[Fit]
    steps: list[AssemblyStep]
    lubrication: list[Lubrication]
    checks: tuple[Check, ...]


def analyse_assembly(machine: Machine, budgets: Sequence[ErrorBudget], axial: AxialStackUp) -> AssemblyAnalysis:
    """Work out the fits, the assembly sequence and the lubrication of a machine whose parts are machined.

    Its parts must already carry the tolerances of `budgets`, and `axial` their toleranced lengths.
    """
    assembly, originals, stops, parts = machine.assembly, machine.assembly.originals, axial.stops, axial.all_parts
    clearances, by_hand = radial.working_gaps(machine, parts, budgets)
    fits = worst_fits(
        [
            *clearances,
            *radial.slide_fits(machine, parts),
            *radial.running_fits(machine, parts),
            *radial.pattern_fits(stops.mates, assembly.instances),
            *radial.mate_fits(stops.mates, assembly.instances),
            *axial.fits,
        ]
    )
    steps, order_check = _order(stops, *(_fitting_by_hand(working) for working, _ in by_hand))
    points, distinct = lubrication(machine, stops), [parts[name] for name in dict.fromkeys(originals.values())]
    checks = (
        fits_check(fits),
        *(_by_hand_check(working, enough) for working, enough in by_hand),
        *_holding_checks(machine, stops),
        *fixed_parts_checks(machine, stops),
        order_check,
        one_way_check(machine.module, parts),
        lands_check(distinct),
        lubrication_check(points),
        walls_check(distinct),
        precision_check(distinct),
        *sheet_checks(distinct),
    )
    return AssemblyAnalysis(fits=fits, steps=steps, lubrication=points, checks=checks)


def analyse_unmachined_assembly(machine: Machine) -> AssemblyAnalysis:
    """Analyse an unmachined assembly.

    Pins, caps and hubs are set by hand and glued, so it has no axial dimension chains.
    """
    assembly, process = machine.assembly, machine.process
    (fits, eased), (steps, order_check) = (
        unmachined_fits(machine),
        _order(AxialLocation(assembly, machine.module)),
    )
    fits = worst_fits(fits)
    return AssemblyAnalysis(
        fits=fits,
        steps=steps,
        lubrication=unmachined_lubrication(machine),
        checks=(
            fits_check(fits),
            *eased,
            order_check,
            one_way_check(machine.module, assembly.parts),
            walls_check(assembly.parts.values(), process),
        ),
    )


def _order(stops: AxialLocation, *more: Operation) -> tuple[list[AssemblyStep], Check]:
    """The order of assembly, and its check. If there is none, rules are left out in turn to find the one at fault."""
    operations, bearings = operations_of(stops, more), pressed_bearings(stops.assembly.at(stops.assembly.rest_angle))
    steps, captive, stage = list[AssemblyStep](), list[Listing](), 0
    try:
        steps = order_of_assembly(stops, operations, bearings)
    except Interlocked as locked:
        captive = [Listing(map(Name, locked.names))]
        for fewer in (operations, ()):
            try:
                order_of_assembly(stops, fewer)
                break
            except Interlocked as still:
                captive, stage = [Listing(map(Name, still.names))], stage + 1
    return steps, rule_check(
        "order_of_assembly",
        captive,
        met=Message("The parts can be put together one after another."),
        missed=lambda faults: (
            Message("These go together only if a bearing is pressed through its balls: {}.", faults),
            Message("These go together only if a part goes on before the operation that it must follow: {}.", faults),
            Message("There is no order in which these can be put together: {}.", faults),
        )[stage],
    )


def _fitting_by_hand(working: WorkingGap) -> Operation:
    text = Message("Fit the working faces by hand, to a gap of {}.", millimetres(working.gap))
    return Operation(work=Work.SET, text=text, after=(EVERYTHING,))


def _by_hand_check(working: WorkingGap, enough: float) -> Check:
    rule = Rule(
        name=working.given_as,
        what=Message("The {}", in_words(working.given_as)),
        unit="mm",
        advice=sentences(
            Message("Tolerances could close it, so the faces must be fitted by hand."),
            Message("To spare that, allow a larger max_output_error.")
            if working.narrowed
            else Message("To spare that, leave {} out.", working.given_as),
        ),
    )
    return rule.at_least(working.gap, round_up(enough, 0.01))


def _holding_checks(machine: Machine, stops: AxialLocation) -> Iterator[Check]:
    """Check that every part is located axially, and that the most utilised press fit holds.

    Parts are located from the base plate. Without one, as with the user's own shafts, the working plates must hold the
    rest. A hub on a larger machine's camshaft is located by that shaft, and its lever shaft joins two collars.
    """
    instances = stops.instances
    mounted = [n for n, each in enumerate(instances) if each.part.is_base]
    anchors = mounted[:1] or [n for n, each in enumerate(instances) if each.part.plate or each.part.supplied]
    anchors = anchors or [0] * (not machine.module.joints)  # A bought wheel alone holds what is in it.
    shared = {hub.piece for each in machine.module.each(Shaft) if each.support is Support.CAMSHAFT for hub in each.hubs}
    anchors += [n for n, each in enumerate(instances) if each.role in shared]
    bars = tuple(f"{each.name}/" for each in machine.module.each(Shaft) if each.support is Support.LEVER_SHAFT)
    on_bars = (n for n, each in enumerate(instances) if each.role.startswith(bars))
    collars = [n for n in on_bars if instances[n].part.sort is PartCategory.COLLAR]
    yield rule_check(
        "stops",
        [Name(each.name) for each in stops.loose(anchors, collars)],
        met=Message("Every part has a stop both ways along its axis, or is pressed in."),
        missed=lambda faults: Message("Nothing keeps these from moving along their axes: {}.", faults),
    )
    checks = []
    pressed = [mate for mate in stops.mates if mate.pressed]
    in_metal = {mate.inner for mate in pressed if instances[mate.outer].part.material.is_metal}
    for mate in pressed:
        inner, outer = instances[mate.inner].part, instances[mate.outer].part
        if (
            mate.inner in in_metal and not outer.material.is_metal
        ):  # A dowel that the metal holds only locates the plastic.
            continue
        force = holding_force(
            interference=mate.least_interference - mate.smoothing,
            diameter=mate.diameter,
            length=mate.top - mate.bottom,
            bore=max((cut.diameter for cut in inner.cuts if cut.through), default=0),
            inner=inner.material.modulus,
            outer=outer.material.modulus,
        )
        what = Message("At the least interference, the force that holds {} in {}", Name(inner.name), Name(outer.name))
        rule = Rule(name="holding_force", what=what, unit="N", advice=Message("Secure it with retaining compound."))
        checks.append(rule.at_least(round(force, 2), round(HOLDING * inner.mass, 2)))
    yield from sorted(checks, key=lambda check: check.utilisation)[-1:]
