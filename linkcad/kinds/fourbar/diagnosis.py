"""The causes and hints of a refused synthesis that take further syntheses to find."""

from linkcad.errors import DesignError, LinkcadError
from linkcad.kinds.fourbar.solver.function import NoGenerator, nearest_pairs
from linkcad.kinds.fourbar.solver.guidance.refusal import with_causes
from linkcad.kinds.fourbar.solver.guidance.synthesis import NoLinkage
from linkcad.kinds.fourbar.spec import FourBarSpec


def diagnosed(spec: FourBarSpec, error: LinkcadError) -> LinkcadError:
    """The refusal with the bounds that are to blame, or with the nearest pairs that a four-bar can meet."""
    if isinstance(error, NoLinkage):
        return with_causes(spec, error)
    if spec.free_start and isinstance(error, NoGenerator):
        return DesignError(error.cause, hints=[{"max_length_ratio": ratio} for ratio in (6, 10, 20)])
    if spec.pairs and isinstance(error, NoGenerator):
        return DesignError(error.cause, hints=[{"pairs": pairs.tolist()} for pairs in nearest_pairs(spec.pairs)])
    return error
