"""The records of mounted hardware, with the materials that its parts have for washdown."""

from dataclasses import replace

from linkcad.model.washdown import part_in
from linkcad.mounting.hardware.pins_and_rollers import MountedPin
from linkcad.mounting.hardware.unmachined_pins import ROD_STEEL
from linkcad.mounting.joints.interface import Hardware
from linkcad.mounting.shafts.bars import MountedAxle
from linkcad.standards.washdown import AUSTENITIC, WASHDOWN


def washdown_hardware(hardware: Hardware) -> Hardware:
    """The same hardware, so that the checks see its plastic bushings and its stainless rods."""
    pins, axles = hardware.pins.items(), hardware.axles.items()
    return replace(
        hardware, pins={name: _pin(each) for name, each in pins}, axles={name: _axle(each) for name, each in axles}
    )


def _axle(axle: MountedAxle) -> MountedAxle:
    return replace(axle, part=part_in(WASHDOWN, axle.part), anchor=axle.anchor and part_in(WASHDOWN, axle.anchor))


def _pin(fitting: MountedPin) -> MountedPin:
    pin = replace(fitting.pin, material=AUSTENITIC) if fitting.pin.material == ROD_STEEL else fitting.pin
    return replace(fitting, pin=part_in(WASHDOWN, pin), bore=part_in(WASHDOWN, fitting.bore))
