"""A length of channel section with holes in its web."""

from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part, StockSection
from linkcad.geometry.planar.outline import rectangle
from linkcad.standards.materials import Material
from linkcad.standards.sections import Channel


def channel_part(name: str, channel: Channel, length: float, holes: tuple[Cut, ...], material: Material) -> Part:
    """A channel along +x, with the back of its web at z = 0."""
    half, wall = channel.height / 2, channel.wall
    low, high = complex(0, -half), complex(length, half)
    flanges = rectangle(low, complex(length, wall - half)), rectangle(complex(0, half - wall), high)
    walls = Distance(low, low + 1j * wall), Distance(1j * (half - wall), 1j * half)
    return Part(
        name,
        (Slab(rectangle(low, high), 0, wall), *(Slab(outline, wall, channel.flange) for outline in flanges)),
        holes,
        material,
        dimensions=(Distance(low, high.conjugate()), Distance(high.conjugate(), high), *walls),
        section=StockSection(channel.designation(material), wall=wall, length=length),
    )
