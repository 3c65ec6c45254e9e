"""The hardness of a material: how it is read, what it allows in a contact, and how the sheets state it."""

import pytest

import linkcad
from linkcad.export.drawing.annotate.text_blocks import part_notes
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.standards.hardness import read_hardness
from tests.support.by_hand import one_trial
from tests.support.timed_machines import cam, refusal
from tests.support.trials import trial_checks

OWN = {"name": "Tool steel", "density": 7850, "modulus": 210_000, "yield_strength": 400}


@pytest.mark.parametrize(
    ("read", "typed"),
    [
        ("58 HRC", "58 HRC; 58HRC; hrc 58; HRC58; 58 HRCэ; ≥ 58 HRC; min. 58 HRC; не менее 58 HRC; 58 НRС"),
        ("58...62 HRC", "58...62 HRC; 58-62 HRC; 58–62HRC; HRCэ 58…62; 60±2 HRC; 58 to 62 HRC; 58÷62 HRC; 62-58 HRC"),
        ("46.5...51.5 HRC", "46,5...51,5 HRCэ"),
        ("220 HB", "220 HB; HB 220; 220 HBW; НВ 220; HB=220"),
        ("650 HV", "650 HV; 650 HV10; 650 HV 30; HV 650"),
    ],
)
def test_a_hardness_is_read_as_users_write_it(read, typed):
    assert {str(read_hardness(each)) for each in typed.split("; ")} == {read}


@pytest.mark.parametrize(("typed", "vickers"), [("30 HRC", 302), ("45 HRC", 446), ("56 HRC", 613), ("285 HB", 300)])
def test_scales_convert_as_in_the_standard(typed, vickers):
    assert read_hardness(typed).vickers == pytest.approx(vickers, abs=2)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"material": OWN | {"hardness": 58}}, "with its scale"),
        ({"material": OWN | {"hardness": "80 HRB"}}, "with its scale"),
        ({"material": OWN | {"hardness": "220 HRC"}}, "from 20 to 68 HRC"),
        ({"material": OWN | {"hardness": "100 HB", "modulus": 3000}}, "not used for a plastic"),
        ({"material": OWN | {"hardness": "58 HRC"}, "process": "laser", "scope": "parts"}, "no heat treatment"),
    ],
)
def test_a_hardness_that_is_unclear_or_idle_is_refused(keys, cause):
    error = refusal(cam(**keys))
    assert isinstance(error, linkcad.SpecError)
    assert cause in error.cause


@pytest.mark.parametrize(
    ("material", "limit"),
    [
        *((name, 1100) for name in ("C45", "41Cr4", "AISI 420")),
        ("42CrMo4", 1150),
        ("16MnCr5", 1500),
        ("100Cr6", 1500),
        (OWN, 600),
        (OWN | {"hardness": "217 HV"}, 550),
        (OWN | {"hardness": "45...50 HRC"}, 1100),
        (OWN | {"hardness": "58...62 HRC"}, 1500),
    ],
)
def test_the_contact_check_follows_the_hardness(material, limit):
    checks = trial_checks(cam(material=material))
    assert [check.limit for name, check in checks.items() if name.endswith("contact_stress")] == [limit]


@pytest.mark.parametrize(
    ("material", "notes"),
    [
        (OWN | {"hardness": "HRC 56-60"}, ["Working face: harden to 56...60 HRC."]),
        (OWN | {"hardness": "HB 240-280"}, ["Order the material in the condition 240...280 HB.", "No heat treatment."]),
        ("18ХГТ", ["Working face: carburise 0.6...1 deep, and harden to 58...62 HRC."]),
    ],
)
def test_the_sheet_states_the_hardness(material, notes):
    part = one_trial(cam(material=material)).machine.assembly.parts["cam"]
    assert set(notes) <= set(part_notes(part, Wording()))
