"""The envelope of a roller chain: a band for each row of link plates, and the rollers between the bands."""

import numpy as np

from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.planar.outline import Outline, Segment, circle, closed
from linkcad.messages.text import Figure, Listing, Message
from linkcad.solver.arrays import Points, dot
from linkcad.standards.chains import GOST, Chain
from linkcad.standards.designations import BoughtKind, Designation, size_of, spaced

_SOLIDITY = 0.76  # the mass of a chain over that of its solid, whose plates have no waist and no gaps
_ROLLER_GAP = 0.05  # taken off each roller's diameter in the model, mm


def corners(rollers: Points) -> Points:
    """The centres of the rollers at which the chain bends."""
    links = np.roll(rollers, -1) - rollers
    return rollers[np.abs(np.angle(links / np.roll(links, 1))) > 1e-4]


def _edge(bends: Points, offset: float) -> Outline:
    """The closed path offset to its left by `offset`, with mitred corners."""
    ahead = np.roll(bends, -1) - bends
    ahead /= np.abs(ahead)
    mitre = 1j * (ahead + np.roll(ahead, 1))
    points = (bends + offset * mitre / dot(mitre, 1j * ahead)).tolist()
    return closed(map(Segment, points, points[1:] + points[:1]))


def chain_part(chain: Chain, rollers: Points, slat_links: int = 0, *, attachments: bool = False) -> Part:
    """One of a pair of chains, through the roller centres, which are in clockwise order.

    The first strand's mid-plane is at z = 0. Extended pins are not modelled, and appear only in the designation.
    """
    outer, inner = (_edge(corners(rollers), side * chain.plate_height / 2) for side in (1, -1))
    half, plates = chain.inner_width / 2, chain.side_plates
    middles = [strand * (chain.transverse_pitch or 0) for strand in range(chain.strands)]
    faces = [
        -half - plates,
        *(z for middle in middles for z in (middle - half, middle + half)),
        middles[-1] + half + plates,
    ]
    slabs = [Slab(outer, bottom, top) for bottom, top in zip(faces[::2], faces[1::2], strict=True)]
    diameter = min(chain.roller_diameter, 0.9 * chain.plate_height) - _ROLLER_GAP
    slabs += [
        Slab(circle(diameter, centre), middle - half, middle + half)
        for middle in middles
        for centre in rollers.tolist()
    ]
    designation = _designation(chain, len(rollers), slat_links, attachments=attachments)
    return Part(
        "chain", tuple(slabs), (Cut(inner),), designation=designation, solidity=_SOLIDITY, sort=PartCategory.FLEXIBLE
    )


def _designation(chain: Chain, links: int, slat_links: int, *, attachments: bool) -> Designation:
    """Designate one of a matched pair of closed chains, with attachments or extended pins every `slat_links` links."""
    standard = Message("GOST 13568") if chain.standard == GOST else chain.standard
    name = Figure(chain.designation.replace("ANSI ", "#"))
    clauses = [
        Message("{} links with a cranked link", links)
        if links % 2
        else Message("{} links with a connecting link", links)
    ]
    if slat_links:
        extension = size_of(chain.pin_extension)
        clauses += [
            Message("an attachment A2 every {} links", slat_links)
            if attachments
            else Message("two adjacent pins extended by {} on one side every {} links", extension, slat_links),
            Message("on outer and inner links in turn") if slat_links % 2 else Message("on outer links"),
        ]
    clauses.append(Message("a matched pair, left and right hand") if slat_links else Message("a matched pair"))
    return Designation(
        f"{standard or 'Roller chain'} {name}, {Listing(clauses)}",
        kind=BoughtKind.CHAIN,
        sizes=(chain.pitch, links),
        phrase=Listing((spaced(name, standard), *clauses)),
    )
