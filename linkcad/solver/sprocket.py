"""A sprocket's hub and bore, and its entries in the bill of parameters."""

from dataclasses import dataclass

from linkcad.errors import DesignError, SpecError
from linkcad.solver.arrays import round_down
from linkcad.solver.hardware import SHAFT_SIZES, hub_diameter, hub_length, least_hub, preferred, take_at_least
from linkcad.solver.results import Bill
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.spec.chain import ChainKeys
from linkcad.spec.sprocket import SprocketSpec
from linkcad.standards.chains import Chain
from linkcad.standards.keys import LARGEST_SHAFT, SMALLEST_SHAFT, key_for


@dataclass(frozen=True)
class Sprocket:
    """The teeth start at z = 0, and the hub stands out on top. A plate wheel has `hub_length` equal to their width."""

    teeth: Teeth
    bore: float
    keyed: bool
    hub_diameter: float
    hub_length: float


def list_chain(bill: Bill, spec: ChainKeys) -> Chain:
    chain = spec.roller_chain
    bill.add("chain", chain.designation, "", "", "Roller chain", "input")
    source = f"chain {chain.name}"
    bill.take("strands", chain.strands)
    bill.take("tooth_form", chain.tooth_form)
    bill.add("pitch", chain.pitch, "mm", "t", "Chain pitch", source)
    bill.add("roller_diameter", chain.roller_diameter, "mm", "d1", "Roller diameter", source)
    bill.add("inner_width", chain.inner_width, "mm", "b1", "Width between the inner plates", source)
    return chain


def list_teeth(bill: Bill, teeth: Teeth) -> None:
    source = f"after {teeth.standard}"
    bill.add("pitch_diameter", teeth.pitch_diameter, "mm", "d", "Pitch diameter", "t / sin(180°/z)")
    bill.add("root_diameter", teeth.root_diameter, "mm", "df", "Root diameter", source)
    bill.add("tip_diameter", teeth.tip_diameter, "mm", "da", "Tip diameter", source)
    bill.add("over_pins", teeth.over_pins, "mm", "MR", "Measurement over pins of diameter d1", source)
    bill.add("seat_radius", -1 / teeth.flank[0].curvature, "mm", "ri", "Radius of the roller seat", source)
    bill.add("tooth_width", teeth.width, "mm", "bf", "Tooth width", source)
    bill.add("side_radius", teeth.side_radius, "mm", "rx", "Radius of the side relief", source)
    bill.add("side_relief", teeth.side_relief, "mm", "ba", "Side relief at the tip", source)


def largest_keyed_bore(hub: float) -> float:
    """0 if the hub takes no keyed bore at all."""
    return max((bore for bore in range(SMALLEST_SHAFT, LARGEST_SHAFT + 1) if least_hub(bore) <= hub), default=0)


def on_shaft(teeth: Teeth, seat: float) -> Sprocket:
    """A sprocket with the usual hub for a keyed seat that is known to fit."""
    hub = min(hub_diameter(seat), round_down(teeth.largest_hub, 0.5))
    return Sprocket(teeth, seat, True, hub, max(hub_length(seat), round_down(teeth.overall_width + 0.5 * seat)))


def solve_sprocket(spec: SprocketSpec, bill: Bill) -> Sprocket:
    chain = list_chain(bill, spec)
    bill.echo("teeth")
    teeth = size_teeth(chain, spec.teeth)
    list_teeth(bill, teeth)
    bill.echo("material", "keyway")
    largest = round_down(teeth.largest_hub, 0.5)
    if spec.hub_diameter and spec.hub_diameter > teeth.largest_hub:
        raise DesignError(
            f"hub_diameter = {spec.hub_diameter:g}: the chain's plates would ride on the hub. Use {largest:g} or less."
        )
    plate_wheel = spec.hub_diameter == 0
    room = spec.hub_diameter or (teeth.root_diameter - 2 if plate_wheel and chain.strands == 1 else largest)
    bore = _take_bore(spec, bill, teeth, room)
    keyable = min(max(bore, SMALLEST_SHAFT), LARGEST_SHAFT)
    hub = bill.take("hub_diameter", min(largest, max(hub_diameter(keyable), round_down(1.5 * bore))))
    if plate_wheel:
        if spec.hub_length is not None:
            raise SpecError("hub_length: not used with hub_diameter = 0. Leave it out.")
        length = teeth.overall_width
    else:
        usual = max(hub_length(keyable), round_down(teeth.overall_width + 0.5 * bore))
        length = take_at_least(bill, "hub_length", usual, teeth.overall_width + 0.5, "to stand out from the teeth")
    if spec.keyway:
        key = key_for(bore)
        bill.add("keyway_width", float(key.width), "mm", "b", "Keyway width", "DIN 6885-1")
        bill.add("keyway_depth", key.hub_depth, "mm", "t2", "Keyway depth in the hub", "DIN 6885-1")
    bill.check("teeth", spec.teeth, ">=", 9, "The number of teeth", "", "So few teeth run roughly and wear the chain.")
    bill.headline("chain", "teeth", "pitch_diameter", "root_diameter", "tip_diameter", "over_pins", "tooth_width")
    bill.headline("bore", "hub_diameter")
    return Sprocket(teeth, bore, spec.keyway, hub, length)


def _take_bore(spec: SprocketSpec, bill: Bill, teeth: Teeth, room: float) -> float:
    most = largest_keyed_bore(room) if spec.keyway else round_down(min(room - 3, room / 1.2), 0.5)
    if most < 1:
        raise DesignError(
            f"teeth = {spec.teeth}: a hub of Ø{room:g} has no room for a bore{' with a keyway' * spec.keyway}. "
            f"Use more teeth{', a larger hub_diameter' * bool(spec.hub_diameter)}{' or keyway = false' * spec.keyway}."
        )
    wanted = 0.45 * (teeth.chain.pitch * teeth.pitch_diameter) ** 0.5
    bore = bill.take("bore", min(float(most), preferred(wanted, SHAFT_SIZES, most)))
    if spec.keyway and not SMALLEST_SHAFT <= bore <= LARGEST_SHAFT:
        raise SpecError(
            f"bore = {bore:g}: standard keys are for bores of {SMALLEST_SHAFT} to {LARGEST_SHAFT}. "
            "Use one of those, or keyway = false."
        )
    if bore > most and not (spec.keyway and least_hub(bore) <= room):
        raise DesignError(
            f"bore = {bore:g}: it leaves too thin a wall within Ø{room:.1f}, "
            f"{'the hub' if spec.hub_diameter else 'the largest size that clears the chain'}. Use {most:g} or less."
        )
    return bore
