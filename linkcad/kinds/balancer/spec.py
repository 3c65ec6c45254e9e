"""The spec of a torque balancer. No user writes one: it follows from the spec and the torque of its host."""

from collections.abc import Iterable

from pydantic import Field

from linkcad.kinds.cam.spec import CamSpec
from linkcad.messages.text import Message
from linkcad.spec.base import MachineSpec

NAME = "balancer"
SHARED_KEYS = ("scope", "material", "process", "sheet_thickness", "kerf", "keyway", "rollers", "speed", "environment")
_FRAME_KEYS = ("frame_material", "frame_thickness", "bearing_life")


class BalancerSpec(CamSpec):
    """A cam that has a torque to even out in place of segments."""

    product = Message("Torque balancer")

    host: MachineSpec = Field(exclude=True, repr=False)
    torque: tuple[float, ...] = Field(exclude=True, repr=False)  # the host's, at equal steps over one turn, N·m


def balancer_spec(host: MachineSpec, torque: Iterable[float], sense: int) -> BalancerSpec:
    """The spec for a host's torque, on a shaft that turns anticlockwise if `sense` is 1. It is made as the host is."""
    keys = {name: getattr(host, name) for name in (*SHARED_KEYS, *_FRAME_KEYS) if host.given(name)}
    keys |= {
        "material": host.material,
        "rollers": host.rollers,
        "rotation": "clockwise" if sense < 0 else "anticlockwise",
    }
    keys |= {"frame_material": host.frame_material} if host.mounted and host.surroundings.washdown else {}
    return BalancerSpec.model_construct(None, **keys, name=NAME, host=host, torque=tuple(torque))
