"""A mechanism's drawing sheets as TechDraw pages.

Each sheet is the template of an empty page, since a template keeps its true size.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import FreeCAD

from linkcad_workbench import owning

# TechDraw 1.1 writes these properties whenever it draws a page, which would mark the template for a recompute unless they
# are outputs. In 0.20 they must not be, or an open page is not drawn afresh.
_WRITTEN_BY_TECHDRAW = ("EditableTexts", "Width", "Height", "Orientation") if int(FreeCAD.Version()[0]) else ()


def pages_of(feature: Any) -> dict[str, Any]:
    pages = (each for each in feature.Document.Objects if getattr(each, "SheetOf", None) == feature)
    return {page.LinkcadSheet: page for page in pages}


def known_looks(feature: Any) -> dict[str, Any]:
    """The templates of the mechanism's pages, by the hash of the sheet that each shows."""
    return {page.LinkcadLook: page.Template for page in pages_of(feature).values() if page.Template}


def _add(feature: Any, name: str) -> Any:
    document = feature.Document
    page = owning.new_object(document, "TechDraw::DrawPage", "Sheet")
    page.Label = f"{name} sheet"
    page.addProperty("App::PropertyLinkHidden", "SheetOf", "linkcad", "The mechanism that it shows", 1)
    for hidden in ("LinkcadSheet", "LinkcadLook"):
        page.addProperty("App::PropertyString", hidden, "linkcad", "", 4)
    page.SheetOf, page.LinkcadSheet = feature, name
    return page


def update_pages(feature: Any, sheets: list[dict[str, Any]], folder: Path) -> list[Any]:
    """Add, update and remove pages to match `sheets`, and return the objects that changed.

    A page to which the user has added a view is never removed.
    """
    document, present, changed = feature.Document, pages_of(feature), []
    for look, template in known_looks(feature).items():
        (folder / f"{look}.svg").write_bytes(Path(template.PageResult).read_bytes())
    for sheet in sheets:
        is_new, page = sheet["name"] not in present, present.pop(sheet["name"], None) or _add(feature, sheet["name"])
        if page.Template and page.LinkcadLook == sheet["look"]:
            continue
        template = page.Template or owning.new_object(document, "TechDraw::DrawSVGTemplate", "Template")
        for name in _WRITTEN_BY_TECHDRAW:
            template.setPropertyStatus(name, "Output")
        # The document keeps the file itself. A path in Template would be missed once it is reopened elsewhere.
        template.PageResult = str(folder / f"{sheet['look']}.svg")
        template.Width, template.Height = sheet["size"]
        template.Orientation = "Landscape" if sheet["size"][0] > sheet["size"][1] else "Portrait"
        page.Template, page.LinkcadLook = template, sheet["look"]
        if _WRITTEN_BY_TECHDRAW and not is_new:  # TechDraw 1.1 ignores a value that is set again.
            template.Template = str(folder / f"{sheet['look']}.svg")
        template.Template = ""  # An open page is drawn afresh when this is set.
        if is_new and FreeCAD.GuiUp:
            page.ViewObject.hide()
        changed += [page, template]
    for page in present.values():
        if page.Views:
            page.Label2 = "No longer follows the design; kept because you have added to it"
        else:
            for each in filter(None, (page, page.Template)):
                owning.remove(each)
    return changed
