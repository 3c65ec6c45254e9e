"""Each rule of assembly, against a machine that is broken in just that way."""

import math
import re
from dataclasses import replace

import pytest

import linkcad
from linkcad.analysis.interference.collisions import sweep
from linkcad.detailing.finishing import finish_assembly
from linkcad.geometry.part.dimensions import Distance, Length
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import PartCategory
from linkcad.geometry.planar.outline import circle
from linkcad.model.joints import FaceContact
from linkcad.starters import template_paths
from tests.support.designs import finished_machine
from tests.support.reading import example, rows, step_instances

RULES = {
    "fits",
    "stops",
    "order_of_assembly",
    "one_way",
    "ring_lands",
    "lubrication",
    "thin_walls",
    "ordinary_precision",
}


def misses(name, change):
    machine, budgets = finished_machine(name)
    return {
        check.name: check.message
        for check in finish_assembly(change(machine), budgets)[1].checks
        if check.status != "ok"
    }


def altered(names, change):
    def alter(machine):
        parts = {name: change(machine.assembly.parts[name]) for name in names.split()}
        return replace(machine, assembly=machine.assembly.with_parts(parts))

    return alter


def without(prefix):
    def alter(machine):
        gone = next(each for each in machine.assembly.instances[::-1] if each.name.startswith(prefix))
        kept = tuple(each for each in machine.assembly.instances if each is not gone)
        return replace(machine, assembly=replace(machine.assembly, instances=kept))

    return alter


def at_general_tolerances(part):
    """Step by step, as a sheet that knows of no chain would have it."""
    faces = sorted(
        {
            round(z, 6)
            for each in (*part.slabs, *part.cuts)
            for z in (each.bottom, each.top)
            if getattr(each, "upright", True) and math.isfinite(z)
        }
    )
    return replace(part, lengths=tuple(map(Length, faces, faces[1:])))


def made_apart(part):
    return replace(part, cuts=tuple(replace(cut, together=False) for cut in part.cuts))


def with_clearance(clearance):
    def alter(machine):
        joints = (replace(j, clearance=clearance) if isinstance(j, FaceContact) else j for j in machine.module.joints)
        return replace(machine, module=replace(machine.module, joints=tuple(joints)))

    return alter


def longer(by):
    return lambda screw: replace(
        screw,
        slabs=(screw.slabs[0], replace(screw.slabs[1], top=screw.top + by)),
        lengths=(replace(screw.lengths[0], top=screw.top + by), screw.lengths[1]),
    )


def refitted(old, new):
    return lambda part: replace(part, slabs=tuple(replace(s, fit=new) if s.fit == old else s for s in part.slabs))


def sized(change):
    return lambda part: replace(
        part, dimensions=tuple(change(size) if isinstance(size, Distance) else size for size in part.dimensions)
    )


def loosely_placed_and_close(part):
    close = (
        replace(cut, outline=circle(cut.diameter - 1.6, cut.centre)) if cut.fit == "H13" else cut for cut in part.cuts
    )
    return replace(part, cuts=tuple(replace(cut, free=True) for cut in close))


def flush_housing_screws(machine):
    for screw in {each.part.name: each for each in machine.assembly.instances if each.heights[1] < 0}.values():
        if screw.name.startswith("screw"):
            machine = altered(screw.part.name, longer(-screw.heights[1]))(machine)
    return machine


BROKEN = {
    "a shaft between two frames": (
        "conveyor-three-position",
        altered("support_shaft", at_general_tolerances),
        "fits",
        "end play of .*support_shaft",
    ),
    "a hub under its ring": ("geneva", altered("cross", at_general_tolerances), "fits", "end play of cross"),
    "a bar under its cover": ("cam", altered("follower", at_general_tolerances), "fits", "end play of follower"),
    "a bar between its walls": (
        "cam",
        altered("follower", sized(lambda size: replace(size, fit=size.fit and "k6"))),
        "fits",
        "follower in guide",
    ),
    "a link on two shafts": (
        "fourbar-function",
        altered(
            "base cover spacer",
            lambda part: replace(
                part,
                lengths=(
                    Length(part.slabs[len(part.slabs) // 2].bottom, part.slabs[len(part.slabs) // 2].top, (0.4, -0.4)),
                ),
            ),
        ),
        "fits",
        "end play of .*coupler",
    ),
    "a gap between two shafts' parts": (
        "geneva-cam",
        altered("cam", lambda part: replace(part, lengths=(Length(0, part.top, (1.5, -1.5)),))),
        "fits",
        "gap between driver and cam",
    ),
    "two dowels": ("geneva-cam", altered("cam base", made_apart), "fits", "cam and base for dowel"),
    "four spacers": ("gear-lever", altered("ring base cover", made_apart), "fits", "for spacer"),
    "screws in close holes at general tolerances": (
        "geneva-cam",
        altered("base cross_housing", loosely_placed_and_close),
        "fits",
        "cross_housing and base for screw",
    ),
    "a screw flush under the cam": (
        "geneva-cam",
        flush_housing_screws,
        "fits",
        "gap between cam and screw",
    ),
    "the lock": ("geneva", with_clearance(0.05), "fits", "gap of the lock"),
    "the hand-over": ("geneva", with_clearance(0.25), "fits", "hand-over"),
    "backlash": ("gear-lever", with_clearance(0.04), "fits", "backlash"),
    "a hub with no ring": ("geneva", without("retaining_ring"), "stops", "cross"),
    "a stud with no nut": ("geneva", without("nut"), "stops", "pin_roller_stud"),
    "a post in H7/p6": ("cam", altered("spring_post", refitted("s6", "p6")), "stops", "spring_post"),
    "collars in place of rings": (
        "fourbar",
        altered("retaining_ring_8", lambda ring: replace(ring, sort=PartCategory.ORDINARY)),
        "order_of_assembly",
        "crank_pin",
    ),
    "a pin with no oil hole": (
        "gear-lever",
        altered("pin", lambda pin: replace(pin, cuts=())),
        "lubrication",
        "pin in block",
    ),
    "a guide with no oil hole": (
        "cam",
        altered("guide_cover", lambda part: replace(part, cuts=tuple(cut for cut in part.cuts if not cut.name))),
        "lubrication",
        "follower in guide",
    ),
    "a hole near an edge": (
        "geneva",
        altered("cross", lambda part: replace(part, cuts=(*part.cuts, Cut(circle(4, 80 + 9.025j))))),
        "thin_walls",
        "cross has a wall of 1 mm",
    ),
    "a deep pocket": (
        "geneva",
        altered("cross", lambda part: replace(part, cuts=(*part.cuts, Cut(circle(4, 30), bottom=1)))),
        "thin_walls",
        "cross has a floor of 1 mm",
    ),
    "a thin sleeve": (
        "gear-lever",
        altered(
            "lower_sleeve", lambda part: replace(part, slabs=(Slab(circle(part.cuts[0].diameter + 2), 0, part.top),))
        ),
        "thin_walls",
        "lower_sleeve has a wall of 1 mm",
    ),
    "±0.01 on 120": (
        "geneva",
        altered("cross", sized(lambda size: replace(size, tolerance=0.01) if size.role else size)),
        "ordinary_precision",
        "cross 120",
    ),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_machine_fails_its_rule(fault):
    name, change, rule, words = BROKEN[fault]
    assert re.search(words, misses(name, change).get(rule, ""))


@pytest.mark.parametrize("name", sorted({name for name, *_ in BROKEN.values()}))
def test_the_machines_were_sound_before(name):
    machine, budgets = finished_machine(name)
    assert {check.name for check in finish_assembly(machine, budgets)[1].checks if check.status == "ok"} >= RULES


def test_a_machine_with_no_order_of_assembly_is_refused(monkeypatch):
    """A ring that is wider than the slot could not pass it, as the link is lowered over the block."""
    from linkcad.kinds.gear_lever import parts, sizes

    for owner in (parts, sizes):
        monkeypatch.setattr(owner, "block_size", lambda pin: pin.bushing_diameter + 1)
    monkeypatch.setattr("linkcad.sizing.advice.Adviser.suggestion", lambda *_: {})
    with pytest.raises(linkcad.DesignError, match=r"no order in which .* slotted_link"):
        linkcad.solve(example("gear-lever"))


def test_mounting_screws_and_the_room_for_their_key_are_swept():
    assembly = finished_machine("geneva")[0].assembly
    heads = [each for each in assembly.instances if each.name.startswith("screw") and each.heights[1] > 0]
    assert sorted((each.place.at for each in heads), key=str) == sorted(
        (cut.centre for cut in assembly.parts["base"].cuts if cut.mounting), key=str
    )
    assert [room.place.at for room in assembly.rooms] == [each.place.at for each in heads]

    def hit_at(point):
        moved = {
            each.name: replace(each, place=replace(each.place, at=point)) for each in (heads[0], assembly.rooms[0])
        }
        instances = tuple(moved.get(each.name, each) for each in assembly.instances)
        found = sweep(replace(assembly, instances=instances, rooms=(moved["room_for_key_1"],)))
        return {frozenset((hit.first, hit.second)) for hit in found.collisions if "base" not in (hit.first, hit.second)}

    # The driver's arm swings low, and strikes a head. The cross passes high over one, but in the key's way.
    assert {"driver", heads[0].name} in hit_at(-62 + 0j)
    assert hit_at(190 + 0j) == {frozenset(("cross", "room_for_key_1"))}


def test_the_order_of_assembly_is_one_that_the_solids_allow(built):
    """Replayed on assembly.step: each part is drawn back the way that it came, past all that was there before it."""
    import cadquery as cq

    directory = built(template_paths()["geneva"]).directory
    waiting, placed = {name: shape for name, (shape, _) in step_instances(directory / "assembly.step").items()}, []
    steps = rows(directory / "assembly_order.csv")
    assert sum(int(step["quantity"]) for step in steps) == len(waiting) - 1
    keys = [shape for name, shape in waiting.items() if name.startswith("key_")]

    def within(shape, reach):
        """The placed parts whose boxes come this near to the shape's."""
        own = shape.BoundingBox().enlarge(reach).wrapped
        return [other for other, box in placed if not own.IsOut(box)]

    def comes_in(shape, step):
        touches = any(shape.distance(other) < 0.3 for other in reversed(within(shape, 0.3)))
        if not touches or step["from"] == "side" or step["part"].startswith("retaining_ring"):
            return touches
        moved = (shape.translate((0, 0, lift if step["from"] == "front" else -lift)) for lift in (3, 12))
        # A gearmotor's keyway runs right through, but its envelope has a land at each end, which its key would scrape.
        most = 0.5 * 5 * 2.3 if step["part"] == "gearmotor" else 0.01
        return all(
            each.intersect(other).Volume() < (most if other in keys else 0.01)
            for each in moved
            for other in within(each, -0.01)
        )

    def put(*shapes):
        placed.extend((shape, shape.BoundingBox().wrapped) for shape in shapes)

    put(waiting.pop("base"))
    bench = []
    for step in steps:
        for _ in range(int(step["quantity"])):
            names = [name for name in waiting if step["part"] in (name, name.rpartition("_")[0])]
            if step["sub_assembly"]:
                bench.append(waiting.pop(names[0]))
                continue
            free = (name for name in names if comes_in(cq.Compound.makeCompound([waiting[name], *bench]), step))
            name = next(free, None)
            assert name, step
            assert bool(bench) == (step["assembled"] == "true")
            put(waiting.pop(name), *bench)
            bench = []
