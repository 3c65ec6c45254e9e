"""A conveyor's linkage and chain, worked out with no help from linkcad's solver."""

import math

import numpy as np

from tests.support.reading import contours


def deflector(theta, sizes, *, sign=1, direction=0.0):
    """D at the input angles, by the method's own formulas. Also both transmission angles."""

    def third_side(diagonal, near, far):
        return np.arccos((near**2 + abs(diagonal) ** 2 - far**2) / (2 * near * abs(diagonal)))

    def transmission(diagonal, first, second):
        return np.degrees(
            np.arcsin(np.sin(np.arccos((first**2 + second**2 - abs(diagonal) ** 2) / (2 * first * second))))
        )

    d = sizes["drag_crank"] * np.exp(1j * (-theta - direction)) - sizes["drag_offset"]
    follower = np.angle(d) + sign * third_side(d, sizes["drag_follower"], sizes["drag_coupler"])
    pin = sizes["crank"] * np.exp(1j * (follower + direction + math.radians(sizes["drag_phase"]))) - sizes["ground"]
    arm = np.angle(pin) + third_side(pin, sizes["rocker"], sizes["coupler"]) + math.radians(sizes["rocker_bend"])
    least = min(
        transmission(d, sizes["drag_coupler"], sizes["drag_follower"]).min(),
        transmission(pin, sizes["coupler"], sizes["rocker"]).min(),
    )
    return sizes["ground"] + sizes["arm"] * np.exp(1j * arm), least


def least_range(travel, samples):
    return np.ptp(np.lib.stride_tricks.sliding_window_view(travel, samples), axis=-1).min()


def round_holes(path, diameter):
    circles = (each for each in contours(path)[1:] if each.area > 0.999 * each.length**2 / (4 * math.pi))
    return [complex(*each.centroid.coords[0]) for each in circles if abs(each.length / math.pi - diameter) < 0.01]


class Sprocket:
    """A polygon of rollers. `sense` is 1 if the chain wraps it clockwise."""

    def __init__(self, centre, teeth, sense=1, *, pitch):
        self.centre, self.teeth, self.sense, self.pitch, self.turn = centre, teeth, sense, pitch, 0.0
        self.radius = pitch / (2 * math.sin(math.pi / teeth))

    def outermost(self, heading):
        rollers = self.radius * np.exp(1j * (self.turn + math.tau * np.arange(self.teeth) / self.teeth))
        return self.centre + rollers[np.argmax(self.sense * (rollers / heading).imag)]

    def pull_taut(self, to):
        """Turn until whole links reach from here to the next sprocket. Returns the strand's direction."""
        heading = to.centre - self.centre
        for _ in range(8):
            heading = to.outermost(heading) - self.outermost(heading)
            self.turn -= self.sense * math.remainder(abs(heading), self.pitch) / self.radius
        return heading / abs(heading)


class OuterRun:
    """The taut side of an outer loop. `sizes` has a six-bar's lengths, and the axes `m` and `q`."""

    def __init__(self, sizes, *, pitch, teeth, drive_teeth, ratio, turn=0.0):
        self.sizes, self.ratio, self.turn = sizes, ratio, turn
        self.wheels = [
            Sprocket(at, count, pitch=pitch)
            for at, count in ((sizes["q"], drive_teeth), (0j, teeth), (sizes["m"], teeth))
        ]

    def set_to(self, theta):
        """Turn the input to this angle. Returns the direction of the strand from M to the deflector."""
        drive, moving, support = self.wheels
        drive.turn = self.turn - theta / self.ratio
        moving.centre = deflector(np.array([theta]), self.sizes, sign=self.sizes["sign"])[0][0]
        moving.pull_taut(drive)
        return support.pull_taut(moving)

    def time_by(self, sight):
        """Turn the drive until a roller lies behind the hole, with the input at zero."""
        drive, _, support = self.wheels
        for _ in range(12):
            way = self.set_to(0.0)
            self.turn -= math.remainder(((sight - support.outermost(way)) / way).real, drive.pitch) / drive.radius

    def travel(self, degrees):
        """The x of one roller of the working run, as the input turns from zero through these angles."""
        run, lead_in = [], np.arange(0, degrees[0], 2.0)
        for angle in (*lead_in, *degrees):
            self.set_to(math.radians(angle))
            run.append(self.wheels[2].outermost(1).real)
        return np.unwrap(run, period=self.wheels[2].pitch)[len(lead_in) :]


def outer_sizes(design):
    """The sizes for an `OuterRun`, from a design's parameters."""
    keys = "ground arm crank coupler rocker rocker_bend drag_offset drag_crank drag_coupler drag_follower drag_phase"
    return {key: design[key] for key in keys.split()} | {
        "sign": 1 if design["drag_branch"] == "plus" else -1,
        "m": complex(design["ground"] - design["support_offset_x"], design["support_offset_y"]),
        "q": complex(design["ground"] + design["drive_offset_x"], -design["drive_offset_y"]),
    }
