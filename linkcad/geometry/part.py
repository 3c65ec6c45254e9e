"""A part describes itself: outlines and heights, material, named features, and the dimensions that a machinist needs."""

from dataclasses import dataclass
from functools import cached_property

from linkcad.checks import Misfit
from linkcad.geometry.dimensions import Datum, Dimension, Form, Profile
from linkcad.geometry.features import Cut, Face, Slab
from linkcad.geometry.outline import Outline
from linkcad.geometry.sections import Moments, Section, Solid, solid_of
from linkcad.standards.materials import STEEL, Material, stock_size

TURNING_ALLOWANCE = 1.0  # on the diameter of round bar
_KG_PER_MM3 = 1e-9  # for a density in kg/m³


@dataclass(frozen=True)
class Part:
    """The main axis is z. A `plate` gets a cut file, so its pockets open upward. Slabs do not overlap.

    A part with a `designation` is bought, and its shape is only an envelope, filled to the share `solidity`.
    Circular features and heights need no `dimensions`: drawings take those from the slabs and cuts.
    """

    name: str
    slabs: tuple[Slab, ...]
    cuts: tuple[Cut, ...] = ()
    material: Material = STEEL
    plate: bool = False
    designation: str = ""
    solidity: float = 1.0
    hardened: str = ""
    faces: tuple[Face, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    data: tuple[Datum, ...] = ()
    notes: tuple[str, ...] = ()
    profile: Profile | None = None

    def feature(self, name: str) -> Cut | Face:
        features: tuple[Cut | Face, ...] = (*self.cuts, *self.faces)
        for feature in features:
            if feature.name == name:
                return feature
        raise KeyError(f"{self.name} has no feature '{name}'")

    def bare(self) -> "Part":
        """Its name and shape alone, which can be sent to another process."""
        return Part(self.name, self.slabs, self.cuts, plate=self.plate)

    @cached_property
    def solid(self) -> Solid:
        return solid_of(self.slabs, self.cuts)

    @property
    def form_tolerance(self) -> float:
        return next((size for size in self.dimensions if isinstance(size, Form)), Form()).tolerance

    @property
    def bought(self) -> bool:
        return bool(self.designation)

    @cached_property
    def turned(self) -> bool:
        return not self.plate and all(s.outline.is_circle and abs(s.outline.centre) < 1e-9 for s in self.slabs)

    @cached_property
    def bottom(self) -> float:
        return min(slab.bottom for slab in self.slabs)

    @cached_property
    def top(self) -> float:
        return max(slab.top for slab in self.slabs)

    @property
    def blank(self) -> Outline:
        """The outline that is cut from the plate."""
        return self.solid.blank

    @property
    def stock(self) -> float:
        """The diameter of the bar, or the thickness of the plate, that it is made from."""
        return stock_size(self.blank.diameter + TURNING_ALLOWANCE if self.turned else self.top - self.bottom)

    @cached_property
    def yield_strength(self) -> float:
        return self.material.yield_strength(self.stock)

    def require_whole(self) -> None:
        """Refuse a part whose contours cross themselves or each other."""
        if not self.solid.sound or (self.plate and not self.solid.holes_apart):
            raise Misfit(f"{self.name}: its holes and edges run into each other at these sizes.")

    @property
    def sections(self) -> tuple[Section, ...]:
        return self.solid.sections

    @property
    def volume(self) -> float:
        return self.solid.volume

    @cached_property
    def mass(self) -> float:
        """In kilograms."""
        return self.volume * self.solidity * self.material.density * _KG_PER_MM3

    @cached_property
    def inertia(self) -> Moments:
        """In kilograms and millimetres."""
        return self.solid.moments * (self.mass / self.volume)
