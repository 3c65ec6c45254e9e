"""`kind = "fourbar"`: a four-bar linkage, given or synthesised."""

from linkcad.errors import Overrides
from linkcad.kinds.fourbar.bill.entries import technical_data, write_fourbar
from linkcad.kinds.fourbar.checks import fourbar_limits
from linkcad.kinds.fourbar.diagnosis import diagnosed
from linkcad.kinds.fourbar.parts import fourbar_module
from linkcad.kinds.fourbar.review import scale_checks
from linkcad.kinds.fourbar.sizes import fourbar_sizes
from linkcad.kinds.fourbar.solver.keeping import keep_candidates, restore_candidates
from linkcad.kinds.fourbar.solver.synthesis import SYNTHESIS_KEYS, solve_fourbar
from linkcad.kinds.fourbar.spec import PIVOT_KEYS, FourBarSpec
from linkcad.kinds.kind import Kind, Synthesis

_ALTERNATIVES = 6
_LINKS = "ground", "crank", "coupler", "rocker"
_MOTION = "task", "pairs", "swing", "time_ratio", "law", "square_at", "poses", "points", "full_turn", "rotation"
_LIMITS = "max_miss", "max_pressure_angle", "min_transmission_angle", "max_link_length", "pivot_region", *PIVOT_KEYS


def _other_candidates(spec: FourBarSpec) -> list[Overrides]:
    """The overrides that select each other candidate linkage of a motion or path synthesis."""
    numbers = range(1, _ALTERNATIVES + 1) if spec.poses or spec.points else ()
    return [{"candidate": number} for number in numbers if number != (spec.candidate or 1)]


KIND = Kind(
    solve=solve_fourbar,
    synthesis=Synthesis(keys=lambda _: SYNTHESIS_KEYS, keep=keep_candidates, restore=restore_candidates),
    sizes=fourbar_sizes,
    limits=fourbar_limits,
    module=fourbar_module,
    bill=write_fourbar,
    cycle=lambda _, work, __: work.cycle,
    technical_data=technical_data,
    job=(*_LINKS, *_MOTION, *_LIMITS),
    scales=(_LINKS,),
    eases=("inertia", "load_torque", "load", "load_mass"),
    alternatives=_other_candidates,
    diagnose=diagnosed,
    review=scale_checks,
)
