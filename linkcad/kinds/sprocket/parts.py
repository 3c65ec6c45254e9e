"""A single sprocket with its set screws or its taper bush, as a module."""

from linkcad.geometry.components.sprockets import Sprocket, sprocket_part
from linkcad.geometry.components.stock_sprockets import StockSprocket, stock_sprocket_part, taper_bush_part
from linkcad.geometry.part.place import Place
from linkcad.kinds.sprocket.spec import SprocketSpec
from linkcad.messages.text import Figure, Message
from linkcad.model.module import Module, Piece
from linkcad.model.operations import EVERYTHING, Operation, Work
from linkcad.solver.motion import Motion
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.standards.taper_bushes import TaperBush


def sprocket_module(spec: SprocketSpec, teeth: Teeth, sprocket: Sprocket) -> Module:
    if isinstance(sprocket, StockSprocket):
        part, bush = stock_sprocket_part("sprocket", sprocket, spec.working_material), sprocket.bush
    else:
        part, bush = sprocket_part("sprocket", sprocket, spec.working_material), None
    bushes = [Piece(taper_bush_part(bush, sprocket.seat.diameter), Place("sprocket"), "taper bush")] if bush else []
    placed = sprocket.set_screws.placed("sprocket") if sprocket.set_screws else []
    screws = (Piece(screw, place, f"set screw {n}") for n, (screw, place) in enumerate(placed))
    return Module(
        pieces=(Piece(part, Place("sprocket")), *bushes, *screws),
        joints=(),
        motion=Motion(poses=lambda angle: {"sprocket": (0, angle)}),
        input="sprocket",
        operations=(_tightening(bush),) if bush else (),
    )


def _tightening(bush: TaperBush) -> Operation:
    text = Message(
        "Degrease the taper and your keyed shaft. Oil the bush's screws, and tighten them in turn to {}.",
        Figure(f"{bush.screw_torque:g}", "N·m"),
    )
    return Operation(work=Work.TIGHTEN, text=text, on="sprocket", after=(EVERYTHING,))
