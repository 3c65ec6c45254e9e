"""Set screws with a cup point, for hubs: ISO 4029, and ASME B18.3 for bores in inches."""

from dataclasses import dataclass

from linkcad.standards.designations import BoughtKind, Designation, spaced
from linkcad.standards.threads import Thread, metric_thread

_INCH = 25.4
_METRIC = {12: 4, 17: 5, 22: 6, 38: 8, 50: 10, 65: 12, 110: 16}  # by the largest bore
_METRIC_LENGTHS = (4, 5, 6, 8, 10, 12, 16, 20, 25, 30)
_UNIFIED = {
    7 / 16: ("#10-32", 0.19),
    9 / 16: ("1/4-20", 1 / 4),
    7 / 8: ("5/16-18", 5 / 16),
    5 / 4: ("3/8-16", 3 / 8),
    11 / 8: ("7/16-14", 7 / 16),
    7 / 4: ("1/2-13", 1 / 2),
    9 / 4: ("9/16-12", 9 / 16),
    11 / 4: ("5/8-11", 5 / 8),
    13 / 4: ("3/4-10", 3 / 4),
}
_INCH_LENGTHS = {
    "3/16": 3 / 16,
    "1/4": 1 / 4,
    "5/16": 5 / 16,
    "3/8": 3 / 8,
    "1/2": 1 / 2,
    "5/8": 5 / 8,
    "3/4": 3 / 4,
    "1": 1,
}


@dataclass(frozen=True)
class SetScrew:
    """A cup-point set screw. Sizes are in mm, even for an inch thread."""

    thread: Thread
    diameter: float
    length: float
    size: str  # as its standard writes it, such as M6×10 or 1/4-20 × 3/8

    @property
    def designation(self) -> Designation:
        """The record by which the screw is ordered and listed."""
        standard = "ISO 4029" if self.thread.metric else "ASME B18.3"
        return Designation(
            f"Set screw {standard} {self.size}",
            kind=BoughtKind.SET_SCREW,
            sizes=(self.diameter, self.length),
            phrase=spaced(self.size, standard),
            gost=spaced(f"М{self.diameter:g}-6g×{self.length:g}.45H", "ГОСТ 28964-91") if self.thread.metric else None,
        )


def set_screw_for(bore: float, *, inch: bool, room: float = 0.0) -> SetScrew:
    """The set screw for a hub of this bore: the longest within `room` mm, or else the shortest that is sold."""
    if inch:
        thread, size = next((row for most, row in _UNIFIED.items() if bore <= _INCH * most + 1e-6), _UNIFIED[13 / 4])
        sold = [
            SetScrew(Thread(thread, _INCH * size), _INCH * size, _INCH * n, f"{thread} × {name}")
            for name, n in _INCH_LENGTHS.items()
        ]
    else:
        size = next((size for most, size in _METRIC.items() if bore <= most), _METRIC[110])
        sold = [SetScrew(metric_thread(size), size, n, f"M{size}×{n}") for n in _METRIC_LENGTHS]
    sold = [screw for screw in sold if screw.length >= 0.95 * screw.diameter]
    return max((screw for screw in sold if screw.length <= room), key=lambda screw: screw.length, default=sold[0])
