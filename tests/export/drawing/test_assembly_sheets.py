"""The assembly drawing and the specification, against the CAD kernel's view of assembly.step and against the bills."""

import math
import re
from functools import cache, reduce
from itertools import combinations

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from shapely import affinity

import linkcad
from linkcad.export.drawing.assembly.views import AssemblyViews
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.starters import template_paths
from tests.support.designs import made_keys
from tests.support.reading import box_round, rows, step_instances
from tests.support.sheets import SheetFile, point_of, traces
from tests.support.tiers import slow

UNCUT = re.compile(r"\w*shaft|\w*pillar|\w*pin|key_|screw_|nut_|washer_")


def made(template):
    return linkcad.load(made_keys(template))


class Drawing:
    """A build's assembly sheets. Only where the planes of the sections lie is taken from linkcad."""

    def __init__(self, build):
        self.directory, layout = build.directory, build.design.layout
        self.sheets = [SheetFile(path) for path in sorted(build.directory.glob("drawings/assembly*.dxf"))]
        self.words = [word for sheet in self.sheets for word in sheet.words]
        self.bill, views = rows(build.directory / "bom.csv"), AssemblyViews(layout, Wording())
        items, self.solids = {row["part"]: int(row["item"]) for row in self.bill}, []
        for name, (shape, _) in step_instances(build.directory / "assembly.step").items():
            part = name if name in items else name.rpartition("_")[0]
            self.solids.append((part, items[part], shape, box_round(shape)))
        self.sections = {f"section_{n}": section for n, section in enumerate(views.sections, 1)}
        self.omitted, self.parts = views.omitted, layout.parts

    def view(self, name):
        """Its entities, and what takes a shape from the sheet to the view at full size."""
        [sheet] = [sheet for sheet in self.sheets if name in sheet.views]
        stated = re.search(r"\((\d+):(\d+)\)", sheet.words_of(name))
        factor = sheet.scale / (int(stated[1]) / int(stated[2]) if stated else sheet.scale)
        factor /= self.sections[name].turn if name in self.sections else 1
        shift, (a, b) = -sheet.origin(name) * factor, (complex(factor).real, complex(factor).imag)
        return sheet.views[name], lambda shape: affinity.affine_transform(shape, [a, -b, b, a, shift.real, shift.imag])

    def kernel_section(self, name):
        shown = (
            (part, item, region.intersection(self.sections[name].plane.window)) for part, item, region in self.cut(name)
        )
        return [each for each in shown if each[2].area > 0.01]

    @cache  # noqa: B019
    def cut(self, name):
        """The name, the item and the cut face of each solid, with x along the plane and y against z."""
        plane, found = self.sections[name].plane, []
        # A hair off the axes, where the kernel's cylinders have their seams.
        origin, across = plane.origin + 2e-3j * plane.along, 1j * plane.along
        face = cq.Face.makePlane(2e4, 2e4, (origin.real, origin.imag, 0), (across.real, across.imag, 0))
        for part, item, shape, box in self.solids:
            corners = (
                np.array([complex(x, y) for x in (box.xmin, box.xmax) for y in (box.ymin, box.ymax)]) - origin
            ) / plane.along
            beside = corners.real.max() < plane.ends[0] or corners.real.min() > plane.ends[1]
            if beside or corners.imag.min() * corners.imag.max() > 0:
                continue
            points, triangles = shape.intersect(face).tessellate(0.01, 0.2)
            flat = np.array([[((complex(p.x, p.y) - origin) / plane.along).real, -p.z] for p in points])
            region = (
                shapely.union_all(shapely.polygons(flat[np.array(triangles)]), grid_size=1e-4) if triangles else None
            )
            if region:
                found.append((part, item, region))
        return found

    def balloons(self, name):
        """Each item number, with the point of its dot in the view."""
        entities, to_view = self.view(name)
        marks = [each for each in entities if each.dxf.layer == "ITEMS"]
        circles = [each for each in marks if each.dxftype() == "CIRCLE"]
        least = min((each.dxf.radius for each in circles), default=0)
        dots = [to_view(shapely.Point(each.dxf.center.vec2)) for each in circles if each.dxf.radius < 2 * least]
        return list(zip((int(each.dxf.text) for each in marks if each.dxftype() == "TEXT"), dots, strict=True))


@pytest.fixture(scope="module")
def drawing_of(built):
    """Each template's files are read back once. Its parts are made, unless "bought" comes before its name."""

    def read(name):
        return Drawing(built(template_paths()[name.split()[1]] if name.startswith("bought ") else made(name)))

    return cache(read)


@pytest.fixture(
    scope="module",
    params=[
        "geneva-cam",
        slow("gear-lever"),
        slow("bought gear-lever"),
        slow("bought cam"),
        slow("conveyor-three-position"),
    ],
)
def drawing(request, drawing_of):
    return drawing_of(request.param)


def visible_edges(shapes, axes):
    removal = HLRBRep_Algo()
    removal.Add(cq.Compound.makeCompound(shapes).wrapped)
    removal.Projector(HLRAlgo_Projector(axes))
    removal.Update()
    removal.Hide()
    found = HLRBRep_HLRToShape(removal)
    compounds = (each for each in (found.VCompound(), found.OutLineVCompound()) if not each.IsNull())
    edges = [edge for each in compounds for edge in cq.Shape.cast(each).Edges()]
    return shapely.MultiLineString([[(p.x, p.y) for p in edge.positions(np.linspace(0, 1, 60))] for edge in edges])


def hatched(entities, to_view):
    """By item."""
    found = {}
    for hatch in (each for each in entities if each.dxftype() == "HATCH"):
        rings = (shapely.make_valid(shapely.Polygon([vertex[:2] for vertex in path.vertices])) for path in hatch.paths)
        item = hatch.get_xdata("LINKCAD")[0].value
        found[item] = found.get(item, shapely.Polygon()).union(to_view(reduce(shapely.symmetric_difference, rings)))
    return found


def test_each_section_is_the_kernels(drawing):
    for name, section in drawing.sections.items():
        entities, to_view = drawing.view(name)
        hatches, cut = hatched(entities, to_view), drawing.kernel_section(name)
        lines = [each for each in entities if each.dxf.layer == "OUTLINE"]
        # The break lines along the border have a test of their own.
        edges = to_view(shapely.multilinestrings(traces(lines, 0.01))).union(section.plane.window.boundary)
        near_lines = edges.buffer(0.1, quad_segs=2)
        assert set(hatches) <= {item for _, item, _ in cut}, name
        for item, hatch in hatches.items():
            solid = shapely.union_all([region for _, number, region in cut if number == item])
            # Off a part's axis, its chamfers are left out.
            assert hatch.difference(solid.buffer(0.1)).area < 0.005 * hatch.area, (
                f"{name}: item {item} is hatched in the air"
            )
        for part, item, region in cut:
            hatch, where = hatches.get(item, shapely.Polygon()).buffer(0.1), f"{name}: {part}"
            if hatch.intersection(region).area < 0.2 * region.area and UNCUT.match(part):
                continue
            # Teeth and balls are not hatched, but their outlines are drawn.
            if not re.search("bearing|sprocket|^ring$|planet$|roller$", part) and hatch.area:
                assert region.difference(hatch).area < 0.02 * region.area, f"{where} is not all hatched"
            if hatch.area:
                # A cross hole is drawn square, and so is too wide where the plane misses its axis.
                share = 0.05 if any(cut.radial for cut in drawing.parts[part].cuts) else 0.02
                assert region.boundary.difference(near_lines).length < share * region.length, f"{where} has no outline"
        whole = shapely.union_all([region for *_, region in cut]).buffer(0.02).buffer(-0.02)
        drawn = shapely.union_all(shapely.polygonize(shapely.get_parts(near_lines.boundary)))
        assert whole.difference(near_lines.union(drawn)).area < 0.002 * whole.area, f"{name}: a part is missing"
        for part, item, region in cut:
            axis = shapely.LineString([(0, -1e4), (0, 1e4)])
            if not section.item and re.match(r"\w*shaft|key_", part) and region.distance(axis) < 15:
                assert item not in hatches, f"{name}: {part} is cut lengthwise"


def test_each_section_has_its_trace_and_its_letter_on_a_front_view(drawing):
    letters, strokes = [], shapely.MultiLineString()
    for view in (view for view in ("front", "traces") if any(view in sheet.views for sheet in drawing.sheets)):
        entities, to_view = drawing.view(view)
        letters += [each.dxf.text for each in entities if each.dxftype() == "TEXT"]
        lines = traces([each for each in entities if each.dxf.layer == "FRAME"], 1)
        # Each stroke is 7 mm long on the paper, and at most 15 mm from the end of its plane.
        strokes = shapely.union_all([strokes, *(line.buffer(15.1 / 7 * line.length) for line in map(to_view, lines))])
    for name, section in drawing.sections.items():
        [letter] = [
            each[1]
            for entity in drawing.view(name)[0]
            if entity.dxftype() == "TEXT"
            if (each := re.match(r"([A-Z])-\1", entity.dxf.text))
        ]
        assert letters.count(letter) == 2
        for end in (section.plane.origin + end * section.plane.along for end in section.plane.ends):
            assert strokes.contains(shapely.Point(end.real, end.imag))


def test_beyond_its_plane_a_section_has_the_edges_that_the_kernel_sees(drawing_of):
    """Of the plates that it cuts: the walls of slots, pockets and grooves. Turned parts have chamfers that it leaves out."""
    drawing = drawing_of("geneva-cam")
    plane, cut = drawing.sections["section_1"].plane, drawing.kernel_section("section_1")
    assert (plane.origin, plane.along) == (0, 1)
    beyond = cq.Solid.makeBox(2000, 1000, 1000, (-1000, -1000.002, -500))

    def edges_of(*parts):
        """Looking along −y, with z down the sheet."""
        halves = [shape.intersect(beyond) for part, _, shape, _ in drawing.solids if part in parts]
        edges = visible_edges(halves, gp_Ax2(gp_Pnt(), gp_Dir(0, 1, 0), gp_Dir(-1, 0, 0)))
        return affinity.scale(edges, -1, -1, origin=(0, 0))

    seen = edges_of("cam", "driver", "cross")
    in_plane = shapely.union_all([region.convex_hull if UNCUT.match(part) else region for part, _, region in cut])
    air = plane.window.buffer(-0.5).difference(in_plane.buffer(0.3))
    air = air.intersection(seen.envelope.buffer(0.1))
    entities, to_view = drawing.view("section_1")
    drawn = to_view(shapely.multilinestrings(traces([each for each in entities if each.dxf.layer == "OUTLINE"], 0.01)))
    level = shapely.MultiLineString([line for line in seen.geoms if line.envelope.bounds[3] - line.bounds[1] < 1e-3])
    assert level.intersection(air).length > 300
    assert level.intersection(air).difference(drawn.buffer(0.1)).length < 1
    assert drawn.intersection(air).difference(seen.union(edges_of("base")).buffer(0.1)).length < 1


def test_the_technical_data_do_not_pass_off_a_likely_error_as_a_bound(built, drawing_of):
    build = built(made("geneva-cam"))
    words, design = " ".join(drawing_of("geneva-cam").words), build.design
    usual, worst = map(float, re.search(r"within ([\d.]+)° in 95 % of machines, ([\d.]+)° at worst", words).groups())
    assert (
        1 <= usual / design["indexing_error_as_made"] < 1.01 and 1 <= worst / design["indexing_error_worst_case"] < 1.01
    )
    assert (
        f"with friction: {design['peak_torque']:.3g} N·m" in words
        and design["peak_torque"] > design["peak_input_torque"]
    )


def test_a_fixed_cam_has_a_fitted_datum_and_its_depth_is_given_at_the_nearer_wall(built):
    sheet = SheetFile(built(made("geneva-cam")).directory / "drawings/cam.dxf")
    [datum] = [each for each in sheet.dimensions if each.block.query('*[layer=="DATUM"]')]
    assert datum.text.startswith("Ø34 H7")
    [depth] = [each for each in sheet.dimensions if each.number == 14.5]
    assert shapely.length(traces(depth.block.query("LINE LWPOLYLINE"), 1)).max() < 50


def test_the_shelf_of_a_roughness_keeps_off_the_dimension_lines(built):
    sheet = SheetFile(built(made("cam"), "drawings").directory / "drawings/follower.dxf")
    [sign] = [point_of(each, "insert") for each in sheet.texts if each.dxf.text == "Ra 1.6"]
    lines = [
        shapely.LineString([(point_of(each, end).real, each.dxf.defpoint.y) for end in ("defpoint2", "defpoint3")])
        for each in (each.entity for each in sheet.dimensions if each.number in (101, 121, 131))
    ]
    assert len(lines) == 3 and shapely.distance(shapely.Point(sign.real, sign.imag), lines).min() > 4


def test_a_slot_and_its_block_are_centred_on_their_bores_as_the_budget_assumes(built):
    """An offset across the slot turns the link by that offset over the pin's radius, as the play of the pin does."""
    build = built(template_paths()["gear-lever"])
    sources = {row["dimension"]: row for row in rows(build.directory / "tolerances.csv")}
    per_mm = float(sources["play in the pin"]["effect_per_unit"])
    assert 72 < math.degrees(1 / per_mm) < 72 + 28.8  # the radii of the carrier and of the pin
    for name in ("block", "slotted_link"):
        source = sources[f"symmetry of the {name.replace('_', ' ')}"]
        assert 2 * float(source["tolerance"]) in SheetFile(build.directory / f"drawings/{name}.dxf").frames("SYMMETRY")
        assert float(source["effect_per_unit"]) == pytest.approx(per_mm)


def test_bores_from_opposite_sides_have_the_run_out_that_the_budget_assumes(built):
    build = built(made("geneva-cam"))
    [source] = [row for row in rows(build.directory / "tolerances.csv") if row["dimension"] == "run-out in the slider"]
    assert SheetFile(build.directory / "drawings/slider.dxf").frames("RUN_OUT") == [2 * float(source["tolerance"])]


@pytest.mark.slow
def test_a_conveyor_has_the_places_of_its_anchors(drawing_of):
    drawing = drawing_of("conveyor-three-position")
    feet = [box for part, _, _, box in drawing.solids if part == "foot"]
    entities, _ = drawing.view("above")
    texts = " ".join(each.dxf.text for each in entities if each.dxftype() == "TEXT") + " ".join(drawing.words)
    assert f"{len(feet)}× Ø" in texts
    assert f"{round(np.ptp([box.center.x for box in feet]), 1):g}" in texts


def test_every_different_shaft_has_a_section(drawing):
    through = {
        item
        for name in drawing.sections
        for part, item, region in drawing.kernel_section(name)
        if region.area > 0.5 * region.envelope.area or part.endswith("shaft")
    }
    assert {int(row["item"]) for row in drawing.bill if row["part"].endswith("shaft")} <= through


def test_each_item_has_one_balloon_on_a_face_that_is_seen(drawing):
    numbers = []
    for name in drawing.sections:
        for item, dot in drawing.balloons(name):
            numbers.append(item)
            own = [(part, region) for part, number, region in drawing.cut(name) if number == item]
            # What is drawn whole has no holes.
            faces = [region.convex_hull if UNCUT.match(part) else region for part, region in own]
            assert shapely.intersects(faces, dot).any(), f"{name}: item {item}"
            if re.match("screw|nut|dowel|washer", own[0][0]):
                window = drawing.sections[name].plane.window
                assert any(face.intersects(dot) and window.buffer(0.01).covers(face) for face in faces), (
                    f"{name}: {item}"
                )
    for item, dot in drawing.balloons("front"):
        numbers.append(item)
        ray = cq.Edge.makeLine((dot.x, dot.y, -1e4), (dot.x, dot.y, 1e4))
        hits = [
            (max(vertex.Z for vertex in ends), number)
            for part, number, shape, box in drawing.solids
            if part not in drawing.omitted and box.xmin < dot.x < box.xmax and box.ymin < dot.y < box.ymax
            if (ends := shape.intersect(ray).Vertices())
        ]
        assert max(hits)[1] == item
    for item, dot in drawing.balloons("above"):
        numbers.append(item)
        ray = cq.Edge.makeLine((dot.x, -1e4, -dot.y), (dot.x, 1e4, -dot.y))
        hits = [
            (max(vertex.Y for vertex in ends), number)
            for _, number, shape, box in drawing.solids
            if box.xmin < dot.x < box.xmax and box.zmin < -dot.y < box.zmax
            if (ends := shape.intersect(ray).Vertices())
        ]
        assert max(hits)[1] == item
    assert sorted(numbers) == sorted({int(row["item"]) for row in drawing.bill})


@pytest.mark.slow
def test_the_front_view_has_the_edges_that_the_kernel_sees(drawing_of):
    drawing = drawing_of("geneva")
    seen = visible_edges([shape for _, _, shape, _ in drawing.solids], gp_Ax2())
    entities, to_view = drawing.view("front")
    drawn = to_view(shapely.multilinestrings(traces([each for each in entities if each.dxf.layer == "OUTLINE"], 0.01)))
    # The view leaves out chamfers.
    assert drawn.difference(seen.buffer(0.4)).length < 0.01 * drawn.length
    assert seen.difference(drawn.buffer(1.1)).length < 0.01 * seen.length


def test_the_tables_are_those_of_the_bills(drawing):
    listed = "|".join(drawing.words)
    for item in {row["item"] for row in drawing.bill}:
        count = sum(int(row["quantity"]) for row in drawing.bill if row["item"] == item)
        assert re.search(rf"\|{item}\|[A-Z][a-z -]+\d?\|{count}\|", listed), item
    assert not any("_" in word for word in drawing.words)
    steps, spelt_out = rows(drawing.directory / "assembly_order.csv"), {}
    for number, item, count in re.findall(r"\|(\d+)\|[^|]+ \((\d+)\)\|(\d+)(?=\|[^|]+\(\d+\)\|the )", listed):
        spelt_out[int(number)] = item, count
    repeats = re.findall(r"\|(\d+)–(\d+)\|As steps (\d+)–(\d+)\|(\d+)×", listed)
    for first, last, start, end, times in sorted(tuple(map(int, each)) for each in repeats):
        again = [spelt_out[n] for n in range(start, end + 1)] * times
        spelt_out |= dict(zip(range(first, last + 1), again, strict=True))
    items = {row["part"]: row["item"] for row in drawing.bill}
    fitted = [step for step in steps if step["quantity"] != "0"]
    assert spelt_out == {int(step["step"]): (items[step["part"]], step["quantity"]) for step in fitted}
    assert all(step["instruction"] in " ".join(drawing.words) for step in steps)
    for title in ("Technical data", "Lubrication", "Isometric view, not to scale"):
        assert title in drawing.words
    assert ("Timing" in drawing.words) == (sum(part.endswith("shaft") for part in drawing.parts) > 1)
    assert all(
        any(row["lubricant"] in word for word in drawing.words) for row in rows(drawing.directory / "lubrication.csv")
    )
    assert all(max(sheet.paper) < 1000 for sheet in drawing.sheets)


def test_the_fitter_finds_fits_end_play_shaft_ends_and_the_centre_distance(drawing_of):
    drawing = drawing_of("geneva-cam")
    assert {"Ø25 H7/h6", "Ø47 H7", "Ø25 k6", "Ø24 k6, key 8×7", "Driver shaft (7)"} < set(drawing.words)
    plays = [fit for fit in rows(drawing.directory / "fits.csv") if re.match("end play.*driver_shaft", fit["name"])]
    least, greatest = (min(float(fit[end]) for fit in plays if float(fit["needed"])) for end in ("least", "greatest"))
    assert f"End play at item 7: {least:g} to {greatest:g}" in drawing.words
    assert {"Cam roller (26)", "Pin roller (26)"} < set(drawing.words)
    assert 200 in [each.number for each in drawing.sheets[0].dimensions]


def test_a_rocker_is_shown_at_both_ends_of_its_swing(built):
    build = built(template_paths()["fourbar"])
    design, sheet = build.design, SheetFile(build.directory / "drawings/assembly.dxf")
    [swing] = [each for each in sheet.dimensions if each.kind == "angle"]
    crank, coupler, rocker, ground = (design[name] for name in ("crank", "coupler", "rocker", "ground"))
    ends = np.arccos((ground**2 + rocker**2 - (coupler + np.array([crank, -crank])) ** 2) / (2 * ground * rocker))
    assert swing.number == pytest.approx(np.degrees(ends[0] - ends[1]), abs=0.06)
    assert len([each for each in sheet.views["front"] if each.dxf.layer == "PHANTOM"]) == 2
    items = {row["part"]: row["item"] for row in rows(build.directory / "bom.csv")}
    assert {f"Crank shaft ({items['crank_shaft']})", f"Rocker shaft ({items['rocker_shaft']})"} < set(sheet.words)


def test_no_two_leaders_of_balloons_cross(drawing):
    for name in ("front", "above", *drawing.sections):
        lines = [each for each in drawing.view(name)[0] if each.dxf.layer == "ITEMS" and each.dxftype() == "LINE"]
        leaders = traces(lines, 1) if lines else []
        assert not any(first.crosses(second) for first, second in combinations(leaders, 2)), name


@pytest.mark.slow
def test_the_slots_of_an_internal_cross_show_through_its_back(built):
    build = built(made("geneva-internal"))
    design, sheet = build.design, SheetFile(build.directory / "drawings/assembly.dxf")
    dashed = shapely.multilinestrings(
        traces([each for each in sheet.views["front"] if each.dxf.layer == "HIDDEN"], 0.01)
    )
    axis = sheet.origin("front") + design["center_distance"]
    for pocket in traces(ezdxf.readfile(build.directory / "cut/cross.dxf").query('LWPOLYLINE[layer=="POCKET"]'), 0.01):
        assert affinity.translate(pocket, axis.real, axis.imag).difference(dashed.buffer(0.2)).is_empty


@pytest.mark.parametrize(
    ("language", "code", "bearing", "screw", "margin"),
    [("ru", "СБ", "Подшипник", "Винт", "Инв. № подл."), slow("uk", "СК", "Підшипник", "Гвинт", "Інв. № ориг.")],
)
def test_an_eskd_set_has_a_specification_and_counts_sheets_by_document(
    tmp_path, language, code, bearing, screw, margin
):
    keys = {"style": "eskd", "language": language, "number": "ЛК-7"}
    linkcad.build(linkcad.load(made("geneva"), {"drawing": keys}), tmp_path, only="drawings,tables")
    pages = [SheetFile(path) for path in sorted(tmp_path.glob("drawings/specification*.dxf"))]
    assembly, cross = (SheetFile(tmp_path / f"drawings/{name}.dxf") for name in ("assembly", "cross"))
    listed = " ".join(word for page in pages for word in page.words if not word.isdigit())
    assert all(page.paper == (210, 297) and margin in page.words for page in pages)
    assert f"ЛК-7.00 {code}" in listed and f"ЛК-7.00 {code}" in assembly.words
    assert re.search(rf"{bearing} 1801\d\d ГОСТ 8882-75", listed) and "ГОСТ 23360-78" in listed
    assert re.search(rf"{screw} М\d+-6g×\d+\.88 ГОСТ 11738-84", listed) and "DIN 471" in listed
    # The third column, from 32 to 40 mm.
    cells = (each for page in pages for each in page.texts if 32 < each.dxf.insert.x < 40 and each.dxf.insert.y > 45)
    numbers = [int(each.dxf.text) for each in cells if each.dxf.text.isdigit()]
    assert numbers == sorted({int(row["item"]) for row in rows(tmp_path / "bom.csv")})
    count = len(list(tmp_path.glob("drawings/assembly*.dxf")))
    assert [word[-1] for sheet in (assembly, cross) for word in sheet.words if re.match("Листов|Аркушів", word)] == [
        str(count),
        "1",
    ]
    assert {"А-А", "Сталь 45 ГОСТ 1050-2013", "Ra 6,3", "+0,018"} < set(cross.words)
    corner = next(point_of(each, "insert") * cross.scale for each in cross.texts if each.dxf.text == "Ra 6,3")
    assert abs(corner - complex(*cross.paper)) < 50
    # Items stand on shelves: the only circles are the dots.
    assert {
        round(each.dxf.radius * assembly.scale, 2) for each in assembly.document.query('CIRCLE[layer=="ITEMS"]')
    } == {0.3}


@pytest.mark.slow
def test_views_that_would_leave_half_of_an_a1_empty_go_on_an_a2(built):
    assert SheetFile(built(made("fourbar-path")).directory / "drawings/assembly.dxf").paper == (594, 420)
