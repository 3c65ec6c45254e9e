"""The fault of an index that rollers and shafts of the usual sizes cannot make."""

from contextlib import suppress

from linkcad.checks import Misfit
from linkcad.errors import DesignError
from linkcad.kinds.indexer.sizes.choice import JAMS, TurretMisfit, angle_hints, fault_of
from linkcad.kinds.indexer.sizes.machine import indexer_sizes
from linkcad.kinds.indexer.sizes.plates import Plates
from linkcad.kinds.indexer.solver import Indexing
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.model.design_variables import Picker


def fault_of_index(spec: IndexerSpec, indexing: Indexing) -> DesignError | None:
    """The refusal of an index for which the usual sizes leave no turret, with the index angles at which they do."""

    def plates_of(task: Indexing) -> Plates:
        return indexer_sizes(spec, task, Picker(spec, {})).plates

    def works(task: Indexing, limit: float) -> bool:
        with suppress(Misfit):
            return plates_of(task).steepest <= limit
        return False

    try:
        plates = plates_of(indexing)
    except TurretMisfit as misfit:
        cause = misfit.error.cause
    except Misfit:
        return None
    else:
        if plates.steepest <= max(JAMS, spec.pressure_limit):
            return None
        fault = fault_of(plates, chosen=bool(spec.turret_radius))
        cause = f"motion_angle = {spec.index_angle:g}: with room for the shafts, {fault}"
    return DesignError(cause, hints=angle_hints(indexing, spec, works))
