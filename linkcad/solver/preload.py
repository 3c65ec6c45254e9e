"""The sharing of a follower's load among equally stiff contacts that only push, and are preloaded against each other."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from linkcad.solver.arrays import Floats, Points, bisect, floats
from linkcad.solver.motion import LineOfAction

_HALVINGS = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class OpposedContacts:
    """The contacts on one follower. Each array has a row for each contact, and is 0 where that is out of reach."""

    names: tuple[str, ...]
    reach: Floats  # 1 where the contact's track is in reach
    levers: Floats
    closings: Floats
    normals: Points

    def load_of(self, forces: Mapping[str, Floats]) -> Floats:
        """The torque or the force that these contact forces put on the follower."""
        return floats((self.levers * [forces[name] for name in self.names]).sum(axis=0))

    def forces(self, load: Floats, preloads: Floats) -> Floats:
        """The contact forces that together put this `load` on the follower.

        `preloads` are the forces with the follower held in its ideal place. From there it yields until it is in
        equilibrium. Each force changes in proportion to its lever, and a contact whose force would be negative is open.
        """

        def at(yielding: Floats) -> Floats:
            return floats(self.reach * np.maximum(0, preloads + self.levers * yielding))

        shorter = np.minimum(self.levers.max(axis=0), -self.levers.min(axis=0))
        bound = (np.abs(load) + np.abs(self.levers * preloads).sum(axis=0)) / shorter**2
        return at(bisect(lambda each: (self.levers * at(each)).sum(axis=0) - load, -bound, bound, _HALVINGS))

    def shares(self, closed: Floats) -> Floats:
        """The force in each contact for each unit of further load, while those with a 1 in `closed` stay closed."""
        levers = self.levers * np.where((self.levers * closed).any(axis=0), closed, 1)
        return floats(levers / (levers**2).sum(axis=0))

    def _of_pair(self, gains: Floats | Points) -> Floats | Points:
        """The interference at each of the two contacts with the longest opposite levers, if each `gains` so much alone."""
        rows = np.array([self.levers.argmax(axis=0), self.levers.argmin(axis=0)])
        weights = 1 / np.abs(np.take_along_axis(self.levers, rows, axis=0))
        return np.asarray((weights * np.take_along_axis(gains, rows, axis=0)).sum(axis=0) / weights.sum(axis=0))

    @property
    def closing(self) -> Floats:
        """The interference at each angle for each millimetre of the adjustment."""
        return floats(self._of_pair(self.closings).real)

    @property
    def least_closing(self) -> float:
        """The least interference over the cycle for each millimetre of the adjustment."""
        return float(self.closing.min())

    @property
    def by_offset(self) -> float:
        """The greatest change of the interference for each millimetre by which the cam or the follower is out of place."""
        return float(np.abs(self._of_pair(self.normals)).max())


def opposed_contacts(lines: Mapping[str, LineOfAction], count: int) -> OpposedContacts | None:
    """The lines that only push, at `count` input angles. A module has one follower with such contacts, or none."""
    pushing = {name: (line, line.push) for name, line in lines.items() if line.push}
    if not pushing:
        return None
    reach = floats([np.ones(count) if line.engaged is None else line.engaged for line, _ in pushing.values()])
    return OpposedContacts(
        names=tuple(pushing),
        reach=reach,
        levers=reach * [np.broadcast_to(push.lever, count) for _, push in pushing.values()],
        closings=reach * [np.broadcast_to(push.closing, count) for _, push in pushing.values()],
        normals=np.asarray(reach * [np.broadcast_to(line.normal, count) for line, _ in pushing.values()]),
    )
