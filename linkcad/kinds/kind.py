"""The interface that each kind of mechanism implements."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from linkcad.analysis.accuracy.output_error import OutputAccuracy
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.motor import Drive, SummedLoads
from linkcad.bills.bill import Bill
from linkcad.bills.records import Value
from linkcad.bills.rivals import Rival
from linkcad.checks import Check
from linkcad.errors import LinkcadError, Overrides
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.messages.text import Message, Text
from linkcad.model.design_variables import Picker
from linkcad.model.module import Module
from linkcad.mounting.frames.annex import Annex
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats
from linkcad.solver.cycle import OutputCycle
from linkcad.spec.base import MachineSpec, Spec

S = TypeVar("S", bound=Spec)
Solved = TypeVar("Solved")
Sizes = TypeVar("Sizes")
Figures = Mapping[str, Value]  # the values of a design's parameters
Solving = Callable[[Overrides], Figures | None]  # solves the spec with these overrides in full, if that works
Comparing = Callable[[Callable[[Solving], Text]], Text]  # gives the advice that a comparison makes, or made before
HostLoads = Loads | SummedLoads  # the loads of one mechanism, or the summed torque of several


@dataclass(frozen=True, kw_only=True)
class Synthesis(Generic[S, Solved]):
    """How a kind keeps a linkage that it has searched for, so that a later build need not find it again."""

    keys: Callable[[S], Iterable[str]]  # the keys that pose the problem
    keep: Callable[[Solved], dict[str, Any] | None]  # the solution as JSON, to the last bit; None if it took no search
    restore: Callable[[S, Mapping[str, Any]], Solved]


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[S, Solved, Sizes]):
    """A kind of mechanism: the steps from its spec to its working parts and its bill of parameters.

    `solve` runs once. `sizes`, `limits` and `module` run for each trial of the search.
    """

    solve: Callable[[S], Solved]  # the kinematic synthesis
    synthesis: Synthesis[S, Solved] | None = None  # if that may be a search
    sizes: Callable[[S, Solved, Picker], Sizes]  # chooses the parts' sizes
    limits: Callable[[S, Solved, Sizes], Iterable[Check]] = lambda *_: ()  # the kind's own checks
    module: Callable[[S, Solved, Sizes], Module]  # makes the working parts and their joints
    bill: Callable[[Bill, S, Solved, Sizes], None]  # writes the kind's own entries
    # for a machine of several mechanisms: the output's cycle, if the input turns fully
    cycle: Callable[[S, Solved, Sizes], OutputCycle] | None = None
    # The number of machine cycles in one turn of the input. The output's `cycle` repeats so many times in that turn.
    cycles_per_turn: Callable[[S], int] = lambda _: 1
    # for a machine's highest speed: those of the `limits` that depend on the speed, at a rate in rad/s
    limits_at: Callable[[Sizes, float], Iterable[Check]] = lambda *_: ()
    # the same as `sizes` for a given seat of the input, if a shaft can pass right through the mechanism
    sizes_on_camshaft: Callable[[S, Solved, Picker, Seat], Sizes] | None = None
    # the same for the seats of its input and of its lever, if that can turn on a shaft that it shares with others
    sizes_on_lever_shaft: Callable[[S, Solved, Picker, Seat, Seat], Sizes] | None = None
    input_bore: str = ""  # the key for the diameter of that shaft
    stands_alone: bool = False  # whether it has a shaft of its own by default, and must stand as it is drawn
    has_motor: bool = True  # whether the bill sizes a motor for this mechanism alone
    # the motion table's force columns; by default, one for each pin, roller, contact and chain strand
    forces: Callable[[Loads], Mapping[str, Floats]] | None = None
    bill_loads: Callable[[Bill, Machine, Loads], None] = lambda *_: None  # writes the entries that need the loads
    # writes the entries that need the output's error, and its limit
    bill_accuracy: Callable[[Bill, S, Solved, Sizes, OutputAccuracy], None] = lambda *_: None
    # If the spec asks for it: a function that adapts the solution to the output's deflection under load, over a turn.
    allowance: Callable[[S], Callable[[Solved, Floats], Solved] | None] = lambda _: None
    # for the assembly drawing: by parameter, a sentence with one gap for its value
    technical_data: Callable[[S], Mapping[str, Message]] = lambda _: {}
    # the solutions of the same task by each method, by name, with the design's own first
    rivals: Callable[[S, Solved], Mapping[str, Solved]] = lambda *_: {}
    # writes a comparison of the `rivals`, once they are laid out
    compare: Callable[[Bill, Mapping[str, Rival[Solved, Sizes]]], None] = lambda *_: None
    # for advice: the keys that say what the machine has to do, besides the speed and those of `eases`
    job: tuple[str, ...] = ()
    # for advice: the keys whose change repeats a synthesis of some seconds; they are tried, but not fine-tuned
    slow: Callable[[S], Iterable[str]] = lambda _: ()
    more_exact: tuple[Overrides, ...] = ()  # for advice: methods that do the same job with less error
    scales: tuple[tuple[str, ...], ...] = ()  # for advice: groups of keys, each of which makes the mechanism larger
    brake: str = ""  # for advice: the key of a load that always opposes the output's motion
    eases: tuple[str, ...] = ()  # for advice: keys that lighten the load as they fall
    # Overrides that select another solution of the same task. They are tried in turn if the first cannot be made, or
    # offered as advice if the user has chosen one.
    alternatives: Callable[[S], Iterable[Overrides]] = lambda _: ()
    # gives a refusal of `solve` the causes and hints that are too slow to find for each candidate of the advice
    diagnose: Callable[[S, LinkcadError], LinkcadError] = lambda _, error: error
    # If no sizes work: the fault that the task has with the usual sizes, which drove the search to others.
    fault_of_task: Callable[[S, Solved], LinkcadError | None] = lambda *_: None
    # the warnings that compare a finished design with others
    review: Callable[[S, Solved, Figures, Comparing], Iterable[Check]] = lambda *_: ()


AnyKind = Kind[Any, Any, Any]


@dataclass(frozen=True, kw_only=True)
class Auxiliary:
    """A kind whose task follows from the loads of a host, on whose input shaft it sits.

    In a machine of several mechanisms it is one more station. Behind a single mechanism it is an annex.
    """

    name: str  # the key that asks for it, and the prefix of its names
    kind: AnyKind
    # its spec, from the host's spec and loads, and the sense of the shaft: 1 if anticlockwise, else -1
    spec_for: Callable[[MachineSpec, HostLoads, int], MachineSpec]
    effects: Callable[[HostLoads, HostLoads], Iterable[Check]]  # compares the host's loads without it and with it
    # writes the host's entries, from the loads without it and the drive with it; the slice picks the motion table's rows
    bill_host: Callable[[Bill, MachineSpec, HostLoads, Drive, slice], None]
    technical_data: Mapping[str, Message]  # for the host's assembly drawing
    place: Callable[[Machine, Module, str], Annex]  # as an annex: finds room for its module behind the host
    annex_checks: Callable[[Machine, Loads], Iterable[Check]]  # as an annex: checks what holds it there
    reworded: Callable[[Check], Check]  # as an annex: rewords one of the kind's `limits` for the host's list
