"""`kind = "sprocket"`: one chain sprocket."""

from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.sprocket import sprocket_part
from linkcad.solver.results import Bill
from linkcad.solver.sprocket import solve_sprocket
from linkcad.spec.sprocket import SprocketSpec
from linkcad.standards.materials import MATERIALS


def design(spec: SprocketSpec, bill: Bill) -> Assembly:
    layout = Layout()
    layout.add(sprocket_part("sprocket", solve_sprocket(spec, bill), MATERIALS[spec.material]), Place("sprocket"))
    return layout.close(lambda angle: {"sprocket": (0, angle)})
