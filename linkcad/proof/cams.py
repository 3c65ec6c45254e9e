"""The checks of a cam's curve, for disc cams, groove cams and the cam of a Geneva drive alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from linkcad.checks import Check, Misfit, Remedy, Rule, share

JAMMING_ANGLE = 60.0  # degrees
UNDERCUT_MARGIN = 1.02  # A wall that comes nearer than this to a point is as good as undercut.


@dataclass(frozen=True, kw_only=True)
class CamCurve:
    """`least_radius` is that of the roller's path or, under a flat face, of the cam's surface. Angles are in degrees.

    `half_track` runs from that path to a wall. `key` names what the user would change, and `advice` says how.
    """

    key: str
    least_radius: float
    wanted_radius: float
    half_track: float
    pressure_angle: float | None
    pressure_limit: float
    advice: str
    for_radius: tuple[Remedy, ...] = ()
    for_angle: tuple[Remedy, ...] = ()


def curve_checks(curve: CamCurve) -> Iterator[Check]:
    """An undercut cam cannot be made at all, so that is a misfit."""
    if curve.least_radius <= UNDERCUT_MARGIN * curve.half_track:
        cause = "a flat face cannot follow its hollows"
        if curve.half_track:
            cause = (
                f"the pitch curve's radius falls to {curve.least_radius:.2f}, and the roller needs {curve.half_track:g}"
            )
        raise Misfit(
            f"{curve.key}: the cam is undercut; {cause}. {curve.advice}",
            utilisation=min(4, share(curve.wanted_radius, curve.least_radius)),
            remedies=curve.for_radius,
        )
    if curve.pressure_angle is None:
        name, what = "min_curvature_radius", "The least radius of curvature"
    else:
        name, what = "min_pitch_curvature_radius", "The pitch curve's least radius"
        jams = curve.pressure_angle > max(JAMMING_ANGLE, curve.pressure_limit)
        advice = f"The follower would jam. {curve.advice}" if jams else curve.advice
        rule = Rule(
            name="max_pressure_angle",
            what="The greatest pressure angle",
            unit="deg",
            advice=advice,
            remedies=curve.for_angle,
        )
        yield rule.at_most(curve.pressure_angle, curve.pressure_limit, fails=jams)
    rule = Rule(name=name, what=what, unit="mm", advice=curve.advice, remedies=curve.for_radius)
    yield rule.at_least(curve.least_radius, curve.wanted_radius)
