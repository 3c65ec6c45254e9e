"""Stock sprockets: the choice of one for given teeth, and its parts. One that does not suit raises `Misfit`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from linkcad.checks import Misfit
from linkcad.geometry.components.holes import keyed_bore
from linkcad.geometry.components.sprockets import Sprocket, largest_hub, sprocket_part
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.supplied import Supplied
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message, Text
from linkcad.solver.arrays import round_down
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.standards.designations import BoughtKind, Designation, size_of
from linkcad.standards.materials import Material
from linkcad.standards.stock_sprockets import STOCK_CHAINS, STOCK_STEEL, PilotBored, pilot_bored, taper_bored
from linkcad.standards.taper_bushes import TaperBush
from linkcad.standards.washdown import AUSTENITIC

T = TypeVar("T")
_TO_CLEAN_UP = 1.0  # by which a bore must exceed the pilot bore to come out true, mm
STOCK_RUN_OUT = 0.15  # of the roots about the bore: the least that ISO 606 asks of any sprocket, mm
_IDENTIFYING = ("z", "t", "d")  # the symbols of the data that a blank's sheet keeps


@dataclass(frozen=True, kw_only=True)
class StockSprocket(Sprocket):
    """The sizes of a bought sprocket, which is either machined from a `blank` or held by a taper `bush`."""

    blank: PilotBored | None = None
    bush: TaperBush | None = None


def no_stock(reason: str) -> Misfit:
    """The refusal of a stock sprocket, which no other size would mend."""
    return Misfit(reason, remedies=())


def _stocked(teeth: Teeth, material: Material, table: Mapping[int, T], what: str) -> T:
    chain = teeth.chain
    if not table:
        raise no_stock(
            f"chain = {chain.designation}: stock sprockets are for single strands of "
            f"{', '.join(STOCK_CHAINS)}, with the ISO tooth form."
        )
    if teeth.count not in table:
        nearest = sorted(sorted(table, key=lambda count: abs(count - teeth.count))[:2])
        raise Misfit(
            f"teeth = {teeth.count}: the nearest {what} for {chain.name} have {nearest[0]} and {nearest[1]}.",
            remedies=(),
            hints=[{"teeth": count} for count in nearest],
        )
    if material.name not in (STOCK_STEEL, AUSTENITIC.name):
        raise Misfit(
            f"material = {material.name}: stock sprockets are of {STOCK_STEEL} or {AUSTENITIC.name}.",
            remedies=(),
            hints=[{"material": AUSTENITIC.name if material.washable else STOCK_STEEL}],
        )
    if abs(teeth.width - (usual := size_teeth(chain, teeth.count, None).width)) > 0.1:
        raise no_stock(f"tooth_width = {teeth.width:g}: a stock sprocket's teeth are {usual:.3g} mm wide.")
    return table[teeth.count]


def blank_for(teeth: Teeth, material: Material) -> PilotBored:
    """The stock sprocket with these teeth and a pilot bore."""
    return _stocked(teeth, material, pilot_bored(teeth.chain), "stock sprockets")


def bores_of(blank: PilotBored, hub_diameter: float) -> tuple[float, float]:
    """The least and the greatest diameter to which a blank can be bored, once its hub has this diameter."""
    return blank.pilot_bore + _TO_CLEAN_UP, round_down(blank.greatest_bore(hub_diameter), 0.1)


def taper_bush_for(teeth: Teeth, material: Material) -> TaperBush:
    """The bush of the stock sprocket with these teeth and a taper bore, if the hub that it needs clears the chain."""
    bush = _stocked(teeth, material, taper_bored(teeth.chain), "stock sprockets for a taper bush")
    if bush.least_hub > teeth.largest_hub:
        raise Misfit(
            f"teeth = {teeth.count}: taper bush {bush.name} needs a hub of Ø{bush.least_hub:g} mm, "
            f"and the chain's plates leave Ø{largest_hub(teeth):g} mm.",
            remedies=(),
            hints=[{"teeth": teeth.count + more} for more in (1, 2, 3)],
        )
    return bush


def _designation(teeth: Teeth, material: Material, more: Text) -> Designation:
    phrase = Message("{}-1, {} teeth, {}, {}", teeth.chain.name, teeth.count, material.name, more)
    sizes = teeth.chain.pitch, teeth.count
    return Designation(
        f"Sprocket {phrase}", kind=BoughtKind.SPROCKET, sizes=sizes, phrase=phrase, stainless=material.is_stainless
    )


def stock_sprocket_part(name: str, sprocket: StockSprocket, material: Material) -> Part:
    """The sprocket as a bought part, with soft teeth. A taper bore is modelled as a cylinder of its large end."""
    made = sprocket_part(name, sprocket, material)
    wheel, hub = (replace(slab, finish=None) for slab in made.slabs)
    part = replace(made, slabs=(wheel, hub), plate=False, hardened=None)
    if bush := sprocket.bush:
        more = Message("for taper bush {}, hub Ø{} or more", bush.name, size_of(bush.least_hub))
        bore = Cut(circle(bush.diameter), fit="H8", name="bore")
        return replace(part, cuts=(bore,), data=(), notes=(), designation=_designation(sprocket.teeth, material, more))
    blank = sprocket.blank
    assert blank
    more = Message("hub Ø{}, pilot bore {}", size_of(blank.hub_diameter, blank.length), size_of(blank.pilot_bore))
    return replace(
        part,
        designation=_designation(sprocket.teeth, material, more),
        supplied=Supplied(
            (wheel, replace(hub, outline=circle(blank.hub_diameter), top=blank.length)),
            (Cut(circle(blank.pilot_bore)),),
        ),
        data=(made.data[0], *(datum for datum in made.data if datum.symbol in _IDENTIFYING)),
        notes=(Message("The teeth must run true to the bore within {}.", size_of(STOCK_RUN_OUT)), *made.notes),
    )


def taper_bush_part(bush: TaperBush, bore: float) -> Part:
    """The envelope of a taper bush, from z = 0, with its keyway along +x."""
    return Part(
        f"taper_bush_{bush.name}_{bore:g}",
        (Slab(circle(bush.diameter), 0, bush.length, "h8", grips=True),),
        (replace(keyed_bore(bore), grips=True),),
        designation=bush.designation(bore),
    )
