import re

import pytest
import shapely

import linkcad
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.documents import drawings_of, specifications_of
from linkcad.export.drawing.sheets import SheetBuilder, part_names
from linkcad.starters import template_paths
from tests.support.designs import template_keys
from tests.support.limits import assert_every_gap_is_found, general_tolerance, limits_in, printed_limits
from tests.support.rebuilding import assert_rebuilt
from tests.support.sheets import SheetFile, point_of, traces
from tests.support.six_bars import pinned
from tests.support.tiers import ONE_OF_EACH_KIND, tiered

LENGTHS = (
    "center_distance",
    "base_radius",
    "roller_diameter",
    "arm_length",
    "ground",
    "crank",
    "coupler",
    "rocker",
    "module",
)
# Chains come in fixed sizes, and some machines are too small for the smallest bearings at a third.
OTHER_SIZES = {
    "conveyor": [
        {"construction": "made", "working_height": 800, "goods_height": 100, "goods_depth": 40},
        {"run_length": 3500, "working_height": 1100, "environment": "washdown", "frame_material": "AISI 304"},
    ],
    "conveyor-published": [
        {"chain": "06B", "step": 66.675, "slat_pitch": 133.35, "bearings": "seated", "load_mass": 2},
        {"chain": "24B", "step": 381, "slat_pitch": 381, "run_length": 6000, "speed": 15},
    ],
    "conveyor-indexer": [
        {"construction": "made"},
        {"chain": "16B", "step": 254, "slat_pitch": 254, "run_length": 3000},
    ],
    "conveyor-three-position": [
        {"chain": "06B", "step": 57.15, "ground": 171, "arm": 64},
        {"chain": "24B", "step": 381, "ground": 1140, "arm": 430},
    ],
    "sprocket": [{"chain": "05B", "teeth": 13, "bore": 8}, {"chain": "32B", "bore": 60}],
    "geneva-internal": [{"center_distance": 45}, {"center_distance": 270}],
    "geneva-cam": [{"center_distance": 75}, {"center_distance": 600, "speed": 20}],
    "geneva-balanced": [{"center_distance": 90, "inertia": 0.01}, {"center_distance": 600, "speed": 20, "inertia": 10}],
    "geneva-printed": [{"center_distance": 35, "pins": 2}, {"center_distance": 180, "internal": True}],
    "geneva-laser": [{"center_distance": 45}, {"center_distance": 240, "pins": 2}],
    "cam-groove": [{"arm_length": 55}, {"arm_length": 330}],
    "cam-press": [{"load_mass": 1}, {"base_radius": 120}],
    "geneva-table": [{"center_distance": 130}, {"center_distance": 260}],
    "cam-spare": [{"base_radius": 48}, {"base_radius": 150}],
    "cam-conjugate": [{"arm_length": 60}, {"arm_length": 160, "base_radius": 70, "output": "flange"}],
    "indexer": [{"stops": 6, "motion_angle": 120, "center_distance": 90}, {"center_distance": 260, "rollers": "made"}],
    "slider-crank": [{"stroke": 50}, {"stroke": 450, "time_ratio": 1.15}],
    "slotted-lever": [{"stroke": 120}, {"stroke": 600}],
    "linkage-toggle": [{"construction": "made"}, {"pin_diameter": 14, "rocker_bore": 25}],
    "linkage-shaper": [{"construction": "made"}, {"rods": ["link"], "pin_diameter": 8}],
    "linkage-dwell": [{"construction": "made"}, {"pin_diameter": 14, "output_form": "flange"}],
    "linkage-cam": [{"construction": "made"}, {"rods": [], "rotation": "clockwise"}],
    "gear-lever": [{"module": 1, "inertia": 0}, {"module": 6}],
    "machine-filler": [{"speed": 10}, {"speed": 50, "balancer": True}],
}


CHECKED = {}


def resized(name, factor):
    data = template_keys(name)
    if factor == "parts":
        return data | {"scope": "parts", "keyway": name.count("-") == 1 and "process" not in data}
    data = {key: value for key, value in data.items() if key not in ("rollers", "bushes")}
    if name in OTHER_SIZES:
        return data | OTHER_SIZES[name][factor > 1]
    data |= {key: round(data[key] * factor, 1) for key in LENGTHS if key in data}
    if "roller_diameter" in data:
        data["roller_diameter"] = max(6, data["roller_diameter"])
    if "coupler_point" in data:
        data["coupler_point"] = [factor * x for x in data["coupler_point"]]
    if "radius_vectors" in data:
        data["radius_vectors"] = [[angle, factor * radius] for angle, radius in data["radius_vectors"]]
    for key in (key for key in ("poses", "points", "pivot_region") if key in data):
        data[key] = [[factor * x, factor * y, *rest] for x, y, *rest in data[key]]
    for segment in data.get("segment", ()) if data.get("follower") != "swinging" else ():
        segment["lift"] = segment.get("lift", 0) * factor
    return data


def assert_dimensions_are_true(sheet, *, of_part):
    """The text is what the points measure on the true-size view, and it is as short as its tolerance allows."""
    seen = set()
    for each in sheet.dimensions:
        general = general_tolerance(each.number)
        uncounted = re.sub(r"^\d+(×| (?!до )[а-яі]+\.?) ", "", each.text)
        _, upper, lower = next(limits_in(uncounted, None), (0, general, -general))
        has_fit = re.search(r"\d [A-Za-z]+\d+ \(", each.text)
        slack = 0.0501 if not of_part else 0.00051 if each.boxed or has_fit else (upper - lower) / 7.9
        assert abs(each.number - each.measured) <= min(0.0501, slack), f"{sheet.name}: {each.text}"
        if upper - lower >= 0.05 and not (each.boxed or has_fit or (sheet.is_eskd and each.kind == "angle")):
            assert round(each.number, 2) == each.number, f"{sheet.name}: {each.text}"
        assert each.number
        assert sheet.is_eskd or not re.search(r"\d 0/", each.text), (
            f"{sheet.name}: {each.text} reads ten times too large"
        )
        place = each.text, each.view, *each.ends
        assert place not in seen, f"{sheet.name}: {each.text} is given twice"
        seen.add(place)


def assert_nothing_points_at_the_wrong_surface(sheet, part):
    """A diameter drawn across a shaft lies on its own step, and a bore's datum touches no other edge."""
    edges = shapely.multilinestrings(traces([each for each in sheet.drawn if each.dxf.layer == "OUTLINE"], 0.05))
    for each in sheet.dimensions:
        if each.kind == "linear" and each.sign == "Ø" and part.turned and abs(each.along.real) < 1e-6:
            z = (point_of(each.entity, "defpoint") - sheet.origin(each.view)).real
            on = [slab.outline.diameter for slab in part.slabs if slab.bottom < z < slab.top]
            assert on in ([], [pytest.approx(each.number, abs=0.01)]), f"{sheet.name}: {each.text}"
        elif each.kind == "diameter" and (triangles := list(each.block.query("SOLID"))[1:]):
            assert not shapely.intersects(traces(triangles, 0.05), edges).any(), f"{sheet.name}: {each.text}"


def assert_no_english(sheet, design):
    """Names of files, the names that the user gave and the letters of standards may stay."""
    words = " ".join(sheet.words)
    for member in design.solution.machine.members if design.solution.machine else ():
        words = re.sub(rf"\b{member.name}\b", "", words)
    own = [text for keys in (design.spec.part or {}).values() for text in (keys.title, keys.finish) if text]
    for text in (*own, *(name for name, part in design.layout.parts.items() if part.fixed_to)):
        words = re.sub(r"\s+".join(map(re.escape, text.split())), "", words)
    words = words.replace(design.spec.title, "")
    english = re.findall(r"[A-Za-z][a-z]{3,}", re.sub(r"\S+\.(dxf|stl|csv|step)", "", words))
    assert not english, f"{sheet.name}: {english}"


def unchecked_parts(design, factor):
    """Many templates share a shaft or a housing, and its sheet then differs only in the title block."""
    names = part_names(design.spec, design.layout)
    return [name for name in names if (design.layout.parts[name], factor) not in CHECKED]


def written_sheets(build):
    folder = build.directory / "drawings"
    return [
        *folder.glob("assembly.dxf"),
        *sorted({*folder.glob("assembly_*.dxf"), *folder.glob("*_assembly*.dxf"), *folder.glob("timing_chart.dxf")}),
        *(folder / f"{name}.dxf" for name in unchecked_parts(build.design, 1)),
    ]


def drawn_sheets(design, factor, folder):
    layout, office, names = design.layout, SheetBuilder(design.spec), part_names(design.spec, design.layout)
    drawings = drawings_of(office, layout, design.solution)
    documents = {name: sheet for lay_out in drawings.values() for name, sheet in lay_out().items()}
    documents |= specifications_of(office, layout, design.solution, dict.fromkeys([*names, *drawings], "A3"))
    documents |= {name: office.part_sheet(layout.parts[name], 1) for name in unchecked_parts(design, factor)}
    for title, document in documents.items():
        sheet_document(office.framed(document)).saveas(folder / f"{title}.dxf")
    return [folder / f"{title}.dxf" for title in documents]


STYLES = {
    0.37: {"style": "eskd"},
    3: {"style": "eskd", "language": "uk", "projection": "third"},
    "parts": {"language": "ru"},
}
QUICK = *((name, 1) for name in ONE_OF_EACH_KIND), ("cam", 0.37), ("fourbar", 3), ("geneva", "parts")
# The line's conveyor has the sheets of a conveyor alone, which are drawn in every style.
CASES = [(name, each) for name in template_paths() for each in (1, *STYLES) if name != "machine-line" or each in (1, 3)]


@pytest.mark.parametrize(("name", "factor"), tiered(CASES, quick=QUICK))
def test_every_sheet_is_legible_true_and_whole(built, tmp_path, name, factor):
    if factor == 1:
        build = built(template_paths()[name])
        design, sheets = build.design, written_sheets(build)
    else:
        design = linkcad.solve(pinned(resized(name, factor)) | {"drawing": STYLES[factor]})
        sheets = drawn_sheets(design, factor, tmp_path)
    layout, names = design.layout, part_names(design.spec, design.layout)
    of_sheets = [
        check for check in design.checks if check.name.endswith(("defined_contours", "one_tolerance", "check_sizes"))
    ]
    assert [check.message for check in of_sheets if check.status != "ok"] == []
    for path in sheets:
        sheet, part = SheetFile(path), layout.parts.get(path.stem)
        sheet.assert_legible()
        sheet.assert_definition_points()
        assert_dimensions_are_true(sheet, of_part=bool(part))
        if factor in STYLES:
            assert_no_english(sheet, design)
        if part:
            if not part.supplied:  # The sheet of a bought blank gives only the work on it.
                assert_rebuilt(sheet, part)
                assert_nothing_points_at_the_wrong_surface(sheet, part)
            sheet.assert_notation()
            CHECKED[part, factor] = printed_limits(sheet)
    [fits] = [table for table in design.solution.tables if table.name == "fits"]
    limits = {name: CHECKED[layout.parts[first], factor] for name, first in layout.originals.items() if first in names}
    assert_every_gap_is_found([dict(zip(fits.headings, row, strict=True)) for row in fits.rows], limits)
