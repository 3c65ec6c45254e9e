"""Adds up the chains of fits.csv again, from the limits that are printed on the sheets' DXF files."""

import re

import pytest

from tests.support.sheets import printed

NUMBER = r"\d+(?:[.,]\d+)?"
SIZE = re.compile(
    rf"(?<![\d.,A-QS-Za-z/+±-])({NUMBER})°?(?: [A-Za-z]+\d+)?(?: \(?(?:±({NUMBER})|([+-]?{NUMBER})/([+-]?{NUMBER})))?"
)
TERM = re.compile(r"(\w+): (.+) ([\d.]+) \((\S+)/(\S+)\) × ([+±-])([\d.]+)")
ISO_2768_M = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (1000, 0.8), (2000, 1.2), (4000, 2))
FRAMES = {"run-out": ("RUN_OUT", 1), "contour": ("PROFILE", 0.5), "symmetry": ("SYMMETRY", 0.5)}
EVERY_CONTOUR = re.compile(rf"(?:Each contour|каждого контура|кожного контуру)\D*({NUMBER})")
OF_LANDS = re.compile(r"(?:ring groove|канавк).{0,90} h9\.")
IT9 = ((3, 0.025), (6, 0.03), (10, 0.036), (18, 0.043), (30, 0.052), (50, 0.062), (80, 0.074), (120, 0.087))


def _number(text):
    return float(text.replace(",", "."))


def general_tolerance(size):
    return next((tolerance for most, tolerance in ISO_2768_M if size <= most), 2)


def limits_in(text, general=general_tolerance):
    """Each size of a dimension's text with its deviations. One in brackets or with a star has none, nor one that names holes."""
    text = re.sub(rf"\({NUMBER}\)|{NUMBER}\*| (to|до) (Ø|the centre|центра).*", "", text)
    for size, either, upper, lower in SIZE.findall(text):
        if either or upper:
            yield _number(size), _number(either or upper), -_number(either) if either else _number(lower)
        elif general:
            yield _number(size), general(_number(size)), -general(_number(size))


def printed_limits(sheet):
    """Each size with its upper and lower deviation, and the tolerances that stand in frames."""
    found, general = set(), general_tolerance
    if note := EVERY_CONTOUR.search(" ".join(sheet.words)):
        found, general = {("contour", _number(note[1]), -_number(note[1]))}, lambda size: 2 * _number(note[1])
    for dimension in sheet.dimensions:
        if dimension.boxed:
            found |= {(dimension.number, zone / 2, -zone / 2) for zone in sheet.frames("POSITION")}
        else:
            found |= set(limits_in(dimension.text, general))
    if OF_LANDS.search(" ".join(sheet.words)):  # The note repeats a diameter beyond its ring's groove.
        seats = (each.number for each in sheet.dimensions if re.match(r"Ø[\d.,]+ ?[a-z]+\d", each.text))
        found |= {(size, 0.0, -next(grade for most, grade in IT9 if size <= most)) for size in seats}
    in_space = sheet.document.modelspace().query('TEXT[layer=="TEXT"]')
    found |= set(limits_in(printed(in_space, sheet.scale), None))
    for what, (layer, share) in FRAMES.items():
        found |= {(what, share * zone, -share * zone) for zone in sheet.frames(layer)}
    return found


def is_rounded_from(size, value, upper, lower):
    """A size may be rounded by a tenth of its tolerance."""
    return abs(size - value) <= max(0.00051, min(0.0501, (upper - lower) / 10))


def assert_every_gap_is_found(fits, limits):
    """`limits` are by made part. Those of bought items, and what the fitter sets, are taken as the table has them."""
    for fit in fits:
        nominal, least, greatest, lengths = float(fit["nominal"]), 0, 0, []
        for term in filter(None, fit["terms"].split("; ")):
            part, what, size, upper, lower, way, factor = TERM.fullmatch(term).groups()
            size, stated, factor = float(size), (float(upper), float(lower)), float(factor)
            # A setting takes up an error at its tightest, and leaves the whole width of its tolerance.
            varies, what = what.startswith("variation of "), what.removeprefix("variation of ")
            if part in limits:
                on_sheet = [
                    (2 * max(abs(high), abs(low)), 0.0) if varies else (high, low)
                    for value, high, low in limits[part]
                    if (value == what if what in FRAMES or value in FRAMES else is_rounded_from(size, value, high, low))
                ]
                assert on_sheet, f"{fit['name']}: the sheet has no {term}"
                stated = min(on_sheet, key=lambda each: abs(each[0] - stated[0]) + abs(each[1] - stated[1]))
            ends = [factor * limit * sign for limit in stated for sign in {"+": [1], "-": [-1], "±": [1, -1]}[way]]
            least, greatest = least + min(ends), greatest + max(ends)
            lengths += [size * factor * (-1 if way == "-" else 1)] if what in ("length", "depth of pressing") else []
        assert not lengths or sum(lengths) == pytest.approx(nominal, abs=0.005), fit["name"]
        found = nominal + least, nominal + greatest
        assert found == pytest.approx((float(fit["least"]), float(fit["greatest"])), abs=2e-4), fit["name"]
        assert found[0] >= float(fit["needed"]) - 2e-4, fit["name"]
