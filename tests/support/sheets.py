"""Checks on a drawing's DXF file. Text is measured by Matplotlib, not by linkcad."""

import math
import re
from functools import cache

import ezdxf
import numpy as np
import shapely
from ezdxf.path import make_path
from ezdxf.query import EntityQuery
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

SEXAGESIMAL = re.compile(r"(?:(\d+)°)?(\d+)′(?:(\d+)″)?")
MARGIN = re.compile("Инв|Подп|Взам|Справ|Перв|Формат|Інв|Підп|Зам|Довід")


@cache
def _extent(text):
    return text_to_path.get_text_width_height_descent(
        text, FontProperties(family="DejaVu Sans", size=100), ismath=False
    )


def text_box(entity):
    width, height, descent = (value * entity.dxf.height / 72.9 for value in _extent(entity.plain_text()))
    corners = np.array([0, width, width + 1j * height, 1j * height]) - 1j * descent
    corners = corners * np.exp(1j * np.radians(entity.dxf.rotation)) + point_of(entity, "insert")
    return shapely.Polygon(np.c_[corners.real, corners.imag])


def traces(entities, sag):
    def points(entity):
        if entity.dxftype() == "LINE":
            return [entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]]
        if entity.dxftype() == "SOLID":
            return [entity.dxf.get(f"vtx{n}").xyz[:2] for n in (0, 1, 2, 0)]
        if entity.dxftype() == "LWPOLYLINE" and not entity.has_arc:
            corners = entity.get_points("xy")
            return corners + corners[: entity.closed]
        return [point.xyz[:2] for point in make_path(entity).flattening(sag, 2)]

    lines = [points(entity) for entity in entities]
    return shapely.linestrings(np.concatenate(lines), indices=np.repeat(range(len(lines)), list(map(len, lines))))


def _in_degrees(angle):
    degrees, minutes, seconds = (int(each or 0) for each in angle.groups())
    return f"{round(degrees + minutes / 60 + seconds / 3600, 5):.10g}°"


def printed(texts, scale):
    """As one line, with stacked deviations and a fit and angles written as in ISO style: "Ø20 H7 (+0,021/0)"."""
    line, stack, base = "", {}, None
    for text in [*texts, None]:
        if text and text.dxf.height * scale < 2 and base:
            rise = (
                complex(*(text.dxf.insert - base.dxf.insert).vec2) * np.exp(-1j * np.radians(text.dxf.rotation))
            ).imag
            stack["upper" if rise > 0 else "lower"] = text.plain_text()
            continue
        line += f" {stack.get('upper', 0)}/{stack.get('lower', 0)}" if stack else ""
        line, stack, base = f"{line} {text.plain_text() if text else ''}", {}, text
    line = SEXAGESIMAL.sub(_in_degrees, line)
    line = re.sub(r"(?<=\d)(JS|[A-Za-z])(?=\d+\()", r" \1", line)
    return " ".join(re.sub(r"(?<=[\d°])([(±])", r" \1", line).replace("( ", "(").replace(" )", ")").split())


def point_of(entity, name):
    return complex(*entity.dxf.get(name).vec2) if entity.dxf.hasattr(name) else None


class Dimension:
    """A DIMENSION, or the group of a radius, diameter or angle. `ends` are in the part's own coordinates."""

    def __init__(self, kind, entity, view, origin, scale):
        self.kind, self.entity, self.view = kind, entity, view
        self.block = entity.get_geometry_block() if kind == "linear" else EntityQuery(in_order(entity))
        self.text = printed(self.block.query('TEXT[layer=="DIMENSIONS"]'), scale)
        count, bracket, self.sign, number, star = re.match(
            r"(?:(\d+)(?:×| (?!to |до )[а-яіa-z]+\.?) )?(\(?)([ØRM]?)([\d.,]+)°?(\*?)", self.text
        ).groups()
        self.count, self.number = int(count or 1), float(number.rstrip(",").replace(",", "."))
        self.reference = bool(bracket or star)
        self.boxed = any(each.closed for each in self.block.query('LWPOLYLINE[layer=="DIMENSIONS"]'))
        if kind == "linear":
            assert entity.dimtype == 0 and entity.get_dim_style().dxf.dimlfac == 1
            ends = point_of(entity, "defpoint2"), point_of(entity, "defpoint3")
            self.along = np.exp(1j * np.radians(entity.dxf.angle))
        else:
            ends = [complex(*tag.value[:2]) for tag in entity.get_xdata("LINKCAD")][:3]
            # The arrow is where the points say.
            tips = [point_of(arrow, "vtx0") for arrow in self.block.query("SOLID")]
            assert kind == "angle" or abs(tips[0] - ends[1]) < 1e-3
        self.ends = [end - origin for end in ends]
        self.measured = abs(ends[1] - ends[0])
        if kind == "angle":
            self.measured = math.degrees(np.angle((ends[2] - ends[0]) / (ends[1] - ends[0]))) % 360


def in_order(group):
    return sorted(group, key=lambda each: int(each.dxf.handle, 16))


class SheetFile:
    def __init__(self, path):
        self.name, self.document = path.stem, ezdxf.readfile(path)
        space, self.scale = self.document.modelspace(), 1 / self.document.header["$DIMSCALE"]
        blocks = [entity for dimension in space.query("DIMENSION") for entity in dimension.get_geometry_block()]
        self.texts = [entity for entity in (*space, *blocks) if entity.dxftype() == "TEXT"]
        self.drawn = [each for each in (*space, *blocks) if each.dxftype() in ("LINE", "LWPOLYLINE", "CIRCLE", "SOLID")]
        self.words = [entity.plain_text() for entity in self.texts]
        self.paper = tuple(round(side, 6) for side in space.dxf.limmax.vec2 * self.scale)
        callouts = {name: group for name, group in self.document.groups if re.match("radius|diameter|angle", name)}
        self.views = {name: in_order(group) for name, group in self.document.groups if name not in callouts}
        view_of = {entity: name for name, entities in self.views.items() for entity in entities}
        found = [("linear", each, view_of[each]) for each in space.query("DIMENSION")]
        found += [(name.partition("_")[0], group, view_of[group[0]]) for name, group in callouts.items()]
        self.dimensions = [Dimension(*each, self.origin(each[2]), self.scale) for each in found]

    @property
    def is_eskd(self):
        return any(map(MARGIN.match, self.words))

    def origin(self, view):
        return point_of(self.views[view][0], "location")

    def words_of(self, view):
        """Those outside its DIMENSION entities. A view at a scale of its own has none of these."""
        texts = [each for each in self.views[view] if each.dxftype() == "TEXT" and each.dxf.layer == "TEXT"]
        return printed(texts, self.scale)

    def frames(self, layer):
        """The zone of each tolerance frame of one kind."""
        zones = (re.fullmatch(r"Ø?([\d.,]+)", each.dxf.text) for each in self.texts if each.dxf.layer == layer)
        return [float(zone[1].replace(",", ".")) for zone in zones if zone]

    def assert_definition_points(self):
        """Each definition point of a length is the end of one of its extension lines, or lies on its dimension line."""
        for each in (each for each in self.dimensions if each.kind == "linear"):
            lines = each.block.query('LINE[layer=="DIMENSIONS"]')
            ends = np.array([point_of(line, name) for line in lines for name in ("start", "end")])
            on_line = point_of(each.entity, "defpoint")
            for point in (point_of(each.entity, name) for name in ("defpoint2", "defpoint3")):
                reach = abs(((point - on_line) / each.along).imag)
                beside = ends[np.abs(((ends - point) / each.along).real) < 1e-3]
                farthest = np.abs(((beside - on_line) / each.along).imag).max(initial=0)
                is_end = np.abs(beside - point).min(initial=1) < 1e-3 and farthest < max(reach, 1.5 / self.scale) + 1e-3
                assert reach < 1e-3 or is_end, f"{self.name}: a definition point of {each.text} is off its line"

    def assert_notation(self):
        """On a part's sheet, threads have a class. To ESKD no count has a ×, and no angle has decimals."""
        wrong = r"^(\d+\S* (отв\. )?)?M\d+([.,]\d+)?(×[\d.,]+)?( |$)" + (r"|^\d+× |\d[.,]\d+°" if self.is_eskd else "")
        for word in self.words:
            assert not re.search(wrong, word), f"{self.name}: {word}"

    def assert_legible(self):
        assert not self.document.audit().has_issues
        boxes = np.array([text_box(entity) for entity in self.texts])
        for first, second in shapely.STRtree(boxes).query(boxes, "intersects").T:
            assert first == second, f"{self.name}: '{self.words[first]}' over '{self.words[second]}'"
        lines = traces(self.drawn, 0.05 / self.scale)
        for text, line in shapely.STRtree(lines).query(boxes, "intersects").T:
            raise AssertionError(f"{self.name}: '{self.words[text]}' over a line on {self.drawn[line].dxf.layer}")
        frame = max(
            (
                shapely.Polygon(line.coords)
                for e, line in zip(self.drawn, lines, strict=True)
                if e.dxf.layer == "FRAME" and line.is_ring
            ),
            key=shapely.area,
        )
        # In the border stand only the grid, or with ESKD the boxes of the margin and the format.
        paper = shapely.box(0, 0, *(side / self.scale for side in self.paper))
        for word, box in zip(self.words, boxes, strict=True):
            in_border = paper.contains(box) and not frame.intersects(box)
            assert frame.contains(box) or (in_border and (len(word) <= 2 or MARGIN.match(word))), f"{self.name}: {word}"
        content = [
            line for entity, line in zip(self.drawn, lines, strict=True) if entity.dxf.layer not in ("FRAME", "THIN")
        ]
        margin = shapely.box(8 / self.scale, frame.bounds[1], *frame.bounds[::3])
        room = frame.union(margin) if self.is_eskd else frame
        assert shapely.covers(room.buffer(1e-3), content).all(), self.name
