"""Ordinary specs of each kind, over a tenfold range of size."""

import numpy as np
import pytest

import linkcad
from linkcad.standards.chains import CHAINS

SMOOTH = ["cycloidal", "3-4-5", "4-5-6-7", "modified-sine", "modified-trapezoid"]


def pick(random, options):
    return options[random.integers(len(options))]


def conveyor(random, size):
    chain = pick(
        random, [name for name in CHAINS if 6 <= size * 76 / CHAINS[name].pitch <= 20 and CHAINS[name].pitch > 9]
    )
    step = round(size * 76 / CHAINS[chain].pitch) * CHAINS[chain].pitch
    return dict(
        chain=chain,
        step=step,
        method=pick(random, ["optimize", "three-position"]),
        load_mass=5 * size,
        speed=40 / size**0.5,
    )


def sprocket(random, size):
    return dict(chain=pick(random, list(CHAINS)), teeth=round(11 * size))


def geneva(random, size):
    variant = pick(random, [{}, {"internal": True}, {"law": pick(random, SMOOTH)}])
    return dict(
        slots=pick(random, [3, 4, 4, 5, 6, 6, 8, 10, 12, 16]),
        center_distance=90 * size,
        speed=random.uniform(10, 60) / size**0.5,
        **variant,
    )


def cam(random, size):
    follower, rise, fall = pick(random, ["sliding", "swinging", "flat"]), *random.integers(70, 150, 2).tolist()
    lift = random.uniform(8, 22) if follower == "swinging" else 6 * size
    laws = [*SMOOTH, "harmonic", "cubic"]
    segments = [
        dict(law=pick(random, laws), angle=rise, lift=lift),
        dict(law=pick(random, laws), angle=fall, lift=-lift),
        dict(law="dwell", angle=360 - rise - fall),
    ]
    style = "disc" if follower == "flat" else pick(random, ["disc", "groove"])
    return dict(
        follower=follower,
        style=style,
        segment=segments,
        speed=random.uniform(20, 200),
        **{"arm_length": 60 * size} if follower == "swinging" else {},
    )


def fourbar(random, size):
    return pick(
        random,
        [
            dict(zip(("ground", "crank", "coupler", "rocker"), random.uniform(40, 110, 4) * size, strict=True)),
            dict(
                task="law",
                swing=random.uniform(16, 40),
                rocker=110 * size,
                method=pick(random, ["optimize", "interpolation"]),
            ),
            dict(task="time-ratio", swing=random.uniform(25, 70), time_ratio=random.uniform(1, 1.4), rocker=80 * size),
            dict(
                task="family",
                square_at=pick(random, [30, 90, "folded", "stretched"]),
                ground=150 * size,
                crank=18 * size,
                coupler=random.uniform(70, 115) * size,
            ),
        ],
    )


def gear_lever(random, size):
    teeth = int(random.integers(18, 33))
    return dict(
        stops=int(random.integers(3, 9)),
        pin_ratio=random.uniform(1, 1.4),
        planet_teeth=teeth,
        inertia=0.002 * size**3,
        module=pick(random, [None, round(1.5 * size)]),
    )


@pytest.mark.parametrize(
    ("draw", "count"), [(conveyor, 10), (sprocket, 40), (geneva, 40), (cam, 30), (fourbar, 40), (gear_lever, 20)]
)
def test_a_design_or_a_refusal_with_a_cause(draw, count):
    random, refusals = np.random.default_rng(6), []
    for _ in range(count):
        keys = {name: value for name, value in draw(random, 10 ** random.uniform(0, 1)).items() if value is not None}
        try:
            design = linkcad.solve({"kind": draw.__name__.replace("_", "-"), **keys})
        except linkcad.LinkcadError as error:
            assert len(str(error)) > 40
            refusals.append((keys, str(error)))
        else:
            assert "failed" not in {check.status for check in design.checks}
            assert all(np.isfinite(column.values).all() for column in design.solution.motion)
            assert design.to_json()
    assert len(refusals) <= count // 10, "\n".join(map(str, refusals))
