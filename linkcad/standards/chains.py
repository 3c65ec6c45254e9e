"""Roller chains after ISO 606, ANSI B29.1, ANSI B29.4 and GOST 13568."""

from dataclasses import dataclass, replace
from typing import Literal

ToothForm = Literal["iso", "ansi", "gost"]
ISO, ANSI, ANSI_DOUBLE_PITCH, GOST = "ISO 606", "ANSI B29.1", "ANSI B29.4", "GOST 13568"
_PIN_EXTENSIONS = {"06B": 11.3, "08B": 14.8, "10B": 17.6, "12B": 20.7, "16B": 33.3}
# The greatest width of one strand over its outer plates, mm.
_OVER_PLATES = {"08B": 14.5, "10B": 16.4, "12B": 19.7, "16B": 32.5}
_OVER_PLATES |= {"ANSI 40": 14.6, "ANSI 50": 18.0, "ANSI 60": 22.9, "ANSI 80": 29.8}
_ANSI_OF_ISO = {"08A": "ANSI 40", "10A": "ANSI 50", "12A": "ANSI 60", "16A": "ANSI 80"}
_ENVELOPE_PLATE = 0.15  # the thickness of a plate where no table has it, in pitches; real ones have 0.10 to 0.16
_PLATE_TO_PITCH = 0.12
_STIFFNESS = 17_000.0  # MPa; makers' tests give up to 25 000
_STRAND_FACTORS = {1: 1.0, 2: 1.7, 3: 2.5, 4: 3.3}
_STAINLESS_PRESSURE = 10.0  # MPa, that the soft pins of a stainless chain bear
_STAINLESS_SPEED_FACTORS = (15, 1.0), (30, 1.2), (50, 1.4)  # on its load, up to each speed in m/min
_FASTEST_FACTOR = 1.6


@dataclass(frozen=True)
class Chain:
    """A roller chain, with its dimensions in mm."""

    name: str
    tooth_form: ToothForm
    pitch: float
    roller_diameter: float
    inner_width: float  # between the inner plates
    pin_diameter: float
    plate_height: float
    transverse_pitch: float | None  # between strands; None if the chain has only a single-strand form
    strength: float  # least tensile strength of one strand, N
    nominal_width: float  # the width from which ANSI B29.1 derives the tooth width
    strands: int = 1
    tooth_width: float | None = None  # the customary width of sprocket teeth, if the chain has one
    double_cut: bool = False  # whether its sprockets have two teeth to each link
    standard: str = ""  # by which the chain is ordered, if any, whatever tooth form is cut for it

    @property
    def size(self) -> str:
        """The name under which catalogues list the chain's parts."""
        return _ANSI_OF_ISO.get(self.name, self.name)

    @property
    def side_plates(self) -> float:
        """The thickness of the inner and the outer plate on one side of a strand, with the gap between them, in mm."""
        listed = _OVER_PLATES.get(self.size)
        return round((listed - self.inner_width) / 2, 6) if listed else 2 * _ENVELOPE_PLATE * self.pitch

    @property
    def plates_width(self) -> float:
        """The greatest width over the outer plates of all strands, in mm."""
        return (self.strands - 1) * (self.transverse_pitch or 0) + self.inner_width + 2 * self.side_plates

    @property
    def overall_width(self) -> float:
        """The room that all strands need, with their pin ends and the clip of a connecting link, in mm."""
        return (self.strands - 1) * (self.transverse_pitch or 0) + self.inner_width + 5.5 * _ENVELOPE_PLATE * self.pitch

    @property
    def pin_extension(self) -> float:
        """How far an extended pin stands out from the plates, in mm; 0.75 pitches where there is no catalogue figure."""
        return _PIN_EXTENSIONS.get(self.name, round(0.75 * self.pitch, 1))

    @property
    def stiffness(self) -> float:
        """The tensile stiffness EA in N, estimated from the pins' bearing area."""
        return _STIFFNESS * self.strands * self.pin_diameter * self._bush_length

    @property
    def bearing_area(self) -> float:
        """The area on which the pins of one link bear in their bushes, in mm². Several strands share a load unevenly."""
        return _STRAND_FACTORS.get(self.strands, 0.76 * self.strands) * self.pin_diameter * self._bush_length

    @property
    def _bush_length(self) -> float:
        return self.inner_width + 2 * _PLATE_TO_PITCH * self.pitch

    @property
    def designation(self) -> str:
        """The chain's name with its number of strands, such as 12B-2."""
        if self.strands == 1:
            return self.name
        if self.standard == GOST:
            return f"{self.strands}ПР-{self.pitch:g}".replace(".", ",")
        return f"{self.name}-{self.strands}"


def stainless_load(bearing_area: float, speed: float) -> float:
    """The load in N that chains of AISI 304 with this bearing area in mm² carry without fast wear, at a speed in m/s."""
    factor = next((factor for most, factor in _STAINLESS_SPEED_FACTORS if 60 * speed <= most), _FASTEST_FACTOR)
    return _STAINLESS_PRESSURE * bearing_area / factor


_Row = tuple[float, float, float, float, float, float | None, float]

# Pitch, roller, inner width, pin, plate height, transverse pitch, strength in kN.
# From 16B up the strength is that of the 1994 edition, which is lower than makers now give.
_ISO_B: dict[str, _Row] = {
    "05B": (8, 5.00, 3.00, 2.31, 7.11, 5.64, 4.4),
    "06B": (9.525, 6.35, 5.72, 3.28, 8.26, 10.24, 8.9),
    "08B": (12.7, 8.51, 7.75, 4.45, 11.81, 13.92, 17.8),
    "10B": (15.875, 10.16, 9.65, 5.08, 14.73, 16.59, 22.2),
    "12B": (19.05, 12.07, 11.68, 5.72, 16.13, 19.46, 28.9),
    "16B": (25.4, 15.88, 17.02, 8.28, 21.08, 31.88, 42.3),
    "20B": (31.75, 19.05, 19.56, 10.19, 26.42, 36.45, 64.5),
    "24B": (38.1, 25.40, 25.40, 14.63, 33.40, 48.36, 97.9),
    "28B": (44.45, 27.94, 30.99, 15.90, 37.08, 59.56, 129),
    "32B": (50.8, 29.21, 30.99, 17.81, 42.29, 58.55, 169),
}
# ANSI number: ISO name, nominal width in sixteenths of an inch, dimensions.
_ANSI: dict[int, tuple[str | None, int, _Row]] = {
    25: (None, 2, (6.35, 3.30, 3.18, 2.31, 6.03, 6.40, 3.5)),
    35: (None, 3, (9.525, 5.08, 4.77, 3.58, 9.05, 10.13, 7.8)),
    41: (None, 4, (12.7, 7.77, 6.35, 3.58, 9.91, None, 6.7)),
    40: ("08A", 5, (12.7, 7.92, 7.85, 3.96, 12.07, 14.38, 13.8)),
    50: ("10A", 6, (15.875, 10.16, 9.40, 5.08, 15.09, 18.11, 21.7)),
    60: ("12A", 8, (19.05, 11.91, 12.57, 5.94, 18.08, 22.78, 31.1)),
    80: ("16A", 10, (25.4, 15.88, 15.75, 7.92, 24.13, 29.29, 55.6)),
    100: ("20A", 12, (31.75, 19.05, 18.90, 9.53, 30.18, 35.76, 86.7)),
    120: ("24A", 16, (38.1, 22.23, 25.22, 11.10, 36.20, 45.44, 124.6)),
    140: ("28A", 16, (44.45, 25.40, 25.22, 12.70, 42.24, 48.87, 169.0)),
    160: ("32A", 20, (50.8, 28.58, 31.55, 14.27, 48.26, 58.55, 222.4)),
}
# The narrow variants take the pin and plate of the full-width chain of their pitch, as an envelope.
_GOST: dict[str, _Row] = {
    "ПР-8-4,6": (8, 5.00, 3.00, 2.31, 7.5, None, 4.6),
    "ПР-9,525-9,1": (9.525, 6.35, 5.72, 3.28, 8.5, None, 9.1),
    "ПР-12,7-18,2": (12.7, 8.51, 7.75, 4.45, 11.8, 13.92, 18.2),
    "ПР-15,875-23": (15.875, 10.16, 9.65, 5.08, 14.8, 16.59, 23),
    "ПР-19,05-31,8": (19.05, 11.91, 12.70, 5.94, 18.2, 22.78, 31.8),
    "ПР-25,4-60": (25.4, 15.88, 15.88, 7.92, 24.2, 29.29, 60),
    "ПР-31,75-89": (31.75, 19.05, 19.05, 9.53, 30.2, 35.76, 89),
    "ПР-38,1-127": (38.1, 22.23, 25.40, 11.10, 36.2, 45.44, 127),
    "ПР-44,45-172,4": (44.45, 25.40, 25.40, 12.70, 42.4, 48.87, 172.4),
    "ПР-50,8-227": (50.8, 28.58, 31.75, 14.27, 48.3, 58.55, 227),
    "ПР-63,5-354": (63.5, 39.68, 38.10, 19.84, 60.4, None, 354),
    "ПР-12,7-10-1": (12.7, 7.75, 2.40, 4.45, 11.8, None, 10),
    "ПР-12,7-9": (12.7, 7.75, 3.30, 4.45, 11.8, None, 9),
    "ПР-12,7-18,2-1": (12.7, 8.51, 5.40, 4.45, 11.8, None, 18.2),
    "ПР-15,875-23-1": (15.875, 10.16, 6.48, 5.08, 14.8, None, 23),
}
# Small, bicycle and motorcycle chains, each with its tooth width. Where makers differ, the narrower and weaker counts.
# They are ordered by their trade numbers alone.
_NARROW: dict[str, tuple[float, _Row]] = {
    "04B": (2.6, (6, 4.00, 2.80, 1.85, 5.0, None, 3.0)),
    "25H": (2.8, (6.35, 3.30, 3.18, 2.31, 6.0, None, 4.8)),
    "081": (3.0, (12.7, 7.75, 3.30, 3.66, 10.5, None, 8.0)),
    "082": (2.0, (12.7, 7.75, 2.38, 3.66, 10.0, None, 10)),
    "415": (4.3, (12.7, 7.77, 4.76, 4.0, 10.4, None, 7)),
    "420": (5.8, (12.7, 7.77, 6.35, 3.97, 12.0, None, 15.6)),
    "428": (7.2, (12.7, 8.51, 7.75, 4.5, 12.0, None, 16.7)),
    "520": (5.8, (15.875, 10.16, 6.35, 5.09, 15.1, None, 26.4)),
    "525": (7.2, (15.875, 10.16, 7.85, 5.09, 15.1, None, 26.4)),
    "530": (8.7, (15.875, 10.16, 9.53, 5.09, 15.1, None, 26.4)),
}
# Double pitch: nominal width in sixteenths of an inch, dimensions. Those that end in 2 have large rollers.
_DOUBLE_PITCH: dict[str, tuple[int, _Row]] = {
    "C2040": (5, (25.4, 7.92, 7.85, 3.97, 11.8, None, 14.1)),
    "C2042": (5, (25.4, 15.88, 7.85, 3.97, 11.8, None, 14.1)),
    "C2050": (6, (31.75, 10.16, 9.40, 5.09, 15.0, None, 22.2)),
    "C2052": (6, (31.75, 19.05, 9.40, 5.09, 15.0, None, 22.2)),
    "C2060H": (8, (38.1, 11.91, 12.57, 5.95, 18.0, None, 31.1)),
    "C2062H": (8, (38.1, 22.23, 12.57, 5.95, 18.0, None, 31.1)),
    "C2080H": (10, (50.8, 15.88, 15.75, 7.92, 24.1, None, 55.6)),
    "C2082H": (10, (50.8, 28.58, 15.75, 7.92, 24.1, None, 55.6)),
    # These take all but their pitch and their large roller from the ANSI chain of half the pitch.
    "C2100H": (12, (63.5, 19.05, 18.90, 9.53, 30.18, None, 86.7)),
    "C2102H": (12, (63.5, 39.67, 18.90, 9.53, 30.18, None, 86.7)),
    "C2120H": (16, (76.2, 22.23, 25.22, 11.10, 36.20, None, 124.6)),
    "C2122H": (16, (76.2, 44.45, 25.22, 11.10, 36.20, None, 124.6)),
    "C2160H": (20, (101.6, 28.58, 31.55, 14.27, 48.26, None, 222.4)),
    "C2162H": (20, (101.6, 57.15, 31.55, 14.27, 48.26, None, 222.4)),
}


def _chain(name: str, standard: str, form: ToothForm, row: _Row, nominal_width: float | None = None) -> Chain:
    return Chain(name, form, *row[:6], strength=1000 * row[6], nominal_width=nominal_width or row[2], standard=standard)


CHAINS: dict[str, Chain] = {
    chain.name: chain
    for chain in (
        *(_chain(name, ISO, "iso", row) for name, row in _ISO_B.items()),
        *(_chain(iso, ISO, "iso", row) for iso, _, row in _ANSI.values() if iso),
        *(_chain(f"ANSI {no}", ANSI, "ansi", row, width * 25.4 / 16) for no, (_, width, row) in _ANSI.items()),
        *(_chain(name, GOST, "gost", row) for name, row in _GOST.items()),
        *(replace(_chain(name, "", "iso", row), tooth_width=width) for name, (width, row) in _NARROW.items()),
        *(
            replace(_chain(name, ANSI_DOUBLE_PITCH, "ansi", row, width * 25.4 / 16), double_cut=row[1] < row[0] / 2)
            for name, (width, row) in _DOUBLE_PITCH.items()
        ),
    )
}
