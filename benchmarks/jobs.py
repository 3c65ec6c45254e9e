"""Solve many jobs, and judge the verdicts, the advice and the time. Prints a Markdown table.

Usage: python benchmarks/jobs.py [FILE.jsonl | --ordinary] [--count N] [--seed N] [--by-hand N]. Without a file, N jobs of
each kind are generated. They draw materials, processes, bought parts, balancers and sizes too, unless they are `--ordinary`.
"""

import argparse
import json
import multiprocessing
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import linkcad
from linkcad.spec.fields import toml_value

sys.path.append(str(Path(__file__).parents[1]))
from tests.support.by_hand import better_by_hand
from tests.support.job_generator import KINDS, LOADS, jobs, varied_jobs

Job = dict[str, Any]
Row = tuple[str, float, str, bool]  # what was measured, the figure, the target and whether it is met

JOBS_PER_IMPORT = 30  # The import that times are set against is measured again after so many jobs.
PAST_A_LIMIT: tuple[Job, ...] = (
    {"kind": "conveyor", "chain": "12B", "step": 133.35, "method": "six-bar", "run_length": 99_000},
    {"kind": "sprocket", "chain": "08B", "teeth": 301},
    {"kind": "geneva", "slots": 25, "center_distance": 200},
    {"kind": "gear-lever", "stops": 50, "pin_ratio": 1.2, "planet_teeth": 100},
)


@dataclass(frozen=True)
class Result:
    """The outcome of solving one job."""

    job: Job
    seconds: float
    refused: bool = False
    suggestion: Job = field(default_factory=dict)
    fault: str = ""
    false_verdict: bool = False  # whether all checks are met with an error over its limit


def solve(job: Job) -> Result:
    start = time.perf_counter()
    try:
        design = linkcad.solve(job)
    except linkcad.LinkcadError as error:
        return Result(job, time.perf_counter() - start, refused=True, suggestion=error.suggestion)
    except Exception as error:
        return Result(job, time.perf_counter() - start, fault=repr(error))
    errors = [float(design[name]) for name in design if name.endswith(("_as_made", "_in_service"))]
    too_large = bool(errors) and max(errors) > float(design["max_output_error"])
    return Result(
        job, time.perf_counter() - start, false_verdict=too_large and all(c.status == "ok" for c in design.checks)
    )


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], capture_output=True)
    return time.perf_counter() - start


def as_command(job: Job) -> float:
    """The whole command, start-up included, over `import scipy.optimize` just before and after it."""

    def value(item: object) -> str:
        return f"[{', '.join(map(value, item))}]" if isinstance(item, list) else toml_value(item)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "job.toml")
        path.write_text("".join(f"{name} = {value(item)}\n" for name, item in job.items()), "utf-8")
        before, taken = seconds("-c", "import scipy.optimize"), seconds("-m", "linkcad", "solve", path)
    return 2 * taken / (before + seconds("-c", "import scipy.optimize"))


def slowest(results: list[Result]) -> float:
    """The time of the slowest of these jobs as a command. The three that took longest here are each run three times."""
    longest = sorted(results, key=lambda result: -result.seconds)[:3]
    print("Slowest:", *(result.job for result in longest), sep="\n", file=sys.stderr)
    return max((statistics.median(as_command(result.job) for _ in range(3)) for result in longest), default=0)


def none_of(what: str, cases: list[Any]) -> Row:
    """A row that counts cases of which there should be none. They are listed on standard error."""
    for case in cases:
        print(f"{what}: {case}", file=sys.stderr)
    return what, len(cases), "none", not cases


def at_most(what: str, figure: float, most: float) -> Row:
    return what, figure, f"at most {most:g}", figure <= most


def judge(chosen: list[Job], *, ordinary: bool, by_hand: int) -> list[Row]:
    # One job of each kind first loads the modules that it needs.
    for job in {job["kind"]: job for job in chosen}.values():
        solve(job)
    results, imports = [], []
    for number, job in enumerate(chosen):
        if number % JOBS_PER_IMPORT == 0:
            imports.append(seconds("-c", "import scipy.optimize"))
        results.append(solve(job))
    refusals = [result for result in results if result.refused]
    advised = (result.job | result.suggestion for result in refusals if result.suggestion)
    retried = [solve({name: value for name, value in job.items() if value is not None}) for job in advised]
    eased = [result for result in refusals if {"speed", *LOADS} & result.suggestion.keys()]
    rows = [
        none_of("Internal faults", [result for result in results if result.fault]),
        at_most("Refusals, share", len(refusals) / len(chosen), 0.05 if ordinary else 0.15),
        none_of("Refusals without a `Try:` line", [result for result in refusals if not result.suggestion]),
        none_of("`Try:` lines that do not solve", [result for result in retried if result.refused or result.fault]),
        at_most("`Try:` lines that ease the speed or a load, share", len(eased) / max(1, len(refusals)), 0.25),
        none_of("Designs that meet all checks with an error over its limit", [r for r in results if r.false_verdict]),
        at_most("Slowest refusal, over `import scipy.optimize`", slowest(refusals), 30),
        at_most("Slowest refusal past a stated limit, over that import", max(map(as_command, PAST_A_LIMIT)), 2),
    ]
    if ordinary:
        median = statistics.median(result.seconds for result in results) / statistics.median(imports)
        rows.append(at_most("Median `solve`, over that import", median, 0.5))
        rows.append(at_most("Slowest design, over that import", slowest([r for r in results if not r.refused]), 10))
    if by_hand:
        with multiprocessing.Pool() as pool:
            found = pool.map(partial(better_by_hand, count=by_hand), chosen, chunksize=1)
        better = [(job, settings) for job, settings in zip(chosen, found, strict=True) if settings]
        rows.append(none_of("Jobs that do better with a size set by hand", better))
    return rows


def compare_constructions(chosen: list[Job]) -> list[Row]:
    """Solve each job as made and then as bought, one right after the other."""
    for job in {job["kind"]: job for job in chosen}.values():
        solve(job | {"construction": "bought"})
    pairs = [(solve(job | {"construction": "made"}), solve(job | {"construction": "bought"})) for job in chosen]
    made, bought = (statistics.median(result.seconds for result in each) for each in zip(*pairs, strict=True))
    return [
        none_of("Internal faults", [result for pair in pairs for result in pair if result.fault]),
        none_of("Refusals only with bought construction", [b for a, b in pairs if b.refused and not a.refused]),
        at_most("Median `solve` with bought construction, over that without", bought / made, 1.5),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("file", nargs="?", type=Path, help="ordinary jobs, one spec a line, as JSON")
    parser.add_argument("--ordinary", action="store_true", help="generate jobs with loads, and nothing on their making")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--by-hand", type=int, default=0, help="values of each size to try against the search")
    parser.add_argument("--constructions", action="store_true", help="compare the bought construction with the made")
    options = parser.parse_args()
    listed = [json.loads(line) for line in options.file.read_text("utf-8").splitlines()] if options.file else []
    generate = jobs if options.ordinary else varied_jobs
    chosen = listed or [job for kind in KINDS for job in generate(kind, options.count, options.seed)]
    if options.constructions:
        table = compare_constructions(chosen)
    else:
        table = judge(chosen, ordinary=options.ordinary or bool(listed), by_hand=options.by_hand)
    print(f"| Of {len(chosen)} jobs | Figure | Target | Met |\n|---|---|---|---|")
    for what, figure, target, met in table:
        print(f"| {what} | {figure:.3g} | {target} | {'yes' if met else 'no'} |")
    sys.exit(not all(met for *_, met in table))
