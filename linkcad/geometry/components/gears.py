"""Outlines and drawing data of involute spur gears."""

import cmath
import math

import numpy as np

from linkcad.geometry.part.dimensions import DataTableEntry, FormTolerance, Gauging
from linkcad.geometry.planar.arcfit import fit_arcs
from linkcad.geometry.planar.outline import Outline, Pen, mirror_back, repeat
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.arrays import Floats, Points, unit
from linkcad.solver.gears import Gear
from linkcad.standards.gears import PRESSURE_ANGLE, ROOT_RADIUS, accuracy_class

_RING_FILLET = 0.25  # in modules; a planet's tips come nearer to a ring gear's roots than a rack's would


@memoised(32)
def gear_outline(gear: Gear, turn: float = 0.0) -> Outline:
    """The outline of a gear, with a tooth centred at the angle `turn`.

    For an internal gear the outline is the toothed hole, with a tooth space at that angle.
    """
    base, half_pitch = gear.base_radius, math.pi / gear.teeth

    def flank(roll: Floats) -> tuple[Points, Points]:
        """Points and tangents of the involute flank below +x, running outward as the roll angle grows."""
        direction = unit(roll - gear.base_half_angle)
        return base * (1 - 1j * roll) * direction, direction

    def at(roll: float) -> complex:
        return complex(flank(np.array(roll))[0])

    # The fillet is tangent to flank and root circle. It is made smaller until it fits in the gap.
    side, fillet = (-1, _RING_FILLET * gear.module) if gear.internal else (1, ROOT_RADIUS * gear.module)
    while True:
        reach = gear.root_radius + side * fillet
        roll = max(0, math.sqrt(max(0, reach**2 - base**2)) / base - side * fillet / base)
        touch = at(roll) if roll else at(0) * math.sqrt(reach**2 - fillet**2) / base
        centre = touch - 1j * side * fillet * cmath.exp(1j * (roll - gear.base_half_angle))
        if (
            cmath.phase(centre) < 0 if gear.internal else cmath.phase(centre) > -half_pitch
        ) or fillet < 0.02 * gear.module:
            break
        fillet *= 0.9
    on_root, tip_roll = centre * gear.root_radius / reach, math.tan(gear.tip_pressure_angle)
    arcs = fit_arcs(flank, sorted((roll, tip_roll)))
    if gear.internal:
        pen = Pen(arcs[0].start).follow(arcs).around(centre, on_root)
    else:
        pen = Pen(on_root).around(centre, touch, clockwise=True).to(arcs[0].start).follow(arcs)
    back = mirror_back(pen.segments)
    pen.around(0, back[0].start).follow(back).around(0, pen.start * cmath.exp(2j * half_pitch))
    return repeat(pen.segments, gear.teeth).moved(turn=turn)


def _between_pins(gear: Gear) -> Gauging:
    """The measurement between pins. Flanks that are offset by t move each pin by t / sin α, with α at its centre."""
    pin = gear.measuring_pin
    angle = gear.pin_pressure_angle(pin)
    return Gauging(
        contact=math.hypot(gear.base_radius, gear.base_radius * math.tan(angle) + pin / 2),
        pin=pin,
        pin_circle=gear.pin_circle(pin),
        sensitivity=2 * gear.across_gaps / math.sin(angle),
    )


@memoised(32)
def gear_data(gear: Gear) -> tuple[DataTableEntry, ...]:
    """The rows of a gear's data table. The span or the size between pins gets its limits from the profile tolerance."""
    if gear.internal:
        measured = (
            DataTableEntry(Message("Pin diameter"), "dM", gear.measuring_pin),
            DataTableEntry(Message("Between pins"), "M", gear.between_pins, gauging=_between_pins(gear)),
        )
    else:
        measured = (
            DataTableEntry(Message("Teeth in span"), "k", gear.span_teeth),
            DataTableEntry(Message("Span"), "W", gear.span, gauging=Gauging(contact=gear.span_contact)),
        )
    return (
        DataTableEntry(Message("Module"), "m", gear.module),
        DataTableEntry(Message("Number of teeth"), "z", gear.teeth),
        DataTableEntry(
            Message("Basic rack"),
            "",
            f"ISO 53 A, {math.degrees(PRESSURE_ANGLE):.0f}°",
            eskd_value=Message("GOST 13755-2015"),
        ),
        DataTableEntry(Message("Profile shift"), "x", gear.shift),
        DataTableEntry(
            Message("Accuracy class, ISO 1328-1"),
            "",
            accuracy_class(gear.module, 2 * gear.pitch_radius, FormTolerance().tolerance),
            eskd_label=Message("Accuracy grade, GOST 1643-81"),
        ),
        DataTableEntry(Message("Pitch diameter"), "d", 2 * gear.pitch_radius),
        DataTableEntry(Message("Tip diameter"), "da", 2 * gear.tip_radius),
        DataTableEntry(Message("Root diameter"), "df", 2 * gear.root_radius),
        *measured,
    )
