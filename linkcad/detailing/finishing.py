"""The detailing of the machine that the search has chosen: its tolerances, springs, lengths and order of assembly."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from linkcad.analysis.accuracy.error_budget import ErrorBudget
from linkcad.analysis.assembly.assembly_checks import AssemblyAnalysis, analyse_assembly, analyse_unmachined_assembly
from linkcad.analysis.assembly.one_way import marked_parts
from linkcad.analysis.assembly.steps import OWN_SCREWS, AssemblyStep
from linkcad.analysis.assembly.washdown import washdown_check
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.stackup.axial import AxialStackUp
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.detailing.lengths import add_toleranced_lengths
from linkcad.detailing.springs import wound_spring
from linkcad.detailing.tolerances import toleranced_parts
from linkcad.detailing.washdown import with_washdown_notes
from linkcad.geometry.components.pins import UNMACHINED_FLOAT
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Figure, Message
from linkcad.model.assembly import Assembly
from linkcad.model.attachments import apart
from linkcad.model.joints import Hinge, Spring
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.machine import Machine


def apply_detailing(machine: Machine, loads: Loads | None, budgets: tuple[ErrorBudget, ...]) -> Machine:
    """The machine with its allocated tolerances, its marks, its springs as they are wound, and the tensioning of its belts."""
    parts = toleranced_parts(machine.assembly.parts.values(), budgets)
    for joint in (joint for joint in machine.module.each(Spring) if joint.name in machine.springs):
        assert loads
        parts[joint.name] = wound_spring(machine, joint, loads.springs[joint.name])
    parts |= marked_parts(machine.module, machine.assembly.parts | parts)
    tensions = loads.belt_tensions.values() if loads else ()
    operations = (*machine.assembly.operations, *map(_tensioning, tensions))
    return replace(machine, assembly=replace(machine.assembly.with_parts(parts), operations=operations))


def _tensioning(tension: float) -> Operation:
    text = Message("Tension the belt with the idler, to {} N in each strand.", Figure(f"{tension:g}"))
    return Operation(work=Work.TENSION, text=text, on="idler_stud", after=(EVERYTHING,), tightens=("idler/screw",))


def finish_assembly(
    machine: Machine, budgets: tuple[ErrorBudget, ...], gauged: Iterable[tuple[str, str]] = ()
) -> tuple[Assembly, AssemblyAnalysis]:
    """Give a detailed machine its toleranced lengths. Return that assembly with its analysis.

    `gauged` names each hub that is set with a feeler gauge, and the plate that it is set from.
    """
    own, attached = apart(machine.assembly)
    assembly, analysis = _finished(with_washdown_notes(replace(machine, assembly=own)), budgets, gauged)
    if attached:
        assembly = replace(assembly, instances=(*assembly.instances, *attached))
        analysis = replace(analysis, steps=[*analysis.steps, *(_fixing(each.part) for each in attached)])
    washable = (washdown_check(assembly.parts.values()),) if machine.surroundings.washdown else ()
    return assembly, replace(analysis, checks=(*analysis.checks, *washable))


def _fixing(attachment: Part) -> AssemblyStep:
    joint = attachment.fixed_to
    assert joint
    return AssemblyStep(part=attachment.name, onto=joint.part, side=joint.side, instruction=OWN_SCREWS)


def _finished(
    machine: Machine, budgets: tuple[ErrorBudget, ...], gauged: Iterable[tuple[str, str]]
) -> tuple[Assembly, AssemblyAnalysis]:
    if not machine.process.machined:
        assembly = replace(machine.assembly, operations=(*machine.assembly.operations, *_gluing(machine)))
        return assembly, analyse_unmachined_assembly(replace(machine, assembly=assembly))
    stack_up = AxialStackUp(AxialLocation(machine.assembly, machine.module, gauged))
    add_toleranced_lengths(stack_up)
    return machine.assembly.with_parts(stack_up.all_parts), analyse_assembly(machine, budgets, stack_up)


def _gluing(machine: Machine) -> Iterator[Operation]:
    """The settings on which the fits of unmachined parts rely. A lone part needs none."""
    if machine.module.joints:
        shafts = Message("Set the shafts within {} of their places.", millimetres(machine.process.tolerance))
        yield Operation(work=Work.SET, text=shafts, beforehand=True)
        hubs = Message(
            "Glue or clamp each hub that sits directly on a shaft, at least {} clear of what moves past it.",
            millimetres(1),
        )
        yield Operation(work=Work.SET, text=hubs, after=(EVERYTHING,))
    if any(machine.module.each(Hinge)):
        caps = Message("Glue each cap to its pin, {} clear of the link.", millimetres(UNMACHINED_FLOAT))
        yield Operation(work=Work.SET, text=caps, after=(EVERYTHING,))
