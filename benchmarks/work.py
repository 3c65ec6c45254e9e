"""Time one piece of work after its imports and a warm-up, and print the least of several runs in seconds.

Usage: python benchmarks/work.py NAME. Names that start with peer_ need the peers' environment.
"""

import math
import sys
import time
from collections.abc import Callable
from itertools import count

Work = Callable[[], object]
POSES = 1_000_000


def sprocket(teeth: int) -> Work:
    import linkcad
    import linkcad.solids.parts

    # Each run has another chain width, so that no run reuses the one before.
    widths = (7.75 + n / 100 for n in count())

    def work() -> object:
        chain = {"pitch": 12.7, "roller_diameter": 7.92, "inner_width": next(widths)}
        return linkcad.solve({"kind": "sprocket", "chain": chain, "teeth": teeth, "bore": 15}).solid("sprocket")

    return work


def peer_sprocket() -> Work:
    from bd_warehouse.sprocket import Sprocket

    return lambda: Sprocket(40, chain_pitch=12.7, roller_diameter=7.92, thickness=7.2, bore_diameter=15)


def gear() -> Work:
    import cadquery

    import linkcad

    linkcad.plugin.register()
    return lambda: cadquery.Workplane().spur_gear(2, 40, 20)


def peer_gear() -> Work:
    from bd_warehouse.gear import SpurGear

    return lambda: SpurGear(module=2, tooth_count=40, pressure_angle=20, thickness=20)


def poses() -> Work:
    import numpy as np

    from linkcad.kinematics import fourbar_positions

    angles = np.linspace(0, 360, POSES)
    return lambda: fourbar_positions(ground=100, crank=40, coupler=120, rocker=80, angle=angles)


def peer_poses() -> Work:
    from pylinkage.mechanism import fourbar

    linkage = fourbar(crank=40, coupler=120, rocker=80, ground=100, omega=math.tau / POSES)
    return lambda: linkage.step_fast(POSES)


if __name__ == "__main__":
    name, *numbers = sys.argv[1:]
    work, times = globals()[name](*map(int, numbers)), list[float]()
    while len(times) < 5 or sum(times) < 4:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(min(times[1:]))
