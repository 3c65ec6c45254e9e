"""A distance to a row of holes names the holes wherever the view leaves in doubt what it runs to."""

from linkcad.export.drawing.part.plate_dimensions import plate_scheme
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle, rectangle


def test_rows_of_holes_that_nearly_coincide_name_their_holes():
    holes = Cut(circle(10, 300 + 81j)), Cut(circle(24, 200 + 80.94j)), Cut(circle(8, 100 + 40j))
    plan = plate_scheme(Part("frame", (Slab(rectangle(0j, 400 + 120j), 0, 10),), holes, plate=True))
    named = {size.value: size.to_holes for size in plan.sizes if size.to_holes}
    assert named == {81: (10,), 80.94: (24,)}


def test_a_row_of_holes_in_line_with_a_dimensioned_edge_names_its_holes():
    slabs = Slab(rectangle(-16j, 80 + 16j), 0, 10), Slab(rectangle(80 - 30j, 200 + 30j), 0, 10)
    holes = Cut(circle(6, 120 + 16j)), Cut(circle(6, 120 - 20j))
    plan = plate_scheme(Part("bar", slabs, holes, plate=True, dimensions=(Distance(0j, 80 + 16j, direction=1j),)))
    assert {size.value: size.to_holes for size in plan.sizes if size.to_holes} == {16: (6,)}
