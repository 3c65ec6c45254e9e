"""The HTML report's page: the verdict, the animated mechanism, plots, checks and bills."""

import json
from collections import Counter
from dataclasses import replace
from html import escape
from pathlib import Path

import numpy as np

from linkcad.bills.gearmotor import less_gearmotor
from linkcad.bills.records import Solution
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.export.report import tables
from linkcad.export.report.language import Language
from linkcad.export.report.machine import arrangement_svg, chart_svg, mechanisms_html
from linkcad.export.report.plots import motion_html, plot_html
from linkcad.export.report.scene import Animation, scene
from linkcad.export.report.section import section_svg
from linkcad.messages.text import Listing, Message
from linkcad.model.assembly import Assembly
from linkcad.solver.arrays import Floats
from linkcad.spec.base import Spec
from linkcad.spec.drawing import DrawingKeys

_SIZE = "overall_length", "overall_width", "overall_height"
_MOST_GIVEN = 6  # the most input values that the summary shows


def report_html(spec: Spec, solution: Solution, assembly: Assembly, *, stamp: str = "", whole: bool = True) -> str:
    """The report as one HTML page.

    With a `stamp`, the page follows the rebuilds of a watched spec. Unless `whole`, it leaves out the plots and tables.
    """
    say = Language(Wording.of(spec.drawing or DrawingKeys()))
    degrees = solution.motion[0].values if solution.motion else np.arange(361.0)
    pictures, animation = _pictures(solution, assembly, np.radians(degrees), say)
    data: dict[str, object] = {**animation}
    data["columns"] = [
        [float(f"{round(value, 4) + 0:.5g}") for value in column]
        for column in (degrees, *(c.values for c in solution.motion[1:] if whole or solution.machine))
    ]
    data |= {"rocks": bool(np.ptp(assembly.input_range) < 2 * np.pi), "stamp": stamp, "mark": say.sheets.decimal_mark}
    headlines = [name for name in solution.headlines if name not in (*_SIZE, "total_mass", *_given(solution))]
    style, script = (Path(__file__).with_name(name).read_text("utf-8") for name in ("report.css", "report.js"))
    refused = say(Message("The last change was refused. This is the design before it."))
    run, pause = say(Message("Run")), say(Message("Pause"))
    return f"""<!doctype html>
<html lang="{say.sheets.language}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(spec.title)}</title><link rel="icon" href="data:,"><style>{style}</style></head>
<body><h1>{escape(spec.title)}</h1>
<p id="refusal" class="failed" hidden><b>{refused}</b> <span></span></p>
{_verdict(solution, assembly, say)}
{pictures}
<div id="controls"><button id="play" type="button" data-play="{run}" data-pause="{pause}">{run}</button>
<input id="angle" type="range" aria-label="{say(Message("Input angle"))}" min="0" max="{len(degrees) - 1}" value="0">
<span><output data-column="0"></output>°</span></div><div id="pointed" hidden></div>
<dl id="figures">{_figures(headlines, solution, say)}</dl>
{_details(solution, assembly, say) if whole else ""}
<script id="data" type="application/json">{json.dumps(data, separators=(",", ":"))}</script>
<script>{script}</script></body></html>
"""


def _pictures(solution: Solution, assembly: Assembly, angles: Floats, say: Language) -> tuple[str, Animation]:
    """The pictures above the slider, and the data that animates them."""
    if solution.machine:
        mechanisms, animation = mechanisms_html(solution.machine, angles, say)
        return f"{mechanisms}\n{chart_svg(solution, say)}", animation
    traced = next((plot for plot in solution.plots if plot.marks), None)
    front, animation = scene(assembly, angles, say, driven=bool(solution.motion), traced=traced)
    at_rest = say.quantity(float(np.degrees(assembly.rest_angle).round(1)), "deg")
    caption = f"<figcaption>{say(Message('Section, as it is at'))} {at_rest}</figcaption>"
    section = f"<figure>{section_svg(assembly, say)}\n{caption}</figure>"
    return f'<div id="pictures"><figure>{front}</figure>{section}</div>', animation


def _given(solution: Solution) -> list[str]:
    """The names of the parameters shown with the verdict: the user's first few numeric inputs, then the headline
    figures as made or in service.
    """
    given = (name for name, each in solution.parameters.items() if each.source == "input")
    numbers = [name for name in given if not isinstance(solution.parameters[name].value, str | bool)]
    promised = [name for name in solution.headlines if name.endswith(("_in_service", "_as_made"))]
    return [*numbers[:_MOST_GIVEN], *promised]


def _verdict(solution: Solution, assembly: Assembly, say: Language) -> str:
    count = Counter(check.status for check in solution.checks)
    status = "failed" if count["failed"] else "warning" if count["warning"] else "ok"
    words = {
        "ok": Message("All {} checks are met.", count.total()),
        "warning": Message("It works, but {} of {} checks warn.", count["warning"], count.total()),
        "failed": Message("Do not make it: {} of {} checks fail.", count["failed"], count.total()),
    }[status]
    misses = (check for check in tables.worst_first(solution.checks) if check.status != "ok")
    alerts = "".join(f'<p class="{check.status}">{escape(say(check.message))}</p>' for check in misses)
    alerts += "".join(f'<p class="note">{escape(say(note.message))}</p>' for note in solution.notes)
    figures = _mass_and_size(solution, assembly, say) + _figures(_given(solution), solution, say)
    return f'<section id="verdict"><p class="{status}"><b>{say(words)}</b></p>{alerts}<dl>{figures}</dl></section>'


def _mass_and_size(solution: Solution, assembly: Assembly, say: Language) -> str:
    """The mass and the size as the bill of parameters has them: without any gearmotor, whose mass follows."""
    parameters, mass = solution.parameters, less_gearmotor(assembly).mass
    gearmotor = parameters.get("gearmotor_mass")
    what = Message("Mass without the gearmotor") if gearmotor else Message("Mass")
    figures = _figure(say(what), say.quantity(float(f"{mass:.3g}"), "kg"))
    if gearmotor:
        figures += _figure(say(Message("Mass of the gearmotor")), say.quantity(gearmotor.value, "kg"))
    if all(name in parameters for name in _SIZE):
        size = " × ".join(say.number(parameters[name].value) for name in _SIZE)
        what = Message("Size as it runs, without the gearmotor") if gearmotor else Message("Size as it runs")
        figures += _figure(say(what), f"{size} {say.unit('mm')}")
    return figures


def _figure(caption: str, value: str, name: str = "") -> str:
    return f'<div title="{escape(name)}"><dt>{escape(caption)}</dt><dd>{escape(value)}</dd></div>'


def _figures(names: list[str], solution: Solution, say: Language) -> str:
    found = ((name, solution.parameters[name]) for name in names)
    return "".join(_figure(say(each.description), say.quantity(each.value, each.unit), name) for name, each in found)


def _details(solution: Solution, assembly: Assembly, say: Language) -> str:
    units = solution.machine.units if solution.machine else ()
    own = (
        replace(plot, title=Listing((unit.member.name, plot.title), ": "))
        for unit in units
        for plot in unit.solution.plots
    )
    methods, dynamics = (
        "".join(plot_html(plot, say) for plot in (*solution.plots, *own) if plot.of_dynamics is wanted)
        for wanted in (False, True)
    )
    sections = {
        Message("General arrangement"): solution.machine and arrangement_svg(assembly, say),
        Message("Motion and loads"): solution.motion and f'<div class="plots">{motion_html(solution, say)}</div>',
        Message("Dynamics against speed"): dynamics and f'<div class="plots">{dynamics}</div>',
        Message("Method"): methods and f'<div class="plots">{methods}</div>',
        **{table.title: tables.data_html(table, say) for table in solution.tables if table.in_report},
        Message("Checks"): tables.checks_html(solution.checks, say),
        Message("Bill of materials"): tables.bom_html(assembly, say),
        Message("Bill of parameters"): tables.parameters_html(solution, say),
    }
    return "".join(f"<h2>{escape(say(heading))}</h2>{content}\n" for heading, content in sections.items() if content)
