"""The sizes of a single sprocket's bore, keyway, hub and fixings."""

import math
from collections.abc import Callable
from dataclasses import replace

from linkcad.checks import Misfit
from linkcad.errors import SpecError
from linkcad.geometry.components.fixings import HEAD_TO_HOLE, LEAST_THREAD, BoltCircle, SetScrews, hub_for_set_screws
from linkcad.geometry.components.holes import LEAST_WALL
from linkcad.geometry.components.own_hub_shape import WIDEST_KEYWAY
from linkcad.geometry.components.shaft_seats import SHAFT_SIZES, Seat
from linkcad.geometry.components.sprockets import Sprocket, largest_hub, usual_hub_length
from linkcad.geometry.components.stock_sprockets import StockSprocket, blank_for, bores_of, no_stock, taper_bush_for
from linkcad.kinds.sprocket.spec import SprocketSpec
from linkcad.messages.text import Message
from linkcad.model.design_variables import Picker, preferred, require_at_least
from linkcad.model.element_selection import require_standard_key
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.construction import TradePart
from linkcad.spec.fields import Inches
from linkcad.standards.keys import LARGEST_SHAFT, SMALLEST_SHAFT, Key

_STOCK = Message("as stocked")


def sprocket_sizes(spec: SprocketSpec, teeth: Teeth, picker: Picker) -> Sprocket:
    """Size the bore, hub and fixings of a sprocket from its spec. Sizes that do not fit raise `Misfit`."""
    if spec.taper_bush:
        return _on_taper_bush(spec, teeth, picker)
    if spec.buys(TradePart.SPROCKETS):
        return _from_blank(spec, teeth, picker)
    if spec.hub_diameter and spec.hub_diameter > teeth.largest_hub:
        raise Misfit(
            f"hub_diameter = {spec.hub_diameter:g}: the chain's plates would ride on the hub. "
            f"Use {largest_hub(teeth):g} mm or less.",
            hints=[{"hub_diameter": largest_hub(teeth)}],
        )
    room, what = (
        spec.hub_diameter or largest_hub(teeth),
        "the hub" if spec.hub_diameter else "the largest size that clears the chain",
    )
    bolts = None
    if spec.bolt_circle and spec.bolt_count and spec.bolt_hole:
        bolts = BoltCircle(diameter=spec.bolt_circle, count=spec.bolt_count, hole=spec.bolt_hole)
        _require_room_for_bolts(bolts, teeth.largest_hub)
        room, what = bolts.room_inside, "the bolt holes"
    elif spec.plate_wheel and teeth.chain.strands == 1:
        room = teeth.root_diameter - 2
    seat = _seat(spec, picker, room, what, usual=lambda most: preferred(_usual_bore(teeth), SHAFT_SIZES, most))
    if spec.plate_wheel:
        if spec.hub_length is not None:
            raise SpecError("hub_length: not used on a plate wheel. Leave it out.", hints=[{"hub_length": None}])
        hub = picker.size("hub_diameter", usual=0, ladder=())
        return Sprocket(teeth=teeth, seat=seat, hub_diameter=hub, hub_length=teeth.overall_width, bolts=bolts)

    # A bore without a keyway gets the hub of a keyed one, so that it can be keyed later.
    keyed = seat if seat.keyed else Seat(min(max(seat.diameter, SMALLEST_SHAFT), LARGEST_SHAFT))
    wanted = max(
        keyed.hub_diameter, round_down(1.5 * seat.diameter), hub_for_set_screws(seat) if spec.set_screws else 0
    )
    hub = picker.size("hub_diameter", usual=min(largest_hub(teeth), wanted), ladder=())
    screws = SetScrews(count=spec.set_screws, seat=seat, hub_diameter=hub, level=0) if spec.set_screws else None
    for_screws = round_up(teeth.overall_width + 2 * screws.screw.diameter) if screws else 0
    usual_length = spec.making.whole(max(usual_hub_length(teeth, keyed, seat.diameter), for_screws))
    length = picker.size("hub_length", usual=usual_length, ladder=())
    picker.require_whole_sheets("hub_length", length)
    screws = _in_hub(screws, teeth, length)
    return Sprocket(teeth=teeth, seat=seat, hub_diameter=hub, hub_length=length, set_screws=screws)


def _in_hub(screws: SetScrews | None, teeth: Teeth, length: float) -> SetScrews | None:
    """Require a hub of this length to stand out from the teeth, and put any screws midway along what stands out."""
    require_at_least("hub_length", length, teeth.overall_width + 0.5, "to stand out from the teeth")
    if not screws:
        return None
    _require_room_for_screws(screws, length - teeth.overall_width)
    return replace(screws, level=round((length + teeth.overall_width) / 2, 1))


def _usual_bore(teeth: Teeth) -> float:
    return 0.45 * math.sqrt(teeth.chain.pitch * teeth.pitch_diameter)


def _from_blank(spec: SprocketSpec, teeth: Teeth, picker: Picker) -> StockSprocket:
    """A stock sprocket that is bored, and whose hub is turned down or shortened if the spec asks for a smaller one."""
    blank = blank_for(teeth, spec.working_material)
    if spec.plate_wheel:
        raise no_stock(f"{'bolt_circle' if spec.bolt_circle else 'hub_diameter'}: stock sprockets have a hub.")
    hub = picker.size("hub_diameter", usual=blank.hub_diameter, ladder=(), rule=_STOCK)
    length = picker.size("hub_length", usual=blank.length, ladder=(), rule=_STOCK)
    for name, size, stock in (("hub_diameter", hub, blank.hub_diameter), ("hub_length", length, blank.length)):
        if size > stock:
            raise no_stock(f"{name} = {size:g}: the stock sprocket has only {stock:g} mm.")
    least, most = bores_of(blank, hub)
    suiting = [float(size) for size in SHAFT_SIZES if least <= size <= most] or [least]
    seat = _seat(spec, picker, hub, "the hub", usual=lambda _: preferred(_usual_bore(teeth), suiting, suiting[-1]))
    if not least <= seat.diameter <= most:
        raise no_stock(
            f"bore = {seat.diameter:g}: the stock sprocket has a pilot bore of Ø{blank.pilot_bore:g} mm, "
            f"and a hub of Ø{hub:g} mm takes Ø{most:g} mm at most."
        )
    screws = SetScrews(count=spec.set_screws, seat=seat, hub_diameter=hub, level=0) if spec.set_screws else None
    screws = _in_hub(screws, teeth, length)
    return StockSprocket(teeth=teeth, seat=seat, hub_diameter=hub, hub_length=length, set_screws=screws, blank=blank)


def _on_taper_bush(spec: SprocketSpec, teeth: Teeth, picker: Picker) -> StockSprocket:
    bush = taper_bush_for(teeth, spec.working_material)
    suiting = [size for size in SHAFT_SIZES if size in bush.bores]
    bore = picker.size("bore", usual=preferred(_usual_bore(teeth), suiting, suiting[-1]), ladder=())
    if bore not in bush.bores or isinstance(spec.bore, Inches):
        raise Misfit(
            f"bore = {bore:g}: this sprocket takes taper bush {bush.name}, "
            f"whose bores with a standard keyway are {', '.join(map(str, bush.bores))} mm.",
            remedies=(),
            hints=[{"bore": min(bush.bores, key=lambda size: abs(size - bore))}],
        )
    hub = picker.size("hub_diameter", usual=bush.least_hub, ladder=(), rule=_STOCK)
    length = picker.size("hub_length", usual=bush.length, ladder=(), rule=_STOCK)
    return StockSprocket(teeth=teeth, seat=Seat(bore, "bore"), hub_diameter=hub, hub_length=length, bush=bush)


def _largest_bore(room: float, *, keyed: bool) -> float:
    """The largest bore in a hub of the diameter `room`. A result under 1 means that none fits."""
    if keyed:
        return max((n for n in range(SMALLEST_SHAFT, LARGEST_SHAFT + 1) if Seat(n).least_hub <= room), default=0)
    return round_down(min(room - 3, room / 1.2), 0.5)


def _seat(spec: SprocketSpec, picker: Picker, room: float, what: str, *, usual: Callable[[float], float]) -> Seat:
    """The sprocket's seat, whose bore must leave a wall within the diameter `room`. `what` names that in messages.

    `usual` gives the default bore from the largest that fits.
    """
    # A bolted wheel's bore only centres it, and so needs no hub's wall.
    most_plain = (
        round_down(room - max(3, spec.bolt_hole / 2), 0.5) if spec.bolt_hole else _largest_bore(room, keyed=False)
    )
    most = _largest_bore(room, keyed=True) if spec.keyed else most_plain
    plain_fits = spec.keyed and (spec.bore or 1) <= most_plain
    no_keyway = {"keyway": False, **{name: None for name in ("keyway_width", "keyway_depth") if spec.given(name)}}
    or_plain, unkeyed_hints = (", or keyway = false", [no_keyway]) if plain_fits else ("", [])
    if most < 1 and not (spec.bore and spec.keyway_width):
        more = "more teeth, a larger hub_diameter" if spec.hub_diameter else "more teeth"
        bore_with = "a bore with a keyway" if spec.keyed else "a bore"
        if spec.bolt_circle:
            raise Misfit(f"bolt_circle = {spec.bolt_circle:g}: it leaves no room for {bore_with}.", hints=unkeyed_hints)
        raise Misfit(
            f"teeth = {spec.teeth}: a hub of Ø{room:g} mm has no room for {bore_with}. Use {more}{or_plain}.",
            hints=unkeyed_hints,
        )
    bore = picker.size("bore", usual=min(float(most), usual(most)), ladder=())
    seat = Seat(bore, "bore", spec.keyed, inch=isinstance(spec.bore, Inches))
    if spec.keyed:
        seat = replace(seat, own_key=_own_key(spec, seat))
    if seat.least_hub > room if spec.keyed else bore > most:
        smaller = f"Use {most:g} mm or less" if most >= 1 and not seat.own_key else "Use a smaller bore or keyway"
        raise Misfit(
            f"bore = {bore:g}: it leaves too thin a wall within Ø{room:.1f} mm, {what}. {smaller}{or_plain}.",
            hints=[*unkeyed_hints, {"bore": most}],
        )
    return seat


def _own_key(spec: SprocketSpec, seat: Seat) -> Key | None:
    """The key for the user's keyway sizes, or None if there are none.

    A size that is left out comes from the standard. With both given, the bore need not have a standard key.
    """
    width, depth = spec.keyway_width, spec.keyway_depth
    if width and width > WIDEST_KEYWAY * seat.diameter:
        most = round_down(WIDEST_KEYWAY * seat.diameter, 0.1)
        raise Misfit(
            f"keyway_width = {width:g}: too wide for a bore of Ø{seat.diameter:g} mm. Use {most:g} mm or less.",
            remedies=(),
            hints=[{"keyway_width": None}],
        )
    if width and depth:
        return Key(width, width, width - depth, depth, 2 * width, math.inf, inch=seat.inch)
    require_standard_key("bore", spec.bore or seat.diameter)
    return (
        replace(seat.key, width=width or seat.key.width, hub_depth=depth or seat.key.hub_depth)
        if width or depth
        else None
    )


def _require_room_for_bolts(bolts: BoltCircle, within: float) -> None:
    """Raise `Misfit` unless the bolts' heads clear each other and lie inside the diameter `within`."""
    head = HEAD_TO_HOLE * bolts.hole
    if bolts.diameter + head > within:
        most = round_down(within - head)
        raise Misfit(
            f"bolt_circle = {bolts.diameter:g}: the bolts' heads would meet the chain."
            + (f" Use {most:g} mm or less." if most > head else " Use more teeth or smaller bolts."),
            remedies=(),
            hints=[{"bolt_circle": most}],
        )
    if bolts.diameter * math.sin(math.pi / bolts.count) < head:
        most = math.floor(math.pi / math.asin(min(1, head / bolts.diameter)))
        raise Misfit(
            f"bolt_count = {bolts.count}: the bolts' heads would meet each other on this circle.",
            remedies=(),
            hints=[{"bolt_count": most}],
        )


def _require_room_for_screws(screws: SetScrews, standing_out: float) -> None:
    """Raise `Misfit` unless the screws fit in a hub that projects from its wheel by `standing_out`."""
    size, least = screws.screw.diameter, hub_for_set_screws(screws.seat, LEAST_THREAD)
    if screws.hub_diameter < least or size > 0.8 * screws.seat.diameter:
        raise Misfit(
            f"set_screws = {screws.count}: {screws.screw.thread} needs a hub of Ø{least:g} mm and a bore of Ø{size / 0.8:.3g} mm, "
            f"and they are Ø{screws.hub_diameter:g} mm and Ø{screws.seat.diameter:g} mm.",
            remedies=(),
            hints=[{"hub_diameter": None}, {"set_screws": 0}],
        )
    if standing_out < size + 2 * LEAST_WALL:
        raise Misfit(
            f"hub_length: for {screws.screw.thread}, the hub must stand out by {round_up(size + 2 * LEAST_WALL):g} mm.",
            remedies=(),
            hints=[{"hub_length": None}],
        )
