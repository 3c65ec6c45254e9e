import math
from dataclasses import replace

import numpy as np
import pytest

import linkcad
from linkcad.analysis.interference.collisions import sweep
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part, Slab
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Outline, circle, rectangle
from linkcad.model.assembly import AssemblyBuilder, Instance
from linkcad.solids.parts import part_solid
from tests.support.clearance import gap_in_plane, nearest_carrier
from tests.support.designs import solve_template
from tests.support.locations import location
from tests.support.reading import MACHINED, common_volume, example
from tests.support.tiers import ONE_OF_EACH_KIND, tiered


def blade_and_post(post, at, z=0):
    layout = AssemblyBuilder()
    layout.add(Part("blade", (Slab(rectangle(-0.1j, 500 + 0.1j), 0, 5),)), Place("rotor"))
    layout.add(Part("post", (Slab(post, 0, 5),)), Place(at=at, z=z))
    return sweep(layout.close(lambda angle: {"rotor": (0, angle)}))


@pytest.mark.parametrize("post", [circle(0.3), rectangle(-0.15 - 0.15j, 0.15 + 0.15j)], ids=["round", "square"])
def test_a_brief_collision_between_samples(post):
    """The parts touch for 0.06°, and the samples are 0.5° apart."""
    [hit] = blade_and_post(post, 490 * np.exp(1j * math.radians(123.27))).collisions
    assert math.degrees(hit.angle) == pytest.approx(123.27, abs=0.05)


def test_the_least_clearance_with_its_pair_and_angle():
    found = blade_and_post(rectangle(-2 - 2j, 2 + 2j), 505j)
    assert not found.collisions
    assert {found.closest.first, found.closest.second} == {"blade", "post"}
    assert (found.closest.distance, math.degrees(found.closest.angle)) == (
        pytest.approx(3, abs=0.01),
        pytest.approx(90, abs=0.2),
    )
    assert blade_and_post(circle(10), 250, z=5) == type(found)((), None)


@pytest.mark.parametrize(
    "name",
    tiered(
        [name for name in MACHINED if not name.startswith(("sprocket", "conveyor-three", "machine"))],
        quick=[*ONE_OF_EACH_KIND, "conveyor"],
    ),
)
def test_the_kernel_agrees_about_a_planted_post_and_the_least_clearance(name):
    assembly = solve_template(name).layout

    def solids(assembly, encounter):
        placed = {instance.name: instance for instance in (*assembly.at(encounter.angle), *assembly.rooms)}
        return [
            part_solid(placed[name].part).moved(location(placed[name].place))
            for name in (encounter.first, encounter.second)
        ]

    closest = sweep(assembly).closest
    first, second = solids(assembly, closest)
    if closest.first == "slat_1":
        first = nearest_carrier(assembly, closest.angle, second)
    assert gap_in_plane(assembly, closest, first, second) == pytest.approx(closest.distance, abs=0.05)
    assert common_volume(first, second) < 1e-3

    victim = next(
        i
        for i in assembly.at(np.mean(assembly.input_range))
        if i.part.plate and i.name in {m.name for m in assembly.instances if m.place.body != "frame"}
    )
    points = victim.part.blank.points()
    spot = Place(at=complex(victim.place.points(points[np.abs(points).argmax()])), z=-200)
    planted = replace(
        assembly, instances=(*assembly.instances, Instance("post", Part("post", (Slab(circle(4), 0, 900),)), spot))
    )
    [hit] = [hit for hit in sweep(planted).collisions if {hit.first, hit.second} == {"post", victim.name}]
    first, second = solids(planted, hit)
    assert common_volume(first, second) > 0


def slider_in_a_turning_slot(stroke, hole):
    """A block 10 long starts in the middle of the hole, and may touch its plate by design."""
    layout = AssemblyBuilder()
    layout.add(Part("plate", (Slab(circle(200), 0, 5),), (Cut(hole),)), Place("plate"))
    layout.add(Part("block", (Slab(rectangle(-5 - 5j, 5 + 5j), 0, 5),)), Place("block"))
    layout.contact("plate", "block")

    def poses(angle):
        return {"plate": (0, angle), "block": ((40 + stroke * np.sin(angle / 2) ** 2) * np.exp(1j * angle), angle)}

    return sweep(layout.close(poses)).collisions


def test_a_slider_may_reach_the_end_of_its_slot_but_no_farther():
    slot = rectangle(20 - 5j, 60 + 5j)
    assert not slider_in_a_turning_slot(15, slot)
    [hit] = slider_in_a_turning_slot(15.1, slot)
    assert math.degrees(hit.angle) == pytest.approx(180, abs=10)


def test_a_slider_meets_a_nose_that_it_passes_on_its_way():
    corners = 20 - 5j, 80 - 5j, 80 + 5j, 53 + 5j, 52 + 4.5j, 51 + 5j, 20 + 5j
    assert slider_in_a_turning_slot(30, Outline(corners, (0.0,) * len(corners)))


def test_a_part_that_lies_wholly_inside_another_collides():
    layout = AssemblyBuilder()
    layout.add(Part("plate", (Slab(rectangle(-50 - 50j, 50 + 50j), 0, 5),)), Place("rotor"))
    layout.add(Part("post", (Slab(circle(6), 0, 5),)), Place(at=20))
    layout.contact("plate", "post")
    assert sweep(layout.close(lambda angle: {"rotor": (0, angle)})).collisions


def test_a_post_in_the_chain_is_found():
    assembly = linkcad.solve(example("conveyor")).layout
    spot = Place(at=complex(assembly.flexible[0].path(np.zeros(1))[0, -30]))
    planted = replace(
        assembly, instances=(*assembly.instances, Instance("post", Part("post", (Slab(circle(4), 0, 300),)), spot))
    )
    assert ("chain_1", "post") in [(hit.first, hit.second) for hit in sweep(planted).collisions]


@pytest.mark.slow
def test_a_collision_stops_the_build_unless_it_is_forced(command, tmp_path):
    arguments = (
        example("cam"),
        "--set=follower=swinging",
        "--set=arm_length=70",
        "--set=pivot_distance=60",
        "--set=bore=20",
    )
    status, _, errors = command("build", *arguments, "--only=tables")
    assert (status, list(tmp_path.iterdir())) == (3, [])
    assert "cam and arm_shaft collide at" in errors
    status, printed, _ = command("solve", *arguments, "--json")
    assert status == 3
    assert '"status": "failed"' in printed
    status, _, errors = command("build", *arguments, "--only=tables", "--force")
    assert status == 0
    assert "warning: cam and arm_shaft collide" in errors
    assert command("build", *arguments, "--only=tables")[0] == 3
