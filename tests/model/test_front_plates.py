"""Pictures leave out the plates that hide the mechanism."""

import pytest

from linkcad.model.front_plates import front_plates
from tests.support.designs import solve_template


@pytest.mark.parametrize(("name", "omitted"), [("gear-lever", {"cover"}), ("geneva", set())])
def test_an_output_flange_does_not_keep_the_cover_in_the_picture(name, omitted):
    layout = solve_template(name).layout
    assert "output_flange" in layout.parts and front_plates(layout) == omitted
