"""The terms by which the profile of a dowelled cam may lie off that of the cam which carries it."""

import numpy as np

from linkcad.analysis.stackup.fits import FITTER, StackUpTerm, symmetric_term
from linkcad.geometry.components.cam_pair import LINING_UP, PHASING
from linkcad.memo import memoised
from linkcad.model.joints import Dowelled, Rolling
from linkcad.model.module import Module
from linkcad.solver.arrays import cross, round_up
from linkcad.solver.motion import Motion, posed


def pair_terms(module: Module, joint: Dowelled) -> list[StackUpTerm]:
    """The errors of lining up and of phasing, along the normal at a roller.

    An error of phase turns the cam about its axis, so it acts by the normal's moment arm over the pin's radius.
    """
    hole = module.locate(joint.phasing)
    contacts = tuple(each.name for each in module.each(Rolling) if each.track.piece == joint.phasing.piece)
    leverage = round_up(_longest_arm(module.motion, hole.body, contacts) / abs(hole.centre), 0.01)
    return [symmetric_term(FITTER, "lining up", 0, LINING_UP), symmetric_term(FITTER, "phasing", 0, PHASING, leverage)]


@memoised(16)
def _longest_arm(motion: Motion, body: str, contacts: tuple[str, ...]) -> float:
    """The greatest distance of these contacts' lines of action from the axis of a body, in mm."""
    angles = np.radians(motion.table_degrees)
    axis, lines = posed(motion.poses, angles)[body].origin, motion.touches(angles)
    return max(
        float(np.abs(cross(np.asarray(line.point) - axis, np.asarray(line.normal))).max(where=engaged, initial=0))
        for line in (lines[name] for name in contacts)
        for engaged in [True if line.engaged is None else line.engaged]
    )
