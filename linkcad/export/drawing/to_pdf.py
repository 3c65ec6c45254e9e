"""Sheets as one vector PDF. ezdxf's drawing add-on reads each DXF document, and Matplotlib prints it.

The add-on's own Matplotlib backend makes an artist of every line and turns text into outlines. Here lines are gathered
by weight, which is many times faster, and text stays text that can be searched.
"""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from ezdxf.addons.drawing.config import Configuration
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.properties import Properties, RenderContext
from ezdxf.addons.drawing.recorder import FilledPathsRecord, PathRecord, PointsRecord, Recorder, SolidLinesRecord
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.npshapes import to_matplotlib_path
from ezdxf.render.hatching import hatch_entity
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from linkcad.export.drawing.marks import CAPITAL, font_path

_POINTS = 72 / 25.4


@dataclass
class Page:
    """`strokes` are by line weight in millimetres; a weight of 0 means filled. A text is x, y, height, angle, words."""

    size: tuple[float, float]
    strokes: dict[float, Path] = field(default_factory=dict)
    texts: list[tuple[float, float, float, float, str]] = field(default_factory=list)


def page(document: Drawing) -> Page:
    space, recorder = document.modelspace(), Recorder()
    scale = 1 / document.header["$DIMSCALE"]
    result = Page((space.dxf.limmax.x * scale, space.dxf.limmax.y * scale))

    class Reader(Frontend):
        def draw_text_entity(self, entity: DXFEntity, properties: Properties) -> None:
            words = entity.dxf.text.replace("%%%%%%", "%%").replace("^ ", "^").replace("\\U+005C", "\\")
            at = entity.dxf.insert * scale
            result.texts.append((at.x, at.y, entity.dxf.height * scale, entity.dxf.rotation, words))

        def draw_hatch_pattern(self, polygon: DXFPolygon, paths: object, properties: Properties) -> None:
            """Without the add-on's random shift of the pattern, which would change the bytes."""
            self.pipeline.draw_solid_lines(hatch_entity(polygon, jiggle_origin=False), properties)

    Reader(
        RenderContext(document),
        recorder,
        Configuration(
            min_lineweight=0.1,
            min_dash_length=0.1 / scale,
            max_flattening_distance=0.02 / scale,
            min_hatch_line_distance=1e-6,
        ),
    ).draw_layout(space)
    paths: dict[float, list[Path]] = defaultdict(list)
    for record, properties in recorder.player().recordings():
        weight = round(properties.lineweight, 2)
        if isinstance(record, PathRecord):
            paths[weight].append(to_matplotlib_path([record.path]))
        elif isinstance(record, SolidLinesRecord):
            ends = record.lines.np_vertices()
            paths[weight].append(Path(ends, np.resize([Path.MOVETO, Path.LINETO], len(ends))))
        elif isinstance(record, PointsRecord):
            paths[weight if len(record.points) < 3 else 0].append(Path(record.points.np_vertices()))
        elif isinstance(record, FilledPathsRecord):
            paths[0].append(to_matplotlib_path(record.paths))
    result.strokes = {
        weight: Path.make_compound_path(*found).transformed(Affine2D().scale(scale))
        for weight, found in sorted(paths.items())
    }
    for path in result.strokes.values():
        path.should_simplify = False  # It would follow the settings of whichever process made the page.
    return result


class _Printer(Artist):
    def __init__(self, content: Page) -> None:
        super().__init__()
        self._content = content

    def draw(self, renderer: RendererBase) -> None:
        context: Any = renderer.new_gc()
        context.set_capstyle("round")
        for weight, path in self._content.strokes.items():
            context.set_linewidth(weight * _POINTS)
            renderer.draw_path(context, path, Affine2D().scale(_POINTS), None if weight else (0, 0, 0))
        for x, y, height, angle, words in self._content.texts:
            font = FontProperties(fname=font_path(), size=height / CAPITAL * _POINTS)
            renderer.draw_text(context, x * _POINTS, y * _POINTS, words, font, angle)
        context.restore()


def to_pdf(pages: Iterable[Page], title: str) -> bytes:
    stream = io.BytesIO()
    metadata = {"Title": title, "Creator": "linkcad", "Producer": None, "CreationDate": None}
    # The user's own Matplotlib settings must not crop or restyle a drawing.
    settings: Any = {
        "pdf.fonttype": 42,
        "pdf.use14corefonts": False,
        "pdf.compression": 6,
        "savefig.bbox": None,
        "path.simplify": False,
    }
    with warnings.catch_warnings(), rc_context(settings), PdfPages(stream, metadata=metadata) as pdf:
        warnings.filterwarnings("ignore", "Glyph")
        for content in pages:
            figure = Figure(figsize=(content.size[0] / 25.4, content.size[1] / 25.4), frameon=False)
            figure.add_artist(_Printer(content))
            pdf.savefig(figure)
    return stream.getvalue()
