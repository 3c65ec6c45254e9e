"""Writing up a machine: one bill of parameters and one set of tables, from those of its mechanisms and its own findings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from linkcad.analysis.interference.units import swept_boxes, together
from linkcad.analysis.loads.motor import STEPS_IN_A_CYCLE, at_machine_angles
from linkcad.analysis.strength.gearmotor import duty_of
from linkcad.bills.assembly import write_assembly_tables
from linkcad.bills.bill import Bill
from linkcad.bills.drive import write_drive
from linkcad.bills.dynamics import IN_SERVICE, write_dynamics, write_motor_response
from linkcad.bills.gearmotor import OF_THE_GEARMOTOR, less_gearmotor, write_gearmotor
from linkcad.bills.machine import write_mass_and_size
from linkcad.bills.records import DataTable, Solution, Value
from linkcad.bills.timed_machine import ChartRow, InterlockRecord, MachineRecords, PhaseSetting, UnitRecord
from linkcad.checks import Check
from linkcad.composing.arranging import Arrangement
from linkcad.composing.camshafts import FinishedCamshaft
from linkcad.composing.dynamics import MachineDynamics
from linkcad.composing.fitting import instructions, phase_settings
from linkcad.composing.mechanisms import Mechanism
from linkcad.composing.train import Flow
from linkcad.design import Design
from linkcad.export.tables import motion_rows
from linkcad.kinds.including import IMPOSED
from linkcad.kinds.machine.spec import DIAMETER_KEY, INHERITED, TimedMachineSpec
from linkcad.messages.text import Listing, Message, Name, NamePath
from linkcad.model.members import Member, whole_machine
from linkcad.model.pairs import KinematicChain
from linkcad.model.places import X_AXIS, Y_AXIS, NamedPlace, axis_name
from linkcad.model.stance import Stance
from linkcad.mounting.drives.unit_drives import BeltDrive
from linkcad.mounting.places import mounting_places
from linkcad.solver.arrays import Floats
from linkcad.solver.cycle import FULL_TURN
from linkcad.solver.motion import radians_per_second
from linkcad.spec.notes import InputNote

# The machine's own coordinates have z up, and x along the main shaft towards its front.
IN_THE_MACHINE = Stance(x_axis=Y_AXIS, z_axis=X_AXIS)
Rows = tuple[tuple[Value, ...], ...]
_ROWS = slice(None, None, STEPS_IN_A_CYCLE // 360)
_JOINT_TABLES = ("fits", "assembly_order", "lubrication", "bores", "layers")  # that all members have in one file
_PART_COLUMNS = ("part", "onto", "sub_assembly")
_TECHNICAL_DATA = {
    "speed": Message("Machine cycles: {} a minute."),
    "max_speed": Message("Highest speed at which every check is met: {} a minute."),
    "peak_torque": Message("Greatest input torque, with friction: {} N·m."),
    "motor_power": Message("Motor: {} kW, with a gearbox for that speed."),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Findings:
    """The results of checking a machine as a whole."""

    flow: Flow
    camshafts: Sequence[FinishedCamshaft]
    checks: tuple[Check, ...]
    top_speed: tuple[float, str]  # in rev/min, and the name of the check that sets it
    dynamics: MachineDynamics | None


def owned(owner: str, check: Check) -> Check:
    """A check of one mechanism or shaft, under its name in the machine."""
    return replace(check, name=f"{owner}.{check.name}", message=Listing((owner, check.message), ": "))


def write_machine(spec: TimedMachineSpec, arrangement: Arrangement, findings: Findings) -> Design:
    found = {each.name: each for each in arrangement.main.mechanisms}
    mechanisms = [found[name] for name in dict.fromkeys([*spec.mechanism, *found])]
    members, drive = _in_the_machine(arrangement, findings.camshafts), findings.flow.drive
    layout = whole_machine(list(members.values()))
    bill = Bill(spec, np.arange(drive.cycles * FULL_TURN + 1), radians_per_second(spec.speed))
    bill.echo(
        "speed",
        "scope",
        "process",
        "cut_format",
        *(name for name in ("cut_tolerance", "step_structure") if spec.given(name)),
    )
    _write_top_speed(bill, findings)
    _write_timing(bill, spec, mechanisms, findings.flow)
    write_drive(bill, spec, drive, _ROWS)
    if gearmotor := arrangement.main.sizes and arrangement.main.sizes.gearmotor:
        write_gearmotor(bill, gearmotor, duty_of(drive))
    if auxiliary := arrangement.auxiliary:
        auxiliary.bill_host(bill, spec, arrangement.host_loads(spec.speed), drive, _ROWS)
    if dynamics := findings.dynamics:
        write_motor_response(bill, spec, dynamics.motor, drive, [each.response for each in dynamics.trains.values()])
        for name in filter(dynamics.trains.__contains__, spec.mechanism):
            write_dynamics(bill, found[name].brief.spec, dynamics.trains[name], name)
    _write_train(bill, spec, arrangement, mechanisms)
    interlocks = tuple(arrangement.timing.records(findings.flow.errors))
    _write_interlocks(bill, interlocks)
    settings, holes = tuple(phase_settings(arrangement, mechanisms)), tuple(_holes(members.values()))
    bill.table(_settings_table(settings))
    if holes:
        bill.table(_holes_table(holes))
    bare = (replace(each, assembly=replace(less_gearmotor(each.assembly), rooms=())) for each in members.values())
    boxes, mass = together(map(swept_boxes, bare)), less_gearmotor(layout).mass
    write_mass_and_size(bill, mass, (boxes.high.max(axis=0) - boxes.low.min(axis=0)).tolist())
    bill.note(*arrangement.notes, *_notes(spec, mechanisms))

    units = [*(_camshaft_record(spec, members[each.members[0].name], each) for each in findings.camshafts)]
    units += [_mechanism_record(members[each.name], each) for each in mechanisms]
    units = [replace(each, assembly=replace(each.assembly, numbers=layout.items)) for each in units]
    for table in _tables_of(units):
        bill.table(table)
    checks = (
        *findings.checks,
        *(owned(each.name, check) for each in mechanisms for check in each.design.solution.checks),
    )
    of_drive = OF_THE_GEARMOTOR if gearmotor else {}
    solution = bill.close(
        checks, {**_TECHNICAL_DATA, **IN_SERVICE, **of_drive, **(auxiliary.technical_data if auxiliary else {})}
    )
    own = {
        f"{each.name}.{name}": replace(
            parameter,
            description=Listing((each.name, parameter.description), ": "),
            source=_source(each, name, parameter.source),
        )
        for each in mechanisms
        for name, parameter in each.design.solution.parameters.items()
    }
    records = MachineRecords(
        members=tuple(members.values()),
        units=tuple(units),
        rows=tuple(map(_chart_row, mechanisms)),
        interlocks=interlocks,
        settings=settings,
        holes=holes,
        sense=arrangement.main.sense,
        instructions=tuple(instructions(arrangement, layout.items)),
    )
    return Design(
        spec=spec,
        solution=replace(solution, parameters={**solution.parameters, **own}, machine=records),
        layout=layout,
        kinematics=KinematicChain(input="", pairs=()),
        options={},
    )


def _source(mechanism: Mechanism, name: str, own: str) -> str:
    """The source of a mechanism's parameter: its `own`, unless the machine has set that key."""
    if name == "speed" and mechanism.brief.cycles > 1:
        return Message("one turn in {} cycles", mechanism.brief.cycles)
    return Message("shared lever shaft") if name in mechanism.brief.shared else own


def _in_the_machine(arrangement: Arrangement, camshafts: Iterable[FinishedCamshaft]) -> dict[str, Member]:
    """The members by name, with their finished parts, in the machine's own coordinates."""
    finished = {member.name: member.assembly for each in camshafts for member in each.members}
    members = (replace(each, assembly=finished.get(each.name, each.assembly)) for each in arrangement.members)
    return {each.name: each.within(IN_THE_MACHINE) for each in members}


def _write_top_speed(bill: Bill, findings: Findings) -> None:
    speed, check = findings.top_speed
    source = Message("the checks, at other speeds")
    bill.add("max_speed", speed, "rev/min", Message("Highest speed at which these parts meet every check"), source)
    bill.add("limiting_check", check, "", Message("Check that sets the highest speed"), source)
    bill.headline("max_speed", "limiting_check")


def _positions(mechanism: Mechanism, degrees: Floats) -> Floats:
    """The output's position at machine angles over whole cycles. If a cycle starts at 0°, the last angle ends one."""
    since = (degrees - mechanism.phase).round(9) % FULL_TURN
    return mechanism.cycle.position(np.where((degrees == degrees[-1]) & (since == 0), FULL_TURN, since))


def _chart_row(mechanism: Mechanism) -> ChartRow:
    return ChartRow(
        name=mechanism.name,
        unit=mechanism.cycle.unit,
        phase=mechanism.phase,
        cycles=mechanism.brief.cycles,
        positions=_positions(mechanism, np.linspace(0, FULL_TURN, 721)),
        movements=tuple(each.later(mechanism.phase) for each in mechanism.cycle.movements),
    )


def _write_timing(bill: Bill, spec: TimedMachineSpec, mechanisms: Sequence[Mechanism], flow: Flow) -> None:
    """Write the phases, and each output and torque against the machine angle, both as the motion table and as timing.csv.

    The torques are referred to the main shaft, so that they add up.
    """
    degrees = bill.degrees
    columns, total = {"angle": degrees}, np.round(flow.drive.loads.input_torque[_ROWS], 7)
    bill.column("angle", "deg", degrees, title=Message("machine angle"))
    for each in mechanisms:
        loads, given = each.running(spec.speed).loads, each.brief.keys.given("phase")
        what = Listing((each.name, Message("Machine angle at which the mechanism's cycle starts")), ": ")
        bill.add(f"{each.name}.phase", each.phase, "deg", what, "input" if given else Message("from the interlocks"))
        bill.headline(f"{each.name}.phase")
        referred = at_machine_angles(
            loads.angles, loads.input_torque / each.brief.cycles, each.timing, flow.drive.cycles
        )
        position, torque = _positions(each, degrees).round(9), referred[_ROWS].round(7)
        columns |= {f"{each.name}.position": position, f"{each.name}.torque": torque}
        bill.column(
            f"{each.name}.position", each.cycle.unit, position, title=Listing((Name("position"), each.name), ": ")
        )
        bill.column(f"{each.name}.torque", "N·m", torque, title=Listing([each.name]), beside="input_torque")
    bill.column("input_torque", "N·m", total)
    peak = round(flow.drive.loads.peak(flow.drive.loads.input_torque), 4)
    bill.add("peak_input_torque", peak, "N·m", Message("Greatest input torque"), Message("sum over the mechanisms"))
    bill.headline("peak_input_torque")
    rows = np.column_stack([*columns.values(), total]) + 0.0
    bill.table(
        DataTable(
            "timing",
            Message("Timing chart"),
            (*columns, "input_torque"),
            tuple(map(tuple, rows.tolist())),
            in_report=False,
        )
    )


def _write_train(bill: Bill, spec: TimedMachineSpec, arrangement: Arrangement, mechanisms: Sequence[Mechanism]) -> None:
    def add(owner: str, name: str, value: Value, unit: str, what: Message, *, given: bool = False) -> None:
        bill.add(
            f"{owner}.{name}",
            value,
            unit,
            Listing((owner, what), ": "),
            "input" if given else Message("from the layout"),
        )

    rotation = "anticlockwise" if arrangement.main.sense > 0 else "clockwise"
    bill.add(
        "rotation",
        rotation,
        "",
        Message("Rotation of the main shaft, as seen from its front end"),
        Message("from the layout"),
    )
    keys = {each.name: each.brief.keys for each in mechanisms}
    for plan in arrangement.plans:
        for name in plan.mechanisms:
            add(
                name,
                "shaft",
                plan.name,
                "",
                Message("Name of the shaft that it sits on"),
                given=keys[name].shaft == plan.name,
            )
    for each in (each for each in mechanisms if each.brief.cycles > 1):
        what = Listing((each.name, Message("Machine cycles in one turn of the input")), ": ")
        bill.add(f"{each.name}.cycles_per_turn", each.brief.cycles, "", what, Message("from the motion"))
        bill.headline(f"{each.name}.cycles_per_turn")
    for line in arrangement.main.lines:
        for name, position in line.stack.positions.items():
            add(
                name,
                "position",
                position,
                "mm",
                Message("Distance along its shaft from the rear bearing plate"),
                given=keys[name].given("position"),
            )
        if line.sizes:
            add(
                line.name,
                "diameter",
                line.sizes.diameter,
                "mm",
                Message("Diameter of the camshaft"),
                given=spec.given(DIAMETER_KEY),
            )
            add(
                line.name,
                "bearings",
                len(line.bearings),
                "",
                Message("Number of the camshaft's bearings"),
            )
            bill.headline(f"{line.name}.diameter")
        for branch in line.branches:
            for belt in (each for each in branch.drives if isinstance(each, BeltDrive)):
                add(branch.driven.name, "timing_belt_length", belt.length, "mm", Message("Length of the belt"))
                add(
                    branch.driven.name,
                    "timing_belt_tension",
                    belt.tension,
                    "N",
                    Message("Tension of each strand of the belt at rest"),
                )
                if belt.ratio > 1:
                    name = branch.driven.name
                    add(name, "driving_pulley_teeth", belt.teeth, "", Message("Teeth of the driving pulley"))
                    add(name, "driven_pulley_teeth", belt.driven_teeth, "", Message("Teeth of the driven pulley"))


def _write_interlocks(bill: Bill, interlocks: Sequence[InterlockRecord]) -> None:
    margins = "margin_before", "margin_after", "worst_margin_before", "worst_margin_after"
    rows: Rows = tuple(
        (
            each.while_moving,
            each.mechanism,
            *(round(angle, 3) + 0.0 for angle in (*each.margins, *each.worst)),
            each.wanted,
        )
        for each in interlocks
    )
    units = dict.fromkeys((*margins, "margin"), "deg")
    bill.table(
        DataTable(
            "interlocks",
            Message("Interlocks"),
            ("while_moving", "mechanism", *units),
            rows,
            units,
            in_report=bool(rows),
        )
    )


def _settings_table(settings: Sequence[PhaseSetting]) -> DataTable:
    headings = "mechanism", "phase", "part", "as_drawn_at", "gauge_at", "gauge_reading", "unit", "tolerance"
    rows = tuple(
        (
            each.mechanism,
            each.phase,
            each.clamp,
            each.as_drawn,
            each.gauge_angle,
            each.gauge_reading,
            each.unit,
            each.tolerance,
        )
        for each in settings
    )
    units = dict.fromkeys(("phase", "as_drawn_at", "gauge_at", "tolerance"), "deg")
    return DataTable("phases", Message("Setting the phases"), headings, rows, units)


def _holes(members: Iterable[Member]) -> Iterator[tuple[str, NamedPlace]]:
    for member in members:
        yield from (
            (member.name, member.stance.carrying(place)) for place in mounting_places(member.assembly) if place.size
        )


def _holes_table(holes: Sequence[tuple[str, NamedPlace]]) -> DataTable:
    rows: Rows = tuple(
        (
            number,
            name,
            *(round(each, 3) + 0.0 for each in place.origin),
            axis_name(place.z_axis),
            place.size["diameter"],
        )
        for number, (name, place) in enumerate(holes, 1)
    )
    units = dict.fromkeys(("x", "y", "z", "diameter"), "mm")
    return DataTable(
        "mounting_holes",
        Message("Mounting holes"),
        ("hole", "member", "x", "y", "z", "opens_towards", "diameter"),
        rows,
        units,
    )


def _notes(spec: TimedMachineSpec, mechanisms: Sequence[Mechanism]) -> Iterator[InputNote]:
    """The mechanisms' notes. A key from the top of the file is noted only if it has no effect on any of them."""
    everywhere = set.intersection(*({note.key for note in each.design.solution.notes} for each in mechanisms))
    noted = {note.key for note in spec.notes()}
    for each in mechanisms:
        for note in each.design.solution.notes:
            if note.key in (each.brief.keys.model_extra or {}) or note.key not in (*INHERITED, *IMPOSED):
                yield InputNote(f"mechanism.{each.name}.{note.key}", Listing((each.name, note.message), ": "))
            elif note.key in everywhere - noted and each is mechanisms[0]:
                yield note


def _renamed(member: Member, solution: Solution) -> Solution:
    """A member's results with the names that its parts have in the machine."""
    name = member.part_name

    def table(old: DataTable) -> DataTable:
        def cell(heading: str, value: Value) -> Value:
            if heading == "file":
                return f"cut/{name(str(value).removeprefix('cut/'))}"
            return name(value) if heading in _PART_COLUMNS and isinstance(value, str) and value else value

        return replace(old, rows=tuple(tuple(map(cell, old.headings, row)) for row in old.rows))

    return replace(
        solution,
        tables=tuple(table(each) if each.name in _JOINT_TABLES else each for each in solution.tables),
        fits=tuple(replace(fit, end_play_of=tuple(map(name, fit.end_play_of))) for fit in solution.fits),
        assembly_steps=tuple(
            replace(step, part=step.part and name(step.part), onto=step.onto and name(step.onto))
            for step in solution.assembly_steps
        ),
        lubrication=tuple(
            replace(point, parts=tuple(map(name, point.parts)), hole_in=point.hole_in and name(point.hole_in))
            for point in solution.lubrication
        ),
    )


def _mechanism_record(member: Member, mechanism: Mechanism) -> UnitRecord:
    return UnitRecord(
        member=member,
        assembly=member.named,
        solution=_renamed(member, mechanism.design.solution),
        product=mechanism.design.spec.product,
    )


def _camshaft_record(spec: TimedMachineSpec, member: Member, camshaft: FinishedCamshaft) -> UnitRecord:
    bill = Bill(spec, np.arange(FULL_TURN + 1), radians_per_second(spec.speed))
    write_assembly_tables(bill, camshaft.drawn, camshaft.analysis)
    drawn = replace(member, assembly=camshaft.drawn)
    return UnitRecord(member=member, assembly=drawn.named, solution=_renamed(drawn, bill.close((), {})), product=None)


def _tables_of(units: Sequence[UnitRecord]) -> Iterator[DataTable]:
    """The members' tables. Those for the workshop are joined, with a first column for the member; the others get its name."""
    joint: dict[str, DataTable] = {}
    for unit in units:
        name = unit.member.name
        for table in unit.solution.tables:
            if table.name in _JOINT_TABLES:
                so_far = joint.get(table.name, replace(table, headings=("member", *table.headings), rows=()))
                joint[table.name] = replace(so_far, rows=(*so_far.rows, *((name, *row) for row in table.rows)))
            else:
                yield replace(table, name=NamePath(name, table.name), title=Listing((name, table.title), ": "))
        if unit.solution.motion:
            headings, *rows = motion_rows(unit.solution)
            title = Listing((name, Message("Motion and loads")), ": ")
            yield DataTable(
                NamePath(name, "motion"), title, tuple(map(str, headings)), tuple(map(tuple, rows)), in_report=False
            )
    yield from joint.values()
