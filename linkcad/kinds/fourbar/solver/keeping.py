"""The four-bars that were found for poses or points, as JSON and back."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from linkcad.kinds.fourbar.solver.guidance.linkages import Linkages
from linkcad.kinds.fourbar.solver.guidance.synthesis import Guidance
from linkcad.kinds.fourbar.solver.guidance.task import guidance_task
from linkcad.kinds.fourbar.solver.synthesis import FourBarSolution, guided_solution
from linkcad.kinds.fourbar.spec import FourBarSpec

_POINTS = "origin", "point"


def keep_candidates(work: FourBarSolution) -> dict[str, Any] | None:
    """The chosen candidate's number, and a list over all candidates for each of their figures. A point is [x, y]."""
    if not work.guidance:
        return None
    columns = {field.name: getattr(work.guidance.candidates, field.name) for field in fields(Linkages)}
    columns |= {name: np.column_stack([columns[name].real, columns[name].imag]) for name in _POINTS}
    return {"candidate": work.guidance.number, **{name: column.tolist() for name, column in columns.items()}}


def restore_candidates(spec: FourBarSpec, kept: Mapping[str, Any]) -> FourBarSolution:
    columns = {field.name: np.array(kept[field.name]) for field in fields(Linkages)}
    columns |= {name: np.array([complex(*point) for point in kept[name]]) for name in _POINTS}
    return guided_solution(Guidance(job=guidance_task(spec), candidates=Linkages(**columns), number=kept["candidate"]))
