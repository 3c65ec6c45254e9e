"""Freezing a design: a design file that holds what its searches found, and needs no other file."""

import tomli_w

from linkcad.design import Design

_HEADING = """\
# A frozen design. Its [[found]] tables keep the linkage and the sizes, so that no build searches for them.
# Delete them to search again.
"""


def frozen_text(design: Design) -> str:
    """The design's spec as TOML, with its findings."""
    keys = {name: value for name, value in design.spec.given_json().items() if name != "found"}
    findings = "".join(f"\n{_finding_text(each.as_json())}" for each in design.found)
    return _HEADING + tomli_w.dumps(keys) + findings


def _finding_text(finding: dict[str, object]) -> str:
    """One [[found]] table. It is written under its own header, since a short one would else be set on one line."""
    return "[[found]]\n" + tomli_w.dumps({"found": finding}).removeprefix("[found]\n")
