"""The files of every template, whatever its kind."""

import hashlib
import json
import math
import re
from dataclasses import replace

import ezdxf
import numpy as np
import pytest

import linkcad
from linkcad.analysis.interference.collisions import sweep
from linkcad.starters import template_paths
from tests.support.clearance import gap_in_plane
from tests.support.designs import made_keys
from tests.support.locations import location
from tests.support.reading import (
    DENSITIES,
    STEEL,
    box_round,
    common_volume,
    contours,
    rows,
    snapshot,
    step_instances,
    step_solids,
)
from tests.support.tiers import ONE_OF_EACH_KIND, tiered

TEMPLATES = template_paths()


# These are read back as working parts too: with a slider, with a shaft in a moving part, and with a pocket.
AS_PARTS = ("fourbar-law", "gear-lever", "geneva-internal")
BUILDS = *TEMPLATES, *(f"{name} parts" for name in AS_PARTS), "sprocket made"
PLANAR = [name for name in BUILDS if not name.startswith("machine")]  # test_machine_files.py reads the others.


@pytest.fixture(params=tiered(BUILDS, quick=(*ONE_OF_EACH_KIND, "sprocket made")), scope="module")
def build(request, built):
    name, _, scope = request.param.partition(" ")
    if scope == "made":
        return built(made_keys(name), "step,cut,tables")
    return built(TEMPLATES[name], "step,cut,tables", scope=scope) if scope else built(TEMPLATES[name])


@pytest.fixture(scope="module")
def instances(build):
    return step_instances(build.directory / "assembly.step")


@pytest.fixture(scope="module")
def solids(build):
    return {path.stem: step_solids(path) for path in (build.directory / "parts").iterdir()}


def test_each_part_is_one_valid_named_solid_of_its_mass(build, solids):
    made = [row for row in rows(build.directory / "bom.csv") if row["material"]]
    blanks = {row["part"] for row in rows(build.directory / "bom.csv") if "a blank" in row["stock"]}
    assert set(solids) == {row["part"] for row in made} | blanks
    assert all(solid.isValid() for name in blanks for solid in solids[name])
    for row in made:
        path = build.directory / f"parts/{row['part']}.step"
        [solid] = solids[row["part"]]
        assert solid.isValid(), row["part"]
        density = DENSITIES.get(row["material"], STEEL)
        assert solid.Volume() * density * 1e-9 == pytest.approx(float(row["mass"]), rel=0.015), row["part"]
        products = re.findall(r"= PRODUCT\(\s*'([^']+)',\s*'(\w+)'", path.read_text())
        assert products == [(row.get("number") or row["part"], row["part"])]
        assert "SI_UNIT(.MILLI.,.METRE.)" in path.read_text()


@pytest.mark.parametrize("build", tiered(PLANAR), indirect=True)
def test_assembly_matches_the_bill(build, instances):
    expected = set()
    for row in rows(build.directory / "bom.csv"):
        count = int(row["quantity"])
        expected |= {row["part"]} if count == 1 else {f"{row['part']}_{n + 1}" for n in range(count)}
    assert set(instances) == expected
    assert all(colour is not None and shape.Volume() > 0 for shape, colour in instances.values())


@pytest.mark.parametrize("build", tiered(PLANAR, quick=["cam", "fourbar", "geneva", "sprocket"]), indirect=True)
def test_no_two_solids_overlap_at_twelve_angles(build, instances):
    assembly = build.design.layout
    low, high = assembly.input_range
    home = {i.name: instances[i.name][0].moved(location(i.place).inverse) for i in assembly.at(assembly.rest_angle)}
    faces = {name: len(shape.Faces()) for name, shape in home.items()}
    corners = {name: box_round(shape) for name, shape in home.items()}
    corners = {
        n: np.array([[x, y, z] for x in (b.xmin, b.xmax) for y in (b.ymin, b.ymax) for z in (b.zmin, b.zmax)])
        for n, b in corners.items()
    }

    def box(instance):
        x, y, z = corners[instance.name].T
        flat, heights = instance.place.points(x + 1j * y), [instance.place.height(each) for each in z]
        return np.array([[f(flat.real), f(flat.imag), f(heights)] for f in (min, max)])

    seen = set()
    for angle in np.linspace(low, high, 12, endpoint=False):
        # The chain changes its shape; test_at_poses_the_assembly and the conveyor's tests have it.
        placed = [i for i in sorted(assembly.at(angle), key=lambda i: i.part.turned) if i.part.name != "chain"]
        lows, highs = np.array([box(i) for i in placed]).swapaxes(0, 1)
        shared = (np.minimum(highs[:, None], highs) - np.maximum(lows[:, None], lows)).min(axis=2)
        for first, second in np.argwhere(np.triu(shared >= 1e-3, 1)):
            a, b = placed[first], placed[second]
            relative = location(a.place).inverse * location(b.place)
            # A round part is the same at any spin, and a pair that has not moved need not be intersected again.
            shift, turn = np.round(relative.toTuple(), 6)
            case = a.part.name, b.part.name, *shift, *((a.place.flipped == b.place.flipped,) if b.part.turned else turn)
            # Two gears take the kernel many seconds. test_gear_lever.py runs their cut files through a whole cycle.
            if min(faces[a.name], faces[b.name]) > 400:
                case = case[:2]
            if case not in seen:
                seen.add(case)
                common = common_volume(home[a.name], home[b.name].moved(relative))
                assert common < 0.01, f"{a.name} and {b.name} at {math.degrees(angle):.0f}°"
    assert seen or len(instances) == 1

    # The least gap between parts off the chain is as wide in assembly.step as the sweep finds it.
    off_chain = tuple(i for i in assembly.instances if i.part.name != "chain" and not i.place.body.startswith("slat"))
    rigid = replace(assembly, instances=off_chain, flexible=(), rooms=())
    if closest := sweep(rigid).closest:
        pair = [
            home[i.name].moved(location(i.place))
            for i in rigid.at(closest.angle)
            if i.name in (closest.first, closest.second)
        ]
        assert gap_in_plane(rigid, closest, *pair) == pytest.approx(closest.distance, abs=0.05)


def test_cut_files_hold_only_closed_contours_in_millimetres(build, solids):
    paths = list(build.directory.glob("cut/*"))
    # A stock sprocket is only bored.
    assert bool(paths) == any(row["material"] for row in rows(build.directory / "bom.csv"))
    for path in paths:
        document = ezdxf.readfile(path)
        assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (4, 1)
        assert not document.audit().has_errors
        owned = bool(build.design.layout.parts.get(path.stem) and build.design.layout.parts[path.stem].owned)
        for entity in (each for each in document.modelspace() if not (owned and each.dxf.layer == "LABEL")):
            assert entity.dxf.layer in ("CUT", "POCKET", *("ENGRAVE", "HUB") * owned)
            assert entity.dxftype() == "CIRCLE" or (entity.dxftype() == "LWPOLYLINE" and entity.closed)
        if build.design["process"] == "laser":  # test_printed_and_laser_cut.py sets its layers against its solids.
            continue
        outer, *holes = contours(path, sag=0.005)
        assert outer.is_valid
        assert all(outer.contains(hole) for hole in holes)
        box = solids[path.stem][0].BoundingBox()
        assert outer.bounds == pytest.approx((box.xmin, box.ymin, box.xmax, box.ymax), abs=0.01)


def test_manifest_has_the_hash_of_every_file(build):
    files = snapshot(build.directory)
    manifest = json.loads(files.pop("manifest.json"))
    files.pop(".linkcad-sheets", None)  # It is no output, and has a seal of its own.
    assert manifest["files"] == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert manifest["version"] == linkcad.__version__


def test_parameters_agree_in_csv_and_json(build):
    stored = json.loads((build.directory / "parameters.json").read_text("utf-8"))["parameters"]
    table = rows(build.directory / "parameters.csv")
    assert [row["name"] for row in table] == list(stored)
    for row in table:
        assert row["value"].lower().removeprefix("'") == str(stored[row["name"]]["value"]).lower()
        assert row["description"] and row["source"]
