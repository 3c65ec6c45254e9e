"""The trade parts of a conveyor. One that is not sold for its chain raises `NoTradePart`, and the design does without it."""

from linkcad.checks import Misfit, Remedy
from linkcad.geometry.components.eccentrics import pin_sleeve_diameter, pin_sleeve_reach
from linkcad.geometry.components.pins import Pin
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.sprockets import Sprocket, largest_hub, on_shaft
from linkcad.geometry.components.stock_sprockets import StockSprocket, blank_for, bores_of
from linkcad.kinds.conveyor.slats import attachment_of
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.standards.chain_parts import ChainGuide, Idler, guide_for, idler_for
from linkcad.standards.materials import STEEL, Material
from linkcad.standards.washdown import AUSTENITIC

WEAR_FOLLOWED = 0.012  # the chain's wear up to which an eccentric crank pin can lengthen the crank
_FACING = 1.0  # taken off a stock sprocket's hub, so that both of a pair are equally long, mm


def _not_sold(spec: ConveyorSpec, part: TradePart, sold_for: str) -> NoTradePart:
    return NoTradePart(
        part, f"chain = {spec.roller_chain.designation}: they are sold for single strands of {sold_for}."
    )


def require_attachments(spec: ConveyorSpec) -> None:
    if spec.slat_links and spec.buys(TradePart.ATTACHMENTS) and not attachment_of(spec):
        raise _not_sold(spec, TradePart.ATTACHMENTS, "08B to 16B, and of ANSI 40 to 80")


def chain_guide(spec: ConveyorSpec) -> ChainGuide | None:
    if not (spec.mounted and spec.buys(TradePart.GUIDES)):
        return None
    if not (guide := guide_for(spec.roller_chain)):
        raise _not_sold(spec, TradePart.GUIDES, "08B to 16B")
    return guide


def stock_idler(spec: ConveyorSpec, teeth: Teeth) -> Idler | None:
    if not (spec.mounted and spec.buys(TradePart.IDLERS)):
        return None
    if not (idler := idler_for(teeth.chain)):
        raise _not_sold(spec, TradePart.IDLERS, "08B to 16B")
    if teeth.count not in idler.teeth:
        sold = ", ".join(map(str, idler.teeth))
        raise NoTradePart(
            TradePart.IDLERS, f"sprocket_teeth = {teeth.count}: those for {teeth.chain.name} have {sold}."
        )
    return idler


def stock_material(spec: ConveyorSpec) -> Material:
    """The material in which stock sprockets are ordered."""
    return AUSTENITIC if spec.surroundings.washdown else STEEL


def keyed_sprocket(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> Sprocket:
    """A sprocket on a shaft: a stock one that is bored to suit, if the spec buys those."""
    if not spec.buys(TradePart.SPROCKETS):
        return on_shaft(teeth, seat)
    try:
        blank = blank_for(teeth, stock_material(spec))
    except Misfit as misfit:
        raise NoTradePart(TradePart.SPROCKETS, str(misfit)) from None
    hub = min(blank.hub_diameter, largest_hub(teeth))
    least, most = bores_of(blank, hub)
    if not least <= seat.diameter <= most:
        raise NoTradePart(
            TradePart.SPROCKETS,
            f"{seat.size} = {seat.diameter:g}: a stock sprocket with {teeth.count} teeth takes {least:g} to {most:g} mm.",
            utilisation=max(least / seat.diameter, seat.diameter / most),
            remedies=(Remedy(seat.size, 1 if seat.diameter < least else -1),),
        )
    return StockSprocket(teeth=teeth, seat=seat, hub_diameter=hub, hub_length=blank.length - _FACING, blank=blank)


def crank_throw(spec: ConveyorSpec, crank: float, seat: Seat, pin: Pin) -> float:
    """The throw of the eccentric sleeve round the crank's pin; 0 if it has none."""
    if not (spec.buys(TradePart.ECCENTRIC_PIN) and pin.ringed):
        return 0.0
    throw = round_up(WEAR_FOLLOWED * crank / 2, 0.05)
    least = max(
        seat.hub_diameter / 2 + pin_sleeve_reach(pin.diameter, throw) + 1, pin_sleeve_diameter(pin.diameter, throw)
    )
    if crank < least:
        reason = f"its sleeve needs a crank of {least:g} mm, and that is {crank:.1f} mm."
        raise NoTradePart(TradePart.ECCENTRIC_PIN, reason)
    return throw
