"""The instructions for a roller whose eccentric stud sets a preload."""

import math

from linkcad.messages.text import Figure, Message, Text, sentences
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.model.preload import STUD_SWING, preloaded_rollers


def stud_setting(module: Module) -> tuple[Text, Text]:
    """The instruction that finds the middle of the stud's range, and the one that ends its setting.

    Half a turn from there, the roller would stand off its true place by twice the throw.
    """
    joint = next(each for each in preloaded_rollers(module) if each.throw)
    pivot = next((each for each in module.each(Shaft) if each.hubs[0].piece == joint.stud.piece), None)
    assert joint.roller.follower
    start = (
        Message("Turn the stud until its roller is farthest from the arm's pivot, and mark this middle of its range.")
        if pivot
        else Message("Turn the stud until its roller is on the slide's centre line, and mark this middle of its range.")
    )
    # The centring and the play of the bearings add to the errors that the stud's travel allows for.
    shift = Message(
        "If that is over {} from the mark, shift the flange bearings of the arm's shaft along the line of centres, and "
        "start again.",
        Figure(f"{math.degrees(STUD_SWING):.0f}", "deg"),
    )
    lock = Message(
        "Hold the stud by its head, and tighten its nut to {}.",
        Figure(f"{joint.roller.follower.torque:g}", "N·m"),
    )
    return start, sentences(shift if pivot and pivot.seat.unit else "", lock)
