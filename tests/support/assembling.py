"""The order of assembly and the checks of a template's machine, perhaps after a change that breaks it."""

from dataclasses import replace

from linkcad.detailing.finishing import finish_assembly
from linkcad.model.operations import Work
from tests.support.designs import finished_machine


def finished(name, change=lambda machine: machine):
    machine, budgets = finished_machine(name)
    return finish_assembly(change(machine), budgets)


def steps_of(name, change=lambda machine: machine):
    return finished(name, change)[1].steps


def check_of(name, change, rule):
    [check] = [each for each in finished(name, change)[1].checks if each.name == rule]
    return check


def altering(name, change):
    return lambda machine: replace(machine, assembly=machine.assembly.with_part(change(machine.assembly.parts[name])))


def index_of(steps, part, work=Work.FIT):
    return next(n for n, step in enumerate(steps) if (step.part, step.work) == (part, work))
