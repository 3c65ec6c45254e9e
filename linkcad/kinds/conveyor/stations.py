"""The stations of a conveyor: the places along its working run at which a slat, or a marked pin of the chain, stops."""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.sizes.runs import beside
from linkcad.kinds.conveyor.spec import ConveyorSpec


@dataclass(frozen=True, kw_only=True)
class Stations:
    """The stations of a new chain, in the direction of travel."""

    places: tuple[float, ...]  # the x of each, in the middle of the wander, mm
    pitch: float  # the distance between them, mm
    every: int  # a slat stops at each in one cycle of so many


def stations_of(spec: ConveyorSpec, sizes: ChainSizes) -> Stations:
    """The places over the guides at which a slat's middle stands in a dwell. Without slats, they are a step apart."""
    chainway, circuit = sizes.chainway, sizes.chainway.circuit
    links = math.gcd(spec.step_links, spec.slat_links)
    pitch, half_link = links * circuit.pitch, circuit.pitch / 2 if spec.slat_links else 0.0
    stop = float(chainway.travel.max() + chainway.travel.min()) / 2 + half_link
    end = round(circuit.run_end.real - beside(sizes.sprocket.teeth))
    numbers = np.arange(math.ceil((end - sizes.run_length - stop) / pitch), math.floor((end - stop) / pitch) + 1)
    places = tuple((stop + pitch * numbers).round(2).tolist())
    return Stations(places=places, pitch=round(pitch, 6), every=max(1, spec.slat_links // links))
