"""Printed and laser-cut parts, measured in their written files."""

import json
import math
import tomllib
import zipfile
from collections import Counter
from dataclasses import replace
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.checks import Misfit
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.layers import layer_pins
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle
from linkcad.starters import template_paths
from tests.support.designs import rigid_checks, solve_template
from tests.support.geneva import assert_held_and_free
from tests.support.reading import case, contours, rows, snapshot, step_solids, values
from tests.support.tiers import tiered

KINDS = [
    "cam",
    "cam-flat",
    "cam-groove",
    "fourbar-function",
    "fourbar-law",
    "gear-lever",
    "geneva-internal",
    "sprocket",
]


def made(template, process, **more):
    keys = tomllib.loads(template_paths()[template].read_text("utf-8"))
    plain = {key: value for key, value in keys.items() if key not in ("rollers", "bushes")}
    return plain | {"scope": "parts", "process": process} | more


def statuses(design):
    return {check.name: check.status for check in rigid_checks(design) if check.status != "ok"}


def facets(path):
    records = np.frombuffer(path.read_bytes()[84:], [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")])
    assert len(records) == int.from_bytes(path.read_bytes()[80:84], "little")
    return records["corners"].astype(float)


def volume(corners):
    return np.linalg.det(corners).sum() / 6


def assert_watertight(corners):
    """Each edge is run once in each direction."""
    edges = Counter((tuple(facet[n - 1]), tuple(facet[n])) for facet in corners.tolist() for n in range(3))
    assert all(count == 1 and edges[edge[::-1]] == 1 for edge, count in edges.items())


def sliced(corners, z):
    """As a slicer does it."""
    lines = []
    for facet in corners[(corners[:, :, 2].min(axis=1) < z) & (corners[:, :, 2].max(axis=1) > z)]:
        edges = (sorted([tuple(facet[n - 1]), tuple(facet[n])], key=lambda p: p[2]) for n in range(3))
        lines.append(
            [np.add(a, np.subtract(b, a) * (z - a[2]) / (b[2] - a[2]))[:2] for a, b in edges if a[2] < z < b[2]]
        )
    return shapely.build_area(shapely.multilinestrings(np.round(lines, 7)))


def left_by_the_beam(path, kerf):
    """Contours nest, and the beam takes half its width from each side of them."""
    return reduce(shapely.symmetric_difference, contours(path, sag=5e-4)).buffer(-kerf / 2, join_style="mitre")


@pytest.mark.parametrize(
    "spec", [template_paths()["geneva-printed"], case("geneva-printed")], ids=["template", "small"]
)
def test_the_printed_cross_is_held_and_free(tmp_path, spec):
    build = linkcad.build(spec, tmp_path, only="mesh,tables")
    found, driver = values(tmp_path), facets(tmp_path / "mesh/driver.stl")
    assert build.design.parts == ("cross", "driver")
    pin, sector = sorted(shapely.get_parts(sliced(driver, driver[:, :, 2].max() - 1)), key=lambda shape: shape.area)
    assert pin.area == pytest.approx(math.pi / 4 * found["pin_diameter"] ** 2, rel=0.005)
    cross = sliced(facets(tmp_path / "mesh/cross.stl"), 1)
    assert_held_and_free(tmp_path, lambda _: pin.centroid.x, most_play=20, planes=(cross, cross, sector))


@pytest.mark.parametrize("spec", [template_paths()["geneva-laser"], case("geneva-laser")], ids=["template", "small"])
def test_the_laser_cut_cross_is_held_and_free(tmp_path, spec):
    linkcad.build(spec, tmp_path, only="cut,tables")
    found, layers = values(tmp_path), [row for row in rows(tmp_path / "layers.csv") if row["part"] == "driver"]
    cross, plate, sector = (
        left_by_the_beam(tmp_path / name, 0.2) for name in ("cut/cross.dxf", layers[0]["file"], layers[-1]["file"])
    )
    hole = max(map(shapely.Polygon, plate.interiors), key=lambda hole: hole.centroid.x)
    assert hole.area == pytest.approx(math.pi / 4 * found["pin_diameter"] ** 2, rel=0.002)
    assert_held_and_free(tmp_path, lambda _: hole.centroid.x, most_play=10, planes=(cross, cross, sector))


def test_the_public_designs_keep_their_sizes_and_are_told_what_their_clearances_need():
    printed, cut = linkcad.solve(case("geneva-printed")), linkcad.solve(case("geneva-laser"))
    assert (printed["crank_radius"], cut["crank_radius"]) == pytest.approx((18.163, 31.755), abs=0.001)
    assert (printed["slot_width"], cut["slot_width"], cut["sheet_thickness"]) == (5.25, 4.1, 4)
    assert statuses(printed) == statuses(cut) == {"slot_clearance": "warning", "lock_clearance": "warning"}
    # A slot 0.2 narrow, a pin 0.2 thick, and 0.005 to run.
    assert next(check.limit for check in printed.checks if check.name == "slot_clearance") == 0.41
    for name in ("geneva-printed", "geneva-laser"):
        assert not statuses(solve_template(name))


@pytest.mark.parametrize("name", tiered(KINDS, quick=["cam", "fourbar-law", "geneva-internal", "sprocket"]))
def test_every_printed_part_is_watertight_and_needs_no_support(tmp_path, name):
    design = linkcad.build(made(name, "printed"), tmp_path, only="mesh,step,tables").design
    assert set(statuses(design)) <= {"min_transmission_angle", "input_range"}
    assert all(float(row["least"]) >= float(row["needed"]) for row in rows(tmp_path / "fits.csv"))
    for path in (tmp_path / "parts").iterdir():
        corners = facets(tmp_path / f"mesh/{path.stem}.stl")
        assert_watertight(corners)
        assert volume(corners) == pytest.approx(step_solids(path)[0].Volume(), rel=0.002)
        facing_down = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] < -1e-3
        assert corners[:, :, 2].min() == corners[facing_down][:, :, 2].max() == 0, path.stem


def test_an_overhang_is_named():
    design = linkcad.solve({"kind": "sprocket", "chain": "08B-2", "teeth": 17, "process": "printed"})
    assert statuses(design) == {"supports": "warning"}


def test_the_3mf_holds_each_part_as_often_as_it_is_needed(tmp_path):
    build = linkcad.build(made("fourbar", "printed", name='a <b> & "c"'), tmp_path, only="mesh")
    with zipfile.ZipFile(tmp_path / "mesh/all_parts.3mf") as archive:
        target = ElementTree.fromstring(archive.read("_rels/.rels"))[0].get("Target")
        model = ElementTree.fromstring(archive.read(target[1:]))
    assert (model.get("unit"), model.find("{*}metadata").text) == ("millimeter", 'a <b> & "c"')
    objects, boxes, counts = {each.get("id"): each for each in model.iterfind(".//{*}object")}, [], Counter()
    for item in model.iterfind(".//{*}item"):
        mesh = objects[item.get("objectid")]
        points = np.array([[float(each.get(axis)) for axis in "xyz"] for each in mesh.iterfind(".//{*}vertex")])
        corners = points[[[int(each.get(f"v{n}")) for n in "123"] for each in mesh.iterfind(".//{*}triangle")]]
        assert_watertight(corners)
        assert volume(corners) == pytest.approx(build.design.layout.parts[mesh.get("name")].volume, rel=0.005)
        boxes.append(shapely.multipoints(points[:, :2] + np.array(item.get("transform").split()[9:11], float)).envelope)
        counts[mesh.get("name")] += 1
    assert counts == {"crank": 1, "coupler": 1, "rocker": 1, "washer": 2, "pin_cap": 2}
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))


@pytest.mark.slow
def test_meshes_are_usual_for_printed_parts_only_and_a_manifest_rebuilds_them(tmp_path):
    sprocket = {"kind": "sprocket", "chain": "08B", "teeth": 12}
    assert not any(name.startswith("mesh") for name in linkcad.build(sprocket, tmp_path / "steel").written)
    linkcad.build(sprocket, tmp_path / "steel", only="mesh")
    assert_watertight(facets(tmp_path / "steel/mesh/sprocket.stl"))
    spec = {"kind": "geneva", "slots": 4, "center_distance": 50, "scope": "parts", "process": "3D printed"}
    assert "mesh/driver.stl" in linkcad.build(spec, tmp_path / "first").written
    stored = json.loads((tmp_path / "first/manifest.json").read_text("utf-8"))["spec"]
    assert (stored["material"], stored["slot_clearance"]) == ("PLA", 0.5)
    linkcad.build(tmp_path / "first", tmp_path / "second")
    assert snapshot(tmp_path / "first") == snapshot(tmp_path / "second")


@pytest.mark.parametrize("name", tiered(KINDS, quick=["cam", "fourbar-law", "geneva-internal", "sprocket"]))
def test_the_layers_that_the_beam_leaves_make_up_each_part(tmp_path, name):
    design = linkcad.build(made(name, "laser", sheet_thickness=5, kerf=0.3), tmp_path, only="cut,step,tables").design
    assert set(statuses(design)) <= {"min_transmission_angle", "input_range"}
    layers, pieces = rows(tmp_path / "layers.csv"), []
    shapes = {file: left_by_the_beam(tmp_path / file, 0.3) for file in {row["file"] for row in layers}}
    for path in (tmp_path / "parts").iterdir():
        own = [row for row in layers if row["part"] == path.stem]
        assert {float(row["z_to"]) - float(row["z_from"]) for row in own} == {5}
        stack = [shapes[row["file"]] for row in own]
        assert 5 * sum(shape.area for shape in stack) == pytest.approx(step_solids(path)[0].Volume(), rel=0.001)
        pieces += [piece.area for row in own for piece in shapely.get_parts(shapes[row["file"]])] * int(
            own[0]["quantity"]
        )
        # Each piece shares two small holes with a layer next to it.
        holes = [
            [[ring for ring in piece.interiors if ring.length < 10] for piece in shapely.get_parts(shape)]
            for shape in stack
        ]
        for n, layer in enumerate(holes if len(holes) > 1 else ()):
            beside = [
                ring for other in (holes[max(n - 1, 0) : n] + holes[n + 1 : n + 2]) for piece in other for ring in piece
            ]
            for piece in layer:
                assert sum(any(ring.centroid.distance(each.centroid) < 0.001 for each in beside) for ring in piece) >= 2
    laid_out = shapely.get_parts(left_by_the_beam(tmp_path / "cut/all_pieces.dxf", 0.3))
    assert sorted(piece.area for piece in laid_out) == pytest.approx(sorted(pieces), rel=1e-4)
    assert not any(contours(path, "POCKET") for path in (tmp_path / "cut").iterdir())


def test_the_kerf_moves_the_cut_files_alone(tmp_path):
    for kerf in (0, 0.4):
        linkcad.build(linkcad.load(case("geneva-laser"), {"kerf": kerf}), tmp_path / str(kerf), only="cut,step")
    exact, wide = (contours(tmp_path / f"{kerf}/cut/driver.dxf") for kerf in (0, 0.4))
    assert np.subtract(wide[0].bounds, exact[0].bounds) == pytest.approx([-0.2, -0.2, 0.2, 0.2], abs=0.002)
    assert np.subtract(wide[-1].bounds, exact[-1].bounds) == pytest.approx([0.2, 0.2, -0.2, -0.2], abs=0.002)
    assert (tmp_path / "0/parts/driver.step").read_bytes() == (tmp_path / "0.4/parts/driver.step").read_bytes()


def test_a_piece_too_small_to_pin_and_a_step_of_half_a_sheet_are_misfits():
    process = linkcad.load(case("geneva-laser")).making
    part = Part("wheel", (Slab(circle(40), 0, 4), Slab(circle(6), 4, 8)), process=process)
    with pytest.raises(Misfit, match="too small for the two pins"):
        layer_pins(part)
    with pytest.raises(Misfit, match="no whole number of sheets"):
        layer_pins(replace(part, slabs=(Slab(circle(40), 0, 6),)))


def test_a_printed_pin_has_half_the_strength_of_its_material():
    design = linkcad.solve(
        linkcad.load(template_paths()["geneva-printed"], {"load_torque": 0.3, "pin_diameter": 6, "thickness": 6})
    )
    check = next(check for check in design.checks if check.name == "pin_roller_stud_stress")
    assert check.limit == pytest.approx(35 / 2 / 3)
    # 0.3 N·m on a lever of 30 mm, 2 + 3 mm above the driver's plate.
    assert check.value == pytest.approx(10 * 5 / (math.pi * 6**3 / 32), rel=0.02)


def test_a_steel_rod_presses_harder_on_plastic_than_a_plastic_pin():
    def stress(process):
        keys = {
            "process": process,
            "material": "PLA",
            "load_torque": 0.3,
            "pin_diameter": 6,
            "thickness": 8,
            "speed": 1,
        }
        design = linkcad.solve(linkcad.load(template_paths()["geneva-printed"], keys), force=True)
        return next(check.value for check in design.checks if check.name == "slot_contact_stress")

    assert stress("printed") == pytest.approx(0.418 * math.sqrt(10 * 3500 / (8 * 3)), rel=0.01)
    assert stress("laser") / stress("printed") == pytest.approx(math.sqrt(2 * 210 / 213.5), rel=0.005)


def test_plastic_bears_less_than_bronze_and_thin_walls_are_named():
    design = linkcad.solve(made("fourbar", "printed", material="PETG"))
    assert next(check.limit for check in design.checks if check.name == "bushing_pressure") == pytest.approx(5.3)
    thin = linkcad.solve(
        linkcad.load(template_paths()["geneva-printed"], {"slot_clearance": 1.2, "lock_clearance": 0.9})
    )
    assert statuses(thin) == {"thin_walls": "warning"}


def test_a_material_of_ones_own(tmp_path):
    own = {"name": "=Resin", "density": "1.1 g/cm3", "modulus": "2 GPa", "yield_strength": 30}
    design = linkcad.build(
        linkcad.load(case("geneva-printed"), {"material": own}), tmp_path, only="tables,drawings"
    ).design
    pla = linkcad.solve(case("geneva-printed"))
    assert design["total_mass"] / pla["total_mass"] == pytest.approx(1100 / 1240, rel=1e-3)
    assert rows(tmp_path / "bom.csv")[0]["material"] == "'=Resin"
    assert linkcad.solve(tmp_path).to_json() == design.to_json()


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("geneva", {"process": "laser"}, 'Set scope = "parts"'),
        ("geneva", {"kerf": 0.2}, "kerf: not used"),
        ("geneva", {"material": "plywood"}, "shafts"),
        ("geneva", {"material": {"density": 1000}}, "modulus: missing"),
        ("geneva-printed", {"material": "acrylic"}, "sold as sheet"),
        ("geneva-printed", {"law": "cycloidal"}, "slider"),
        ("geneva-printed", {"tolerance_budget": 0.1}, "own tolerances"),
        ("geneva-laser", {"thickness": 6}, r"(?s)whole number of sheets of 4.*Try: --set thickness="),
        ("conveyor", {"scope": "parts", "process": "laser"}, "machined seats"),
    ],
)
def test_what_a_process_cannot_make(name, keys, words):
    with pytest.raises(linkcad.SpecError, match=words):
        linkcad.solve(linkcad.load(template_paths()[name], keys))


def test_bought_rollers_are_said_to_be_unused():
    assert statuses(linkcad.solve(made("geneva", "printed", rollers="bought")))["unused_keys"] == "warning"
