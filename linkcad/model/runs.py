"""The straight runs of a conveyor's chains, and the room that its goods need."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """A straight run of a conveyor's chains on a pair of rails, from the x of `left` to that of `right`."""

    name: str
    left: float
    right: float
    top: float  # the y of the rails' upper edge at the left end, mm
    free_to: float  # the lowest y that moving parts and goods reach there, beside the rails, mm
    weight: float  # on both rails together, goods included, N/mm
    goods: float  # the weight of the goods on this run, N
    working: bool  # true for the carrying run, false for the return run
    slope: float = 0.0  # the rise for each millimetre along x

    def between(self, left: float, right: float) -> "Stretch":
        """The same line with other ends."""
        rise = self.slope * (left - self.left)
        return replace(self, left=left, right=right, top=self.top + rise, free_to=self.free_to + rise)


@dataclass(frozen=True, kw_only=True)
class GoodsRoom:
    """The room that the goods need along the working run, between its chains. Heights are y, in mm."""

    face: float  # that carries the goods
    low: float
    high: float
    levels: tuple[float, float]  # the z of its two sides
