"""The line by which a chain is ordered names the standard that has it, and no other."""

import numpy as np
import pytest

import linkcad
from linkcad.geometry.components.chain import chain_part


@pytest.mark.parametrize(
    ("chain", "line"),
    [
        ("12B-2", "ISO 606 12B-2"),
        ("12A", "ISO 606 12A"),
        ("#60-2", "ANSI B29.1 #60-2"),
        ("C2042", "ANSI B29.4 C2042"),
        ("ПР-25,4-5670", "GOST 13568 ПР-25,4-60"),
        ("520", "Roller chain 520"),
        ({"pitch": 20, "roller_diameter": 12, "inner_width": 11.5}, "Roller chain 20×11.5×Ø12"),
    ],
)
def test_a_chain_is_designated_by_its_own_standard_whatever_the_teeth(chain, line):
    chain = linkcad.load({"kind": "sprocket", "chain": chain, "teeth": 20, "tooth_form": "gost"}).roller_chain
    rollers = chain.pitch / 2 / np.sin(np.pi / 20) * np.exp(-2j * np.pi * np.arange(20) / 20)
    assert chain_part(chain, rollers).designation == f"{line}, 20 links with a connecting link, a matched pair"
