"""Diagrams of the dwell conveyor: its chain loop and four-bar, and the drag link of a six-bar."""

import math

import numpy as np

from diagrams.drawing import BLUE, CENTRE, CURVE, GREEN, GREY, LINK, PHANTOM, ROSE, SAND, Diagram, Panel, towards
from diagrams.model import Position, column, number, solved
from linkcad.design import Design


def _given(**lengths: object) -> Design:
    return solved("conveyor", method="given", chain="12B", step=133.35, **lengths)


def loop_and_four_bar() -> Diagram:
    design = _given(crank=34, coupler=233.71, rocker=204.95, rocker_bend=194.96)
    diagram, now = Diagram(), Position(design, 75)
    panel = Panel(diagram=diagram, design=design, scale=0.085, at=-30)
    o, a, b = now.hole("crank", "bore"), now.hole("crank", "pin"), now.hole("rocker", "pin")
    c, d = now.hole("rocker", "bore"), now.hole("rocker", "seat")
    m, p = now.point("support_sprocket_1"), now.point("support_sprocket_3")
    lowest = Position(design, float(column(design, "arm_angle").argmin())).hole("rocker", "seat")

    panel.parts(now, crank=ROSE, coupler=GREEN, rocker=BLUE)
    panel.parts(now, support_sprocket_1=GREY, support_sprocket_3=GREY, deflector_sprocket_1=SAND)
    _chain(panel, now, m, p)
    panel.line([o, a, b, c, d], LINK)
    panel.line([c, lowest], PHANTOM)
    panel.line([o, c + 1.15 * abs(d - c)], CENTRE)
    panel.joints(lowest)
    panel.letters({"O": (o, -0.5 + 1.6j), "A": (a, -1.2 - 1.1j), "B": (b, 0.6 - 1.3j), "C": (c, 1.1 - 1.3j)})
    panel.letters({"D": (d, 3.7j), "M": (m, -3.1 - 1.8j), "P": (p, -3.7j)})
    panel.rotation(o, now.sense("crank"), 3.2, 45, 3.4)

    panel.length("ground", o, c, -15)
    panel.length("crank", o, a, -2.8)
    panel.length("coupler", a, b, -3)
    panel.length("rocker", b, c, 2.6)
    panel.length("arm", c, d, 0)
    panel.length("support_span", m, p, 9)
    panel.length("support_offset_x", c, m, -13, along=-1, beyond=1)
    panel.length("support_offset_y", c, m, 12, along=1j, beyond=1)
    panel.angle("rocker_bend", c, b, d, 4.2, suffix="γ", share=0.55, leader=1.5 - 1.5j, directed=True)
    panel.angle("rocker_start", c, c + 1, lowest, 10.5, suffix="ψ_1", share=0.3, directed=True)
    _travel(Panel(diagram=diagram, design=design, scale=0.05, stretch=1.15, at=11.5 - 15j))
    return diagram


def _chain(panel: Panel, now: Position, first: complex, second: complex) -> None:
    """Draw the chain from the end of the working run to just past the second support."""
    rollers = now.design.layout.flexible[0].path(np.radians([now.degrees]))[0]
    above = 1j * number(now.design, "sprocket_pitch_radius")
    start, end = (int(np.abs(rollers - support - above).argmin()) for support in (first, second))
    shown = np.roll(rollers, 14 - start)[: (end - start) % len(rollers) + 17]
    panel.line(shown, CURVE)
    panel.arrow(shown[1], 3 * (shown[1] - shown[0]) / abs(shown[1] - shown[0]), CURVE)
    panel.note(shown[0], "working run", -0.3)


def _travel(panel: Panel) -> None:
    """Plot the travel of the working run over one turn, with the dwell in the middle."""
    design = panel.design
    travel, dwell = column(design, "position"), number(design, "dwell")
    start = number(design, "dwell_wander_start")
    first = math.floor(start + dwell / 2 - 180) % 360
    two_turns = np.append(travel, travel[1:] + travel[-1] - travel[0])
    curve = np.arange(361) + 1j * (two_turns[first : first + 361] - two_turns[first])
    begins = (start - first) % 360
    still = [complex(angle, np.interp(angle, curve.real, curve.imag)) for angle in (begins, begins + dwell)]
    panel.arrow(0, 20.5)
    panel.arrow(0, 8.5j)
    panel.note(180, "one turn of the input, θ", -0.1j)
    panel.diagram.text(panel.page(0) + 4j, "travel", -1, along=1j)
    panel.line(curve, CURVE)
    panel.length("dwell", still[0], still[1], 1.3, along=1)
    panel.length("step", curve[-1].real, curve[-1], -0.9)


def outer_loop() -> Diagram:
    linkage = {"crank": 43.6, "coupler": 176.9, "rocker": 297.7, "rocker_bend": 245.7}
    design = solved("conveyor", method="given", layout="outer", chain="08B", step=127, run_length=600, **linkage)
    diagram, now = Diagram(), Position(design, 100)
    panel = Panel(diagram=diagram, design=design, scale=0.06)
    o, a, b = now.hole("crank", "bore"), now.hole("crank", "pin"), now.hole("rocker", "pin")
    c, d = now.hole("rocker", "bore"), now.hole("rocker", "seat")
    m, q, t = (now.point(f"{name}_sprocket_1") for name in ("support", "drive", "take_up"))

    panel.parts(now, crank=ROSE, coupler=GREEN, rocker=BLUE)
    panel.parts(now, support_sprocket_1=GREY, drive_sprocket_1=GREY, take_up_sprocket_1=GREY, deflector_sprocket_1=SAND)
    rollers = design.layout.flexible[0].path(np.radians([now.degrees]))[0]
    panel.line([*rollers, rollers[0]], CURVE)
    on_run = complex((t + m).real / 2, rollers.imag.max())
    panel.arrow(on_run + 20j, 4, CURVE)
    panel.note(on_run + 20j, "working run", -0.3)
    panel.line([o, a, b, c, d], LINK)
    panel.letters({"O": (o, 1.2 + 0.8j), "C": (c, -1.6 + 1.4j), "D": (d, 3.6), "M": (m, -3.4j), "Q": (q, 2.6 - 2j)})
    panel.note(t, "take-up", 3.4j)
    panel.rotation(o, now.sense("crank"), 3.2, 180, 3.4)

    panel.length("support_offset_x", c, m, -21.5, along=-1, beyond=1)
    panel.length("support_offset_y", c, m, -13, along=1j, beyond=1)
    panel.length("drive_offset_x", c, q, -9.5, along=1, beyond=1)
    panel.length("drive_offset_y", c, q, 9, along=-1j, beyond=1)
    return diagram


def drag_link() -> Diagram:
    design = _given(
        crank=36.1,
        coupler=185.2,
        rocker=287.2,
        rocker_bend=157.4,
        drag_offset=26,
        drag_direction=25,
        drag_crank=80,
        drag_coupler=78,
        drag_follower=66,
        drag_phase=215,
        drag_branch="minus",
    )
    diagram, now = Diagram(), Position(design, 216)
    panel = Panel(diagram=diagram, design=design, scale=0.28)
    axis, first = now.hole("drag_crank", "bore"), now.hole("drag_crank", "pin")
    o, second, a = now.hole("crank", "bore"), now.hole("drag_follower", "pin"), now.hole("crank", "pin")

    panel.parts(now, drag_crank=SAND, drag_coupler=GREEN, drag_follower=BLUE, crank=ROSE)
    panel.line([axis, first, second, o, a], LINK)
    panel.line([axis, o], CENTRE)
    panel.ray(o, o - axis, 14, CENTRE)
    panel.ray(o, 1, 14, CENTRE)
    panel.note(o, "+x, towards C", 14)
    panel.joints(axis, first, second)
    panel.letters({"O": (o, 0.5 + 0.8j), "A": (a, 0.3)})
    panel.leader(axis, "input's axis", -0.5 - 8j)
    panel.rotation(axis, now.sense("input"), abs(first - axis) * panel.scale + 5, -now.degrees)

    panel.length("drag_crank", axis, first, 5, suffix="a")
    panel.length("drag_coupler", first, second, 4.5, suffix="b")
    panel.length("drag_follower", second, o, 5.6, suffix="c")
    panel.length("drag_offset", axis, o, -12.5, suffix="e")
    panel.angle("drag_direction", o, o + 1, 2 * o - axis, 13, suffix="δ", directed=True)
    panel.angle("drag_phase", o, second, a, 5.8, share=0.08, leader=-3.6 + 3j, directed=True)
    return diagram


def with_indexer() -> Diagram:
    design = solved(
        "conveyor", method="indexer", chain="08B", step=127, run_length=254, drive_teeth=40, motion_angle=210
    )
    diagram, now = Diagram(), Position(design, 0)
    panel = Panel(diagram=diagram, design=design, scale=0.1, at=14 + 4j)
    cams, take_up = -1j * number(design, "center_distance"), now.point("take_up_sprocket_1")
    radius, half = number(design, "turret_radius"), 180 / number(design, "turret_rollers")

    rollers = {name: ROSE for name, each in now.instances.items() if each.part.name == "roller"}
    panel.parts(now, take_up_sprocket_1=GREY, cam_a=SAND, turret=BLUE, cam_b=SAND, **rollers)
    chain = design.layout.flexible[0].path(np.zeros(1))[0]
    panel.line([*chain, chain[0]], CURVE)
    on_run = complex(take_up.real / 2, chain.imag.max())
    panel.arrow(on_run + 15j, 4, CURVE)
    panel.note(on_run + 15j, "working run", -0.3)
    panel.note(take_up + 85j, "take-up", 0.5j)
    panel.circle(0, radius)
    panel.joints(0, cams)
    panel.length("center_distance", 0, cams, 14)
    panel.radius("turret_radius", 0, radius * towards(45), 6)
    roller = radius * towards(90 + half)
    panel.diameter("roller_diameter", roller, roller + number(design, "roller_diameter") / 2 * towards(100), 7)
    # The rollers meet the cams' points in turn clockwise, as they turn anticlockwise.
    last = towards(90 - number(design, "motion_angle"))
    panel.angle("motion_angle", cams, cams + last, cams + 1j, 10, share=0.1, directed=True)
    panel.rotation(cams, now.sense("cam"), 9.5, 200)
    return diagram
