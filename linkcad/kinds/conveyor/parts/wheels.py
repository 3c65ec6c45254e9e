"""A conveyor's sprockets, and the shafts or axles on which they turn."""

from collections.abc import Iterator

from linkcad.geometry.components.chain_parts import idler_part
from linkcad.geometry.components.sprockets import sprocket_part
from linkcad.geometry.components.stock_sprockets import STOCK_RUN_OUT, StockSprocket, stock_sprocket_part
from linkcad.geometry.part.place import Place
from linkcad.kinds.conveyor.parts.strands import Chains, Wheels
from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.sizes.trade_parts import stock_material
from linkcad.model.joint_base import Ends, Spot
from linkcad.model.joints import Axle, Shaft, Support
from linkcad.model.module import Piece

TRUE_RUNNING = 0.04  # the run-out of a sprocket's roots, mm; that of ISO 606 would show in the wander
_WHEELS = "deflector", "first_support", "second_support", "head_support", "tail", "take_up", "drive"


def _family(body: str) -> str:
    """The stem of the names of a body's parts. The three supports are alike, and share one."""
    return "support" if body.endswith("support") else body


def wheels_of(chains: Chains) -> Wheels:
    """Two sprockets on each shaft, with their hubs inward, or two idlers on each axle."""
    sizes = chains.sizes
    wheels, own = {}, {"drive": sizes.drive_sprocket, "take_up": sizes.take_up_sprocket}
    for body in (each for each in _WHEELS if each in sizes.chainway.course):
        sprocket, name = own.get(body, sizes.sprocket), f"{_family(body)}_sprocket"
        if sizes.idler and body != "drive":
            name = "idler" if sprocket.teeth == sizes.sprocket.teeth else f"{body}_idler"
            part = idler_part(name, sprocket.teeth, sizes.idler)
        elif isinstance(sprocket, StockSprocket):
            part = stock_sprocket_part(name, sprocket, stock_material(chains.spec))
        else:
            part = sprocket_part(name, sprocket, sizes.material, TRUE_RUNNING)
        places = Place(body, z=chains.rear), Place(body, z=chains.front, flipped=True)
        wheels[body] = Piece(part, places[0], f"rear {body}"), Piece(part, places[1], f"front {body}")
    return wheels


def pivots_of(sizes: ChainSizes, wheels: Wheels, *, arms: Ends = (), middle: float = 0.0) -> Iterator[Shaft | Axle]:
    """The joint of each pair of wheels. Any deflector turns in the `arms`, and a shaft in the frame may have a thick `middle`."""
    carriers: dict[str, Ends] = {"deflector": arms, "take_up": (Spot("take_up_block"),)}
    for body, (rear, front) in wheels.items():
        name, hubs, carrier = f"{body}_shaft", (rear["bore"], front["bore"]), carriers.get(body, (Spot(),))
        run_out = STOCK_RUN_OUT if rear.part.bought else TRUE_RUNNING
        if sizes.idler and body != "drive":
            yield Axle(
                name=name,
                hubs=hubs,
                carrier=carrier,
                carrier_sizes=("link_thickness",),
                teeth_run_out=run_out,
                idler=sizes.idler,
            )
            continue
        yield Shaft(
            name=name,
            hubs=hubs,
            seat=sizes.seat,
            support=Support.BOTH_ENDS,
            carrier=carrier,
            carrier_sizes=("link_thickness",),
            teeth_run_out=run_out,
            driven=body == "drive",
            middle=0.0 if body in carriers else middle,
            part="support_shaft" if body == "tail" else f"{_family(body)}_shaft",
        )
