"""Thermal expansion, by class of material, over the range of temperature that a machine meets."""

from linkcad.standards.materials import Material

# The most by which a machine is warmer or colder than the workshop in which it was made, K.
DRY_RANGE, WASHDOWN_RANGE = 20.0, 50.0
_STEEL, _AUSTENITIC, _LIGHT_METAL, _PLASTIC, _POLYETHYLENE = 11e-6, 17e-6, 23e-6, 110e-6, 200e-6  # per K


def expansion_of(material: Material) -> float:
    """A typical coefficient of linear expansion, per K."""
    if not material.is_metal:
        return _POLYETHYLENE if material.modulus < 1000 else _PLASTIC
    if not material.is_steel:
        return _LIGHT_METAL
    return _AUSTENITIC if material.is_stainless and not material.hardening else _STEEL


def thermal_float(length: float, first: Material, second: Material, *, washdown: bool) -> float:
    """The most by which this length of one material can differ from that of the other, warm or cold, in mm."""
    return length * abs(expansion_of(first) - expansion_of(second)) * (WASHDOWN_RANGE if washdown else DRY_RANGE)
