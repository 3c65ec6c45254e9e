"""The parts and joints of a conveyor with a cam indexer.

From the rear come the first cam, the turret, the second cam and the two chains. The turret is pressed on the drive
shaft, and the cams are overhung from the rear frame, straight under that shaft.
"""

from dataclasses import replace

import numpy as np

from linkcad.checks import Remedy
from linkcad.geometry.components.holes import BORE, RUNNING_GAP
from linkcad.kinds.conveyor.parts.guides import RunGuides
from linkcad.kinds.conveyor.parts.strands import USUAL_WANDER, Chains
from linkcad.kinds.conveyor.parts.wheels import pivots_of, wheels_of
from linkcad.kinds.conveyor.sizes.indexed import IndexedConveyor
from linkcad.kinds.conveyor.solver.indexed_chain import AT_REST, IndexedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.conveyor.stations import stations_of
from linkcad.kinds.indexer.parts import indexer_parts
from linkcad.kinds.indexer.sizes.motion import indexer_motion
from linkcad.kinds.indexer.sizes.plates import Plates
from linkcad.memo import memoised
from linkcad.messages.text import Figure, Message
from linkcad.model.joint_base import Spot
from linkcad.model.joints import Shaft
from linkcad.model.module import Accuracy, Module, Output, ServiceAccuracy
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.solver.arrays import Floats, round_up
from linkcad.solver.motion import LineOfAction, Motion

TURRET_SETTING = 0.5  # how closely the turret is pressed on in line with the keyways, degrees
_BUDGET = 0.05  # mm that the tolerances may add to the wander
_PRESS_IT = Message(
    "Press it home against the collar, with its timing mark in line with the shaft's keyways, within {}.",
    Figure(f"{TURRET_SETTING:g}", "deg"),
)


def indexed_module(spec: ConveyorSpec, sizes: IndexedConveyor) -> Module:
    indexer, teeth = indexer_parts(sizes.indexer, spec.preload, on_body="drive"), sizes.drive_sprocket.teeth
    # The chains and their carriers pass over the end of the cams' shaft.
    cams_end = indexer.upper.place.height(indexer.upper.part.top) + sizes.indexer.cam_seat.end_length
    rear = round_up(cams_end + RUNNING_GAP + (teeth.chain.overall_width - teeth.overall_width) / 2)
    chains = Chains(spec, sizes, rear, rear + round(sizes.width + teeth.overall_width, 1))
    wheels, guides, turret = wheels_of(chains), RunGuides(chains), indexer.turret[BORE]
    take_up, drive = pivots_of(sizes, wheels)
    assert isinstance(drive, Shaft)
    return Module(
        pieces=(*indexer.pieces, *(piece for pair in wheels.values() for piece in pair), *chains.pieces),
        joints=(
            replace(indexer.cam_shaft, spacing="center_distance"),
            replace(drive, hubs=(turret, *drive.hubs), pressed=(turret,), driven=False),
            *indexer.contacts,
            take_up,
            *chains.joints(wheels),
            guides.joint,
        ),
        motion=_motion(sizes.chainway, sizes.indexer.plates),
        input="cam",
        output=Output("run", turns=False),
        loads=chains.loads,
        accuracies=(_accuracy(spec, sizes),),
        flexible=(chains.band,),
        operations=_operations(spec, sizes, drive),
        stations=guides.stations,
    )


@memoised(16)
def _motion(chainway: IndexedChain, plates: Plates) -> Motion:
    """The chain's motion together with the indexer's, which is turned so that its turret lies on the drive's axis."""
    chain, cams = chainway.motion, indexer_motion(plates)
    axis = -1j * plates.turret.indexing.distance

    def touches(angle: Floats) -> dict[str, LineOfAction]:
        return {name: line.moved(axis, AT_REST) for name, line in cams.touches(angle).items()} | {
            **chain.touches(angle)
        }

    return Motion(
        poses=lambda angle: {"cam": (axis, AT_REST + angle), **chain.poses(angle)},
        touches=touches,
        exact_poses=chain.exact_poses,
    )


def _operations(spec: ConveyorSpec, sizes: IndexedConveyor, drive: Shaft) -> tuple[Operation, ...]:
    """The pressing of the turret, and the timing of any slats."""
    pressing = Operation(work=Work.FIT, text=_PRESS_IT, on="turret", after=(drive.name,))
    if not (spec.slat_links and (places := stations_of(spec, sizes).places)):
        return (pressing,)
    text = Message(
        "With the turret at rest, see that the middle of a slat on the working run stands {} left of the drive's axis. "
        "If not, unhook the springs and move both chains on by whole teeth.",
        millimetres(round(-places[-1])),
    )
    return pressing, Operation(work=Work.TIME, text=text, after=(EVERYTHING,))


def _accuracy(spec: ConveyorSpec, sizes: IndexedConveyor) -> Accuracy:
    """The accuracy requirement for the run's wander. Only the cams turn in a dwell, so only their errors move it."""
    return Accuracy(
        figure="dwell_wander",
        label=Message("Wander during the dwell"),
        unit="mm",
        output=Spot("run"),
        angles=sizes.chainway.window,
        nominal=sizes.chainway.travel - np.mean(sizes.chainway.travel),
        peak_to_peak=True,
        zeroed=True,
        budget=_BUDGET,
        making_limit=USUAL_WANDER * spec.step,
        remedies=(Remedy(sizes.indexer.roller.size, 0.8),),
        service=ServiceAccuracy(figure="wander_in_service", ideal=0.0, mistiming=0.0, mass_key="load_mass"),
    )
