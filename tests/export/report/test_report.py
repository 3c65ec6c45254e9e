import html
import json
import re

import numpy as np
import openpyxl
import pytest

import linkcad
from linkcad.starters import template_paths
from tests.support.reading import columns, example, rows
from tests.support.tiers import slow

PROBE = """(() => {
const use = document.querySelector(`#mechanism use[data-name=${JSON.stringify(PART)}]`);
const angle = document.getElementById("angle");
angle.value = 90;
angle.dispatchEvent(new Event("input"));
const scene = document.querySelector("#mechanism > g").getCTM().inverse().multiply(use.getCTM());
return {
  place: [scene.e, scene.f],
  drawn: use.getBoundingClientRect().width,
  readings: [...document.querySelectorAll("output")].map((output) => Number(output.textContent)),
  cursors: [...document.querySelectorAll(".cursor")].map((cursor) => cursor.transform.baseVal[0].matrix.e / cursor.dataset.width),
  title: document.querySelector("h1").textContent,
  text: document.body.innerText,
  fetched: performance.getEntriesByType("resource").filter((each) => !each.name.startsWith("file:")).length,
  overflow: document.documentElement.scrollWidth - innerWidth,
};
})()"""
# As angles of the input, from the ticks of the first plot.
DWELLS = """(() => {
const plot = document.querySelector(".plots svg");
const ticks = [...plot.querySelectorAll("text[y='206']")];
const tick = (text) => Number(ticks.find((each) => each.textContent === text).getAttribute("x"));
const angle = (x) => (360 * (x - tick("0"))) / (tick("360") - tick("0"));
return [...plot.querySelectorAll(".dwell")].map((each) => each.getBBox()).flatMap(({x, width}) => [angle(x), angle(x + width)]);
})()"""
BOX = "(({x, y, width, height}) => ({x, y, width, height}))(document.querySelector(%s).getBoundingClientRect())"


def box_of(browser, selector):
    return browser.value(BOX % json.dumps(selector))


@pytest.mark.parametrize(
    ("name", "part", "place", "way", "words"),
    [
        slow(
            "conveyor",
            "crank_pin",
            (0, -34),
            -1,
            ["Three-position candidates", "Speed, mm/s", "chain tension", "crank, mm"],
        ),
        ("fourbar-family", "crank_pin", (0, 36.571), 1, ["region of existence", "this design"]),
        ("geneva-cam", "slider", (0, 131.9), 1, ["Radius vector", "Beside the classical drive"]),
        slow("gear-lever", "planet", (0, 72), 1, ["mesh force", "bearing force", "mass, kg", "least, mm"]),
    ],
)
def test_the_slider_moves_the_mechanism_and_the_plots(browser, tmp_path, name, part, place, way, words):
    title = '<img src=x onerror="alert(1)"> Звёздочка & </script>'
    build = linkcad.build(linkcad.load(example(name), {"name": title}), tmp_path, only="report,tables")
    browser.open(tmp_path / "report.html")
    found = browser.value(PROBE.replace("PART", json.dumps(part)))
    assert found["place"] == pytest.approx(place, abs=0.1)
    assert found["drawn"] > 3
    assert found["cursors"] == pytest.approx([0.25] * len(found["cursors"]))
    moving = [values[90] for values in columns(tmp_path / "motion.csv").values() if np.ptp(values) > 1e-6]
    assert sorted(found["readings"]) == pytest.approx(np.sort(moving), rel=1e-4, abs=1e-4)
    browser.value("document.getElementById('play').click()")
    browser.until("document.getElementById('angle').value > 90")
    assert (found["title"], found["fetched"]) == (title, 0)
    assert found["overflow"] <= 0
    for word in (*words, "min_clearance", *(row["part"] for row in rows(tmp_path / "bom.csv"))):
        assert word in found["text"]
    # The arrow runs the way in which the input has just turned.
    arc = browser.value("document.getElementById('turning').getAttribute('d')").split("M")[1]
    start, middle, end = (complex(*map(float, point.split(","))) for point in arc.split()[::11])
    assert np.sign(((end - middle) / (middle - start)).imag) == way
    dwells, design = browser.value(DWELLS), build.design
    if name == "conveyor":
        assert dwells == pytest.approx([design["wander_start"], design["wander_start"] + 115], abs=0.2)
    elif name == "geneva-cam":
        assert dwells == pytest.approx([design["motion_angle"] / 2, 360 - design["motion_angle"] / 2], abs=1)
    else:
        assert sum(dwells[1::2]) - sum(dwells[::2]) == pytest.approx(
            4 * design["dwell_angle"] if "stops" in design else 0, abs=0.5
        )


@pytest.fixture(scope="module")
def geneva(built):
    return built(template_paths()["geneva"])


def test_the_verdict_comes_first(browser, geneva):
    browser.open(geneva.directory / "report.html")
    lines, design = browser.value("document.body.innerText").split("\n"), geneva.design
    size = " × ".join(f"{design[f'overall_{side}']:g}" for side in ("length", "width", "height"))
    assert [line for line in lines if line][:12] == [
        "geneva", f"All {len(design.checks)} checks are met.",
        "Mass without the gearmotor", f"{design['total_mass']:.3g} kg",
        "Mass of the gearmotor", f"{design['gearmotor_mass']:g} kg",
        "Size as it runs, without the gearmotor", f"{size} mm",
        "Number of slots", "6", "Distance between the axes", "120 mm",
    ]  # fmt: skip


def test_a_forced_build_says_not_to_make_it(tmp_path):
    linkcad.build(
        linkcad.load(template_paths()["cam"], {"spring_force": 0.01, "speed": 600}), tmp_path, only="report", force=True
    )
    assert re.search(
        r'id="verdict"><p class="failed"><b>Do not make it: \d+ of', (tmp_path / "report.html").read_text("utf-8")
    )


def test_the_pictures_name_their_parts_and_have_a_true_scale(browser, geneva):
    browser.open(geneva.directory / "report.html")
    front, section = box_of(browser, "#mechanism"), box_of(browser, "#section")
    assert section["x"] >= front["x"] + front["width"] and section["y"] < front["y"] + front["height"]
    for selector, name, height in (
        ("#mechanism [data-name=cross]", "Cross", 0.22),
        ("#section [data-label='Driver shaft']", "Driver shaft", 0.37),
    ):
        box = box_of(browser, selector)
        point = {"x": box["x"] + 0.5 * box["width"], "y": box["y"] + height * box["height"]}
        browser.send("Input.dispatchMouseEvent", type="mouseMoved", **point)
        browser.until(f"!pointed.hidden && pointed.textContent === '{name}'")
    shafts = [box_of(browser, f"#mechanism [data-name={name}_shaft]") for name in ("driver", "cross")]
    pixels = np.diff([box["x"] + box["width"] / 2 for box in shafts])[0]
    length, unit = browser.value("document.querySelector('#mechanism .scale text').textContent").split()
    assert (box_of(browser, "#mechanism .scale path")["width"] / pixels * 120, unit) == (
        pytest.approx(float(length), rel=0.02),
        "mm",
    )


def test_flat_plots_are_left_out(built):
    directory = built(template_paths()["fourbar"]).directory
    assert not np.ptp(columns(directory / "motion.csv")["output_power"])
    page = (directory / "report.html").read_text("utf-8")
    assert "<b>Speed, deg/s" in page and "<b>Output power" not in page


@pytest.mark.parametrize(
    ("name", "language", "words"),
    [
        (
            "conveyor-three-position",
            "ru",
            ["Механизм работает", "Наименьший угол передачи: 15,31°", "Скорость, мм/с", "Пуск"],
        ),
        ("geneva-cam", "uk", ["Усі перевірки виконано", "Хрест мальтійський", "вистій"]),
        ("cam", "ru", ["Угол давления"]),
        ("fourbar-law", "uk", ["Коромисло"]),
        ("gear-lever", "ru", ["Сателлит"]),
        slow("geneva-balanced", "ru", ["Кулачок уравновешивающий"]),
        slow("fourbar-poses", "uk", ["Задане й отримане"]),
    ],
)
def test_it_speaks_the_language_of_the_drawings(tmp_path, name, language, words):
    linkcad.build(linkcad.load(template_paths()[name], {"drawing.language": language}), tmp_path, only="report")
    page = re.sub(r"(?s)<(script|style|code|title|h1)\b.*?</\1>", "", (tmp_path / "report.html").read_text("utf-8"))
    text = html.unescape(re.sub("<[^>]*>", " ", page)).replace('method = "optimize"', "")
    assert all(word in text for word in words)
    assert not re.findall(r"\b[A-Za-z][a-z]{2,}\b", text)


@pytest.mark.parametrize("language", ["ru", slow("uk")])
def test_a_machine_keeps_the_names_of_its_mechanisms_as_they_were_typed(tmp_path, language):
    spec = linkcad.load(template_paths()["machine-filler"], {"drawing.language": language})
    build = linkcad.build(spec, tmp_path, only="report")
    page = re.sub(r"(?s)<(script|style|code|title|h1)\b.*?</\1>", "", (tmp_path / "report.html").read_text("utf-8"))
    text = html.unescape(re.sub("<[^>]*>", " ", page)).replace(build.design["limiting_check"], "")
    assert set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", text)) == {"main", "table", "nozzle", "press"}


def test_a_design_shows_itself_in_a_notebook(browser, geneva, tmp_path):
    shown = geneva.design._repr_html_()
    [page] = re.fullmatch(r'<iframe sandbox="allow-scripts" [^<>]*srcdoc="([^"<>]*)"></iframe>', shown).groups()
    (tmp_path / "cell.html").write_text(html.unescape(page), "utf-8")
    browser.open(tmp_path / "cell.html")
    text = browser.value("document.body.innerText")
    assert "checks are met" in text and "Time in motion" in text and "Bill of parameters" not in text
    browser.value("document.getElementById('play').click()")
    browser.until("document.querySelector('[data-body=driver]').transform.baseVal[1].angle > 3")


def test_numbers_have_their_units(geneva, command):
    book = openpyxl.load_workbook(geneva.directory / "bills.xlsx")
    assert next(book["bom"].values)[-2:] == ("stock, mm", "mass, kg")
    assert list(rows(geneva.directory / "bom.csv")[0])[-2:] == ["stock", "mass"]
    assert geneva.design.parameters["tolerance_budget"].unit == "deg"
    assert "effect, deg" in command("solve", template_paths()["geneva"])[1]
    refusals = [
        command("solve", template_paths()[name], "--set", setting)[2].partition(": ")[2].partition(": ")[2]
        for name, setting in (
            ("geneva", "slot_bottom_radius=3"), ("geneva-cam", "engagement_angle=20"), ("sprocket", "hub_diameter=200"),
            ("sprocket", "tooth_width=30"), ("fourbar", "ground=900"), ("cam", "segment.1.angle=100"),
        )
    ]  # fmt: skip
    for message in (*(check.message for check in geneva.design.checks if "chains" not in check.message), *refusals):
        # A key with its value is as it is typed, and the first number of a range shares the unit of the second.
        plain = re.sub(r"Try: .*|(service factor|dynamic factor of) [\d.]+|[\w.]+ = [\d.]+|[\d.]+ to ", "", message)
        assert message and not re.findall(
            r"(?<![\w.])\d+(?:\.\d+)?(?![\w°]|\.\d| (?:mm|m/s|rev/min|°C|N|MPa|h|%))", plain
        ), message
