"""The selection of a profile rail guide, whose size and number of carriages are design variables of the search."""

from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.model.design_variables import Picker
from linkcad.spec.base import MachineSpec
from linkcad.spec.construction import TradePart
from linkcad.standards.profile_rails import CARRIAGES

CARRIAGE_TO_BAR = 1.2  # the usual carriage is this much wider than its bar


def rail_guide(picker: Picker, bar_width: float) -> RailGuide | None:
    """Select the guide for a bar of this width, or None unless the construction buys one and there is a frame for it.

    A size is known by its rated moment, in proportion to which it bears a follower's load.
    """
    spec = picker.spec
    if not (isinstance(spec, MachineSpec) and spec.mounted and spec.buys(TradePart.RAILS)):
        return None
    sold = {each.tilt_rating: each for each in CARRIAGES if each.miniature or spec.environment != "washdown"}
    usual = next((size for size, each in sold.items() if each.width >= CARRIAGE_TO_BAR * bar_width), max(sold))
    return RailGuide(
        carriage=sold[picker.size("rail_size", usual=usual, ladder=sold)],
        count=round(picker.size("rail_carriages", usual=1, ladder=(1, 2))),
        sizes=(f"{picker.prefix}rail_size", f"{picker.prefix}rail_carriages"),
    )
