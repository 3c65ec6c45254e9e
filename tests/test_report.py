import html
import json
import os
import re
import subprocess

import numpy as np
import pytest
from programs import program
from reading import columns, example, rows

import linkcad

PROBE = """<script>
const named = (name) => [...document.querySelectorAll("#mechanism use")].find((use) => use.textContent === name);
const where = (name) => {
  const scene = document.querySelector("#mechanism > g").getCTM().inverse().multiply(named(name).getCTM());
  return [scene.e, scene.f];
};
const angle = document.getElementById("angle");
angle.value = 90;
angle.dispatchEvent(new Event("input"));
const found = {
  place: where(PART),
  drawn: named(PART).getBoundingClientRect().width,
  readings: [...document.querySelectorAll("output")].map((output) => Number(output.textContent)),
  cursors: [...document.querySelectorAll(".cursor")].map((cursor) => cursor.transform.baseVal[0].matrix.e / cursor.dataset.width),
  title: document.querySelector("h1").textContent,
  text: document.body.innerText,
  fetched: performance.getEntriesByType("resource").length,
  overflow: document.documentElement.scrollWidth - innerWidth,
};
document.getElementById("play").click();
setTimeout(() => { document.body.textContent = JSON.stringify({...found, played: Number(angle.value)}); }, 200);
</script>"""


def in_browser(directory, part, tmp_path):
    page = tmp_path / "probed.html"
    page.write_text((directory / "report.html").read_text("utf-8") + PROBE.replace("PART", json.dumps(part)), "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync"
    flags += " --disable-background-networking --disable-component-update"
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        program("chromium", "chromium-browser", "google-chrome"),
        *flags.split(),
        *as_root,
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    done = subprocess.run(
        [*command, "--virtual-time-budget=2000", "--dump-dom", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    )
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", done.stdout, re.DOTALL)[1]))


@pytest.mark.parametrize(
    ("name", "part", "place", "words"),
    [
        ("conveyor", "crank_pin", (0, -34), ["Three-position candidates", "Speed, mm/s", "chain tension"]),
        ("fourbar-family", "crank_pin", (0, 36.571), ["region of existence", "this design"]),
        ("geneva-cam", "slider", (0, 131.9), ["Radius vector", "Beside the classical drive"]),
        ("gear-lever", "planet", (0, 72), ["mesh force", "bearing force"]),
    ],
)
def test_the_slider_moves_the_mechanism_and_the_plots(tmp_path, name, part, place, words):
    title = '<img src=x onerror="alert(1)"> Звёздочка & </script>'
    directory = linkcad.build(
        linkcad.load(example(name), {"name": title}), tmp_path / "out", only="report,tables"
    ).directory
    found = in_browser(directory, part, tmp_path)
    assert found["place"] == pytest.approx(place, abs=0.1)
    assert found["drawn"] > 3
    assert found["cursors"] == pytest.approx([0.25] * len(found["cursors"]))
    assert sorted(found["readings"]) == pytest.approx(
        np.sort([values[90] for values in columns(directory / "motion.csv").values()]), rel=1e-4, abs=1e-4
    )
    assert found["played"] > 90
    assert (found["title"], found["fetched"]) == (title, 0)
    assert found["overflow"] <= 0
    for word in (*words, "min_clearance", *(row["part"] for row in rows(directory / "bom.csv"))):
        assert word in found["text"]
