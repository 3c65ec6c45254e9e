"""The task of a conveyor whose drive is turned by a cam indexer, and the linkages that would do the same job."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from linkcad.errors import LinkcadError
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution, solve_conveyor
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.kinds.indexer.turret_keys import TurretKeys
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.spec.reading import validate

RIVAL_METHODS = "six-bar", "optimize"
USUAL_DISTANCE = 100.0  # of an indexer whose centre distance the loads have not enlarged, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexedFeed:
    """The stops and the index angle of a conveyor's indexer. Its input turns once for each step."""

    spec: ConveyorSpec
    stops: int  # in a turn of the drive
    motion_angle: float  # degrees of the input
    known_linkages: Mapping[str, ConveyorSolution] | None = None  # the `linkages` of an earlier build

    @cached_property
    def teeth(self) -> Teeth:
        """The teeth of the drive's sprockets."""
        return size_teeth(self.spec.roller_chain, self.stops * self.spec.step_links)

    def indexer(self, distance: float | None = None) -> IndexerSpec:
        """The spec of the indexer alone, at this centre distance, or else at the user's or the usual one."""
        spec = self.spec
        keys = {name: getattr(spec, name) for name in TurretKeys.model_fields if spec.given(name)}
        if self.stops in (6, 8):  # Fewer rollers would index twice in a turn of the input.
            keys.setdefault("turret_rollers", 2 * self.stops)
        usual = max(USUAL_DISTANCE, 2 * (spec.turret_radius or 0))
        keys["center_distance"] = distance or spec.center_distance or usual
        return validate(
            IndexerSpec, keys | {"stops": self.stops, "motion_angle": self.motion_angle, "scope": spec.scope}
        )

    @cached_property
    def linkages(self) -> Mapping[str, ConveyorSolution]:
        """The linkages that the searches find for the same job in the outer layout, by method."""
        if self.known_linkages is not None:
            return self.known_linkages
        found = {}
        for method in RIVAL_METHODS:
            with suppress(LinkcadError):
                found[method] = solve_conveyor(with_linkage(self.spec, method))
        return found


def with_linkage(spec: ConveyorSpec, method: str) -> ConveyorSpec:
    """The spec of the same conveyor with a linkage of this method, and its usual drive."""
    return spec.model_copy(update={"method": method, "layout": "outer", "drive_teeth": None})
