"""The bill's entries for a sprocket and its chain."""

from linkcad.bills.bill import Bill
from linkcad.bills.chain import write_chain, write_teeth
from linkcad.geometry.components.sprockets import Sprocket
from linkcad.geometry.components.stock_sprockets import StockSprocket
from linkcad.kinds.sprocket.spec import SprocketSpec
from linkcad.messages.text import Message
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.standards.designations import BoughtKind


def write_sprocket(bill: Bill, spec: SprocketSpec, teeth: Teeth, sprocket: Sprocket) -> None:
    write_chain(bill, teeth.chain)
    bill.echo("teeth")
    write_teeth(bill, teeth)
    if spec.making.sheet:
        bill.key("tooth_width", teeth.width, Message("whole layers of the sheet"))
    elif spec.tooth_width or teeth.chain.tooth_width:
        bill.key("tooth_width", teeth.width, Message("customary for chain {}", teeth.chain.name))
    bill.add(
        "keyway",
        spec.keyed,
        "",
        Message("Whether the bore has a keyway"),
        "input" if spec.given("keyway") else "default",
    )
    if spec.keyed:
        key = sprocket.seat.key
        bill.key("keyway_width", float(key.width), key.standard)
        bill.key("keyway_depth", key.hub_depth, key.standard)
    if sprocket.bolts:
        bill.echo("bolt_circle", "bolt_count", "bolt_hole")
    if sprocket.set_screws:
        bill.echo("set_screws")
        bill.add(
            "set_screw_thread",
            sprocket.set_screws.screw.thread,
            "",
            Message("Thread of the set screws"),
            Message("by the bore"),
        )
    if isinstance(sprocket, StockSprocket):
        _write_stock(bill, spec, sprocket)
    bill.headline("chain", "teeth", "pitch_diameter", "root_diameter", "tip_diameter", "over_pins", "tooth_width")
    bill.headline("bore", "hub_diameter")


def _write_stock(bill: Bill, spec: SprocketSpec, sprocket: StockSprocket) -> None:
    source = Message("as stocked")
    if blank := sprocket.blank:
        bill.add("pilot_bore", float(blank.pilot_bore), "mm", Message("Pilot bore of the bought blank"), source)
    if bush := sprocket.bush:
        bill.echo("taper_bush")
        bill.add("taper_bush_size", bush.name, "", Message("Size of the taper bush"), source)
        bill.add(
            "taper_bush_torque",
            round(spec.surroundings.strength(BoughtKind.TAPER_BUSH, bush.torque), 1),
            "N·m",
            Message("Rated torque of the taper bush"),
            source,
        )
        tightened = Message("Tightening torque of the taper bush's screws")
        bill.add(
            "taper_bush_screw_torque",
            round(spec.surroundings.strength(BoughtKind.TAPER_BUSH, bush.screw_torque), 1),
            "N·m",
            tightened,
            source,
        )
        bill.headline("taper_bush_size", "taper_bush_torque")
