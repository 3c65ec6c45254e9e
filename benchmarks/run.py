"""Measure linkcad's speed as ratios within one run. Usage: python benchmarks/run.py"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

TEMPLATES = Path(__file__).parents[1] / "templates"


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    ratios = [
        seconds("-m", "linkcad", "solve", TEMPLATES / "conveyor.toml") / seconds("-c", "import scipy.optimize")
        for _ in range(7)
    ]
    print(f"solve against importing scipy.optimize: {statistics.median(ratios):.2f} (target: at most 2)")
