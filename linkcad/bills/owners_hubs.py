"""The bill's entries for the owner's hubs, as they are made."""

from collections.abc import Iterator

from linkcad.bills.bill import Bill
from linkcad.geometry.components.holes import BORE
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Listing, Message, in_words
from linkcad.model.module import Module
from linkcad.spec.base import Spec
from linkcad.spec.part import HubKeys


def write_owners_hubs(bill: Bill, spec: Spec, module: Module) -> None:
    """Write the sizes of each hub that has a table. A kind of one part has keys for them, whose entries they replace."""
    for part in (piece.part for piece in module.pieces):
        if not (keys := (spec.part or {}).get(part.name)) or not keys.hub:
            continue
        for key, value in _sizes(part):
            name = key if key.startswith("keyway") else f"hub_{key}"
            about = Listing((in_words(part.name), Message(HubKeys.about(key).description)), ": ")
            source = "input" if keys.hub.given(key) else Message("for your hub")
            bill.add(name if name in type(spec).model_fields else f"{part.name}_{name}", value, "mm", about, source)


def _sizes(part: Part) -> Iterator[tuple[str, float]]:
    bore = part.feature(BORE)
    assert part.owned and isinstance(bore, Cut)
    yield "diameter", round(part.owned.hub.diameter, 6) if part.owned.hub else 0.0
    yield "length", round(part.top - part.bottom, 6)
    if bore.keyway:
        yield "keyway_width", float(bore.keyway.key.width)
        yield "keyway_depth", bore.keyway.key.hub_depth
