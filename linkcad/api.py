"""The Python API: load, solve, build and batch. Each defers its imports, to keep start-up short."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING

from linkcad.imports import SOLVER_LIBRARIES, importing

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from linkcad.building.batch import Row
    from linkcad.building.run import Build
    from linkcad.building.sources import AnySource
    from linkcad.design import Design
    from linkcad.spec.base import Spec


def load(path: AnySource, overrides: Mapping[str, object] | None = None) -> Spec:
    """Read and validate a design file, a manifest or a mapping of keys. `overrides` act as `--set` does."""
    with importing():
        from linkcad.building.sources import read_source

    return read_source(path, overrides)


def solve(spec: AnySource, *, force: bool = False) -> Design:
    """Find and check the dimensions, writing nothing. A failed check raises DesignError unless `force` is set."""
    with importing():
        from linkcad.building.sources import read_for_solving

    loaded = read_for_solving(spec)
    with importing(*SOLVER_LIBRARIES):
        from linkcad.composing.outcome import outcome_of

    return outcome_of(loaded, force=force).working()


def build(
    spec: AnySource,
    directory: str | PathLike[str] | None = None,
    *,
    only: str | Iterable[str] | None = None,
    at: float | None = None,
    force: bool = False,
    fresh: bool = False,
    progress: Callable[[str], object] | None = None,
) -> Build:
    """Write the files of a design into `directory`, by default outputs/<name>.

    `only` picks groups of files, and `at` poses the assembly at that angle of the input shaft, in degrees.
    `force` builds in spite of failed checks and overwrites edited files. `fresh` searches again for the linkage and
    the sizes that an earlier build has found. `progress` is told of each slow stage.
    """
    with importing():
        from linkcad.building.run import plan, run

    return run(plan(spec, directory, only=only, at=at, fresh=fresh), force=force, progress=progress or (lambda _: None))


def batch(
    spec: AnySource,
    table: str | PathLike[str],
    directory: str | PathLike[str] | None = None,
    *,
    executor: Executor | None = None,
    only: str | Iterable[str] | None = None,
    force: bool = False,
    fresh: bool = False,
    progress: Callable[[str], object] | None = None,
) -> list[Row]:
    """Build each row of a design table into a folder of its own. A bad row is reported, and the rest go on.

    Without an `executor`, a pool of processes uses all cores.
    """
    with importing("numpy", "shapely"):
        from linkcad.building.batch import run_batch

    return run_batch(
        spec,
        table,
        directory,
        {},
        executor=executor,
        only=only,
        force=force,
        fresh=fresh,
        progress=progress or (lambda _: None),
    )
