"""The entries of a sprocket and its chain."""

from linkcad.bills.bill import Bill
from linkcad.geometry.sprocket import Sprocket
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.sprocket import SprocketSpec
from linkcad.standards.chains import Chain
from linkcad.standards.keys import key_for


def write_chain(bill: Bill, chain: Chain) -> None:
    source = f"chain {chain.name}"
    bill.add("chain", chain.designation, "", "Roller chain", "input")
    bill.key("strands", chain.strands)
    bill.key("tooth_form", chain.tooth_form)
    bill.add("pitch", chain.pitch, "mm", "Chain pitch", source, symbol="t")
    bill.add("roller_diameter", chain.roller_diameter, "mm", "Roller diameter", source, symbol="d1")
    bill.add("inner_width", chain.inner_width, "mm", "Width between the inner plates", source, symbol="b1")


def write_teeth(bill: Bill, teeth: Teeth) -> None:
    source = f"after {teeth.standard}"
    bill.add("pitch_diameter", teeth.pitch_diameter, "mm", "Pitch diameter", "t / sin(180°/z)", symbol="d")
    for name, value, symbol, description in (
        ("root_diameter", teeth.root_diameter, "df", "Root diameter"),
        ("tip_diameter", teeth.tip_diameter, "da", "Tip diameter"),
        ("over_pins", teeth.over_pins, "MR", "Measurement over pins of diameter d1"),
        ("seat_radius", -1 / teeth.flank[0].curvature, "ri", "Radius of the roller seat"),
        ("tooth_width", teeth.width, "bf", "Tooth width"),
        ("side_radius", teeth.side_radius, "rx", "Radius of the side relief"),
        ("side_relief", teeth.side_relief, "ba", "Side relief at the tip"),
    ):
        bill.add(name, value, "mm", description, source, symbol=symbol)


def write_sprocket(bill: Bill, spec: SprocketSpec, teeth: Teeth, sprocket: Sprocket) -> None:
    write_chain(bill, teeth.chain)
    bill.echo("teeth")
    write_teeth(bill, teeth)
    bill.echo("keyway")
    if spec.keyway:
        key = key_for(sprocket.seat.diameter)
        bill.add("keyway_width", float(key.width), "mm", "Keyway width", "DIN 6885-1", symbol="b")
        bill.add("keyway_depth", key.hub_depth, "mm", "Keyway depth in the hub", "DIN 6885-1", symbol="t2")
    bill.headline("chain", "teeth", "pitch_diameter", "root_diameter", "tip_diameter", "over_pins", "tooth_width")
    bill.headline("bore", "hub_diameter")
