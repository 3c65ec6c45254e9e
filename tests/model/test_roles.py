import re

import pytest

from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.bodies import by_body
from linkcad.starters import template_paths
from tests.support.designs import solve_made, solve_template
from tests.support.tiers import tiered

CAM, FOURBAR = {"bore": 25, "speed": 20}, {"crank_bore": 25, "rocker_bore": 30}
RESIZED = {
    "cam": CAM | {"base_radius": 40},
    "cam-flat": CAM,
    "cam-groove": CAM | {"arm_length": 130},
    "cam-press": {"speed": 30},
    "geneva-table": {"center_distance": 180},
    "cam-spare": {"base_radius": 56, "speed": 20},
    "cam-table": CAM,
    "conveyor": {"crank_bore": 20},
    "conveyor-indexer": {"cam_bore": 25},
    "conveyor-published": {"crank_bore": 35},
    "conveyor-three-position": {"shaft_diameter": 25},
    "fourbar": FOURBAR,
    "fourbar-family": FOURBAR,
    "fourbar-function": FOURBAR | {"ground": 260},
    "fourbar-law": {"rocker": 200, "rocker_bore": 25},
    "fourbar-path": FOURBAR,
    "fourbar-poses": FOURBAR,
    "fourbar-time-ratio": FOURBAR | {"rocker": 220},
    "gear-lever": {"module": 3},
    "geneva": {"center_distance": 121},
    "geneva-balanced": {"cross_bore": 25},
    "geneva-cam": {"cross_bore": 25},
    "geneva-internal": {"center_distance": 120},
    "geneva-laser": {"sheet_thickness": 5},
    "geneva-printed": {"center_distance": 80},
    "cam-conjugate": CAM,
    "cam-lever": CAM,
    "indexer": {"center_distance": 125, "turret_bore": 30},
    "linkage-cam": {"speed": 20},
    "linkage-dwell": FOURBAR,
    "linkage-shaper": {"crank_bore": 25},
    "linkage-toggle": {"crank_bore": 20},
    "slider-crank": {"stroke": 160, "crank_bore": 20},
    "slotted-lever": FOURBAR | {"stroke": 260},
    "machine-filler": {"camshaft_diameter": 30},
    "machine-line": {"camshaft_diameter": 25},
    "sprocket": {"teeth": 25, "bore": 30},
}

# A shaft without a shoulder needs a collar for its gearmotor, a longer rail more screws, and a thin camshaft more bearings.
AS_NEEDED = re.compile(r"gearmotor/collar$|/rail/([3-9]|\d\d)/screw$|^main/.*(middle_|sleeve_[4-9])")


def by_role(design):
    return {instance.role: instance for instance in design.layout.instances}


def bodies_by_role(instances):
    return {role: each.place.body for role, each in instances.items() if not AS_NEEDED.search(role)}


@pytest.mark.parametrize("name", tiered(template_paths(), quick=("geneva", "fourbar")))
def test_roles_are_unique_and_outlast_a_change_of_sizes(name):
    design, resized = solve_template(name), solve_template(name, **RESIZED[name])
    before, after = by_role(design), by_role(resized)
    assert len(before) == len({each.label for each in before.values()}) == len(design.layout.instances)
    assert [each.part for each in before.values()] != [each.part for each in after.values()]
    assert bodies_by_role(after) == bodies_by_role(before)
    assert list(resized.places()) == list(design.places())


def test_a_bearing_keeps_its_role_while_its_name_and_label_show_its_size():
    before, after = by_role(solve_made("geneva")), by_role(solve_made("geneva", center_distance=121))
    assert sum(before[role].name != after[role].name for role in before) >= 16
    old, new = before["cross_shaft/front/bearing"], after["cross_shaft/front/bearing"]
    assert (old.name, old.label) == ("bearing_6003_1", "bearing_6003 (cross shaft, front)")
    assert new.label == "bearing_6004 (cross shaft, front)"
    assert (old.place.at, new.place.at) == (120, 121)
    assert new.place.z > after["cross_shaft/rear/bearing"].place.z
    assert after["cross"].label == "cross"


def test_a_role_that_is_given_twice_still_tells_its_instances_apart():
    first, builder = solve_template("geneva").layout.instances[0], AssemblyBuilder()
    for role in ("lid/#/screw", "lid/#/screw", "lid", "lid", ""):
        builder.add(first.part, first.place, role=role)
    assert [each.role for each in builder.close().instances] == [
        "lid/1/screw",
        "lid/2/screw",
        "lid",
        "lid_2",
        "cross_5",
    ]


def test_instances_are_grouped_by_body_with_the_fasteners_apart():
    groups = by_body(solve_made("geneva").layout)
    assert [(each.name, len(each.parts), len(each.fasteners)) for each in groups] == [
        ("frame", 7, 12),
        ("cross", 2, 4),
        ("driver", 3, 5),
    ]
    assert [each.name for each in groups[2].parts] == ["driver", "pin_roller", "driver_shaft"]
    bought = {each.name: {i.part.name for i in each.parts} for each in by_body(solve_template("geneva").layout)}
    assert {"gearmotor", "bearing_UCFL202", "base_pillar"} < bought["frame"]
    assert bought["cross"] == {"cross", "cross_shaft", "locking_bush_20", "output_flange"}


@pytest.mark.slow
def test_the_slats_of_a_chain_are_one_family_and_the_chain_is_flexible():
    layout = solve_template("conveyor").layout
    groups = by_body(layout)
    assert [each.name for each in groups if each.flexible] == ["chain"]
    assert sum(each.family == "slat" for each in groups) == layout.quantity("slat") > 10
    assert sorted(i.name for each in groups for i in each.instances) == sorted(i.name for i in layout.instances)


def test_the_rollers_of_two_pins_keep_the_roles_that_stored_documents_have():
    roles = by_role(solve_made("geneva", center_distance=140, pins=2, rollers="made"))
    assert {"pin_roller_1", "pin_roller_2", "pin_roller_bushing_1", "pin_roller/stud"} <= roles.keys()
