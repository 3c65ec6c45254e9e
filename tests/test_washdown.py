"""Machines for washdown: their materials, their order lines, and the lower ratings of stainless parts."""

import math
import pickle
import re

import numpy as np
import pytest
from pytest import approx

import linkcad
from linkcad.analysis.loads.motor import machine_angles
from linkcad.analysis.strength.camshaft import LoadedCamshaft, ShaftLoad
from linkcad.analysis.strength.unit_drives import judge_drive
from linkcad.detailing.unit_drives import choose_belt, choose_coupling, choose_gearbox
from linkcad.export.drawing.annotate.text_blocks import part_notes
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.kinds import kind_of
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.mounting.drives.unit_drives import KeyedEnd
from linkcad.sizing.levers import Levers
from linkcad.sizing.stages import CheckStage, checked_to
from linkcad.spec.construction import TradePart
from linkcad.standards import designate
from linkcad.standards.chain_names import find_chain
from linkcad.standards.chains import stainless_load
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fasteners import screw_near
from linkcad.standards.materials import MATERIALS
from linkcad.standards.washdown import DRY, STAINLESS_FORMS, WASHDOWN, in_stainless
from tests.support.by_hand import one_trial
from tests.support.reading import rows
from tests.support.store import solved
from tests.support.timed_machines import EVERY_DRIVE, GEAR_LEVER, ROCKER, cam, machine, refusal
from tests.support.trials import by_name, trial_checks

WET = {"environment": "washdown"}
STAINLESS = {"material": "AISI 420", "frame_material": "AISI 304"}
OWN = {"name": "Duplex", "density": 7800, "modulus": 200_000, "yield_strength": 450}
GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120}
CONVEYOR = {"kind": "conveyor", "method": "three-position", "step": 133.35, "chain": "12B", "ground": 400, "arm": 150}
SPROCKET = {"kind": "sprocket", "chain": "08B", "teeth": 19}
END = KeyedEnd(diameter=20, length=36)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize("construction", ["made", slow("bought")])
@pytest.mark.parametrize(
    "job",
    [
        GENEVA,
        cam(),
        SPROCKET,
        GEAR_LEVER,
        ROCKER,
        slow(CONVEYOR | {"slat_pitch": 133.35}),
        slow(ROCKER | {"scope": "parts", "process": "printed"}),
        slow(
            machine({name: EVERY_DRIVE["mechanism"][name] for name in ("lifter", "lever", "table", "rocker", "turret")})
        ),
    ],
    ids=lambda job: job["kind"],
)
def test_nothing_in_the_bill_of_materials_rusts(job, construction, tmp_path):
    design = linkcad.build(job | WET | {"construction": construction}, tmp_path, only="tables").design
    for row in rows(tmp_path / "bom.csv"):
        if row["material"]:
            assert row["material"] in ("AISI 304", "AISI 420", "PET-P", "POM", "PLA"), row
        else:
            assert re.search(r"stainless|A[24]-\d|AISI 304|PE-UHMW.*food grade", row["stock"]), row
            assert not re.search(r" 8\.8\b|zinc|black", row["stock"]), row
    assert {check.status for check in design.checks if check.name.endswith("washdown")} == {"ok"}
    tables = (table for table in design.solution.tables if table.name.endswith("lubrication"))
    lubricants = {row[table.headings.index("lubricant")] for table in tables for row in table.rows}
    assert [each for each in lubricants - {"none"} if "NSF H1" not in each] == []
    assert lubricants or job is SPROCKET


def test_a_balancer_is_stainless_too():
    trial = one_trial(GENEVA | WET | {"balancer": True, "inertia": 0.02, "speed": 60})
    parts = trial.machine.assembly.parts
    assert {part.material.name for part in parts.values() if not part.bought} == {"AISI 304", "AISI 420", "PET-P"}
    assert trial.analysis.loads.springs["balancer_spring"].winding.grade.grade == "1.4310"


def test_a_dry_machine_has_none_of_this():
    design = solved(GENEVA | STAINLESS)
    assert not any(part.designation and part.designation.stainless for part in design.layout.parts.values())
    assert "washdown" not in {check.name for check in design.checks}


def test_a_bought_part_without_a_stainless_form_fails_the_check(monkeypatch):
    monkeypatch.delitem(STAINLESS_FORMS, BoughtKind.KEY)
    trial = checked_to(CheckStage.ASSEMBLY, one_trial(GENEVA | WET), linkcad.load(GENEVA | WET))
    check = by_name(trial)["washdown"]
    assert check.status == "failed"
    assert "neither stainless nor plastic: key_" in check.message


def test_every_kind_of_bought_part_has_a_stainless_form():
    """A spring and a sprocket are ordered by their own material."""
    assert set(BoughtKind) - STAINLESS_FORMS.keys() == {
        BoughtKind.EXTENSION_SPRING,
        BoughtKind.SPROCKET,
        BoughtKind.ATTACHMENT,
    }


def test_a_stainless_screw_is_ordered_by_its_own_class():
    screw = pickle.loads(pickle.dumps(in_stainless(designate.cap_screw(screw_near(8), 20))))
    assert (screw, screw.stainless, screw.gost) == ("ISO 4762 M8×20 A2-70", True, None)
    assert Wording("ru")(screw) == "Винт M8×20 A2-70 ISO 4762"
    assert in_stainless(designate.dowel(6, 20)) == "ISO 8734 6 m6×20 C1, stainless"


def test_materials_that_rust_are_refused_together_with_advice():
    job = CONVEYOR | WET | {"slat_pitch": 133.35, "material": "ШХ15", "frame_material": "Ст3", "slat_material": "6082"}
    error = refusal(job)
    assert isinstance(error, linkcad.SpecError)
    assert 'material = "100Cr6": washdown needs stainless steel or plastic' in error.cause
    assert error.hints[0] == {"material": "AISI 440B", "frame_material": "AISI 304", "slat_material": "AISI 304"}


def test_an_own_metal_must_be_declared_stainless():
    assert "add stainless = true" in refusal(GENEVA | WET | {"material": OWN}).cause
    assert linkcad.load(GENEVA | WET | {"material": OWN | {"stainless": True}}).working_material.is_stainless


def test_the_surroundings_are_those_of_the_whole_machine():
    assert "only the whole machine" in refusal(machine({"lifter": cam(**WET)})).cause
    error = refusal(machine({"lifter": cam(material="C45")}, **WET))
    assert error.cause.startswith('mechanism.lifter: material = "C45": washdown')


@pytest.mark.parametrize(
    ("keys", "offered"),
    [
        (WET, {"X46Cr13", "AISI 440B"}),
        (WET | {"material": "AISI 316"}, {"AISI 420", "X46Cr13"}),
        (WET | {"material": "POM"}, {"AISI 420", "X46Cr13"}),
        ({}, {"41Cr4", "42CrMo4", "16MnCr5"}),
    ],
)
def test_advice_offers_the_steels_that_suit(keys, offered):
    levers = Levers(kind_of("geneva"), linkcad.load(GENEVA | keys))
    steps = [
        levers.freest(),
        *(step for lever in levers.single(linkcad.DesignError(""), synthesised=True) for step in lever),
    ]
    assert {step["material"] for step in steps if "material" in step} == offered


def test_the_sheets_ask_for_passivation_and_name_the_pockets():
    made = [part for part in solved(cam(style="groove") | WET).layout.parts.values() if not part.bought]

    def noted(words):
        return {part.name for part in made if any(words in note for note in part_notes(part, Wording()))}

    assert noted("Passivate") == {part.name for part in made if part.material.is_metal}
    assert noted("holds water") == {"cam"}
    assert not noted("Coating")


def test_stainless_threads_are_tightened_less():
    job = GENEVA | STAINLESS | {"rollers": "bought"}
    dry, wet = (
        next(figure for text, figure in solved(job | keys).layout.notes if "cam followers" in text)
        for keys in ({}, WET)
    )
    assert wet == approx(0.8 * dry, abs=0.05)


def test_a_stock_sprocket_and_its_taper_bush_are_stainless():
    job = SPROCKET | {"taper_bush": True}
    dry, wet = solved(job), solved(job | WET | {"material": "AISI 304"})
    assert [part.designation.stainless for part in wet.layout.parts.values()] == [True, True]
    assert "AISI 304" in wet.layout.parts["sprocket"].designation
    assert wet["taper_bush_torque"] == approx(0.6 * dry["taper_bush_torque"], abs=1)
    assert refusal(job | WET).suggestion == {"material": "AISI 304"}


def test_a_steel_that_hardens_is_not_welded_for_washdown():
    job = GENEVA | STAINLESS | {"center_distance": 500}
    dry, wet = (one_trial(job | keys).machine.assembly.parts.values() for keys in ({}, WET))
    assert any(part.welded_hub for part in dry)
    assert not any(part.welded_hub for part in wet)


def check_of(job, name):
    """One check at the usual sizes. No gearmotor limits the load."""
    return trial_checks(linkcad.load(job | STAINLESS).giving_up({TradePart.GEARMOTOR}))[name]


def dry_and_wet(job, name):
    """One check of a machine of the same steels and sizes, dry and for washdown."""
    return [check_of(job | keys, name) for keys in ({}, WET)]


@pytest.mark.parametrize(
    ("job", "load", "name", "share"),
    [
        (GENEVA, "load_torque", "cross_housing_screw_stress", 450 / 640),
        (GENEVA, "load_torque", "cross_bearing_load", 0.8),
        (GENEVA, "load_torque", "cross_key_pressure", 200 / 440),
        (GENEVA, "load_torque", "pin_roller_bushing_pressure", 7.5 / 15),
        (GENEVA | {"rollers": "bought"}, "load_torque", "pin_roller_load", 0.8),
        (GENEVA | {"speed": 300}, "load_torque", "pin_roller_bushing_pv", 0.16 / 2.6),
        (GENEVA | {"construction": "bought"}, "load_torque", "driver_bearing_slip", 450 / 640),
        (GENEVA | {"construction": "bought", "center_distance": 200}, "load_torque", "cross_bush_torque", 0.6),
        (cam(construction="bought"), "load", "carriage_load", 0.8),
        (CONVEYOR | {"bearings": "flanged"}, "load", "drive_bearing_load", 0.8),
    ],
)
def test_a_lower_rating_is_missed_by_a_machine_that_is_sound_when_dry(job, load, name, share):
    light, heavy = (check_of(job | {load: each}, name).utilisation for each in (1000, 2000))
    dry, wet = dry_and_wet(job | {load: 1000 + 1000 * (0.9 - light) / (heavy - light)}, name)
    assert wet.limit / dry.limit == approx(share, rel=1e-3)
    assert dry.status == "ok" != wet.status


@pytest.mark.parametrize(
    ("job", "name", "share"),
    [
        (GENEVA | {"load_torque": 60}, "cross_bearing_life", 0.85**3),
        (GENEVA | {"load_torque": 30, "rollers": "bought"}, "pin_roller_life", 0.8 ** (10 / 3)),
    ],
)
def test_stainless_bearings_have_a_shorter_life(job, name, share):
    life = check_of(job, name).value
    dry, wet = dry_and_wet(job | {"bearing_life": 0.9 * life}, name)
    assert wet.value / dry.value == approx(share, rel=0.01)
    assert (dry.status, wet.status) == ("ok", "warning")


def test_a_stainless_gearmotor_gives_less_torque():
    dry, wet = (trial_checks(cam(construction="bought") | STAINLESS | keys)["gearbox_torque"] for keys in ({}, WET))
    assert wet.limit / dry.limit == approx(0.8, rel=0.01)


def test_a_wrapped_bush_keeps_its_pressure():
    [name, *_] = (name for name in trial_checks(ROCKER) if name.endswith("bushing_pressure"))
    assert [dry_and_wet(ROCKER | {"bushes": each}, name)[1].limit for each in ("made", "bought")] == [7.5, 15]


@pytest.mark.parametrize(("chain", "allowed"), [("ANSI 40", 440), ("ANSI 60", 1030), ("ANSI 80", 1770)])
def test_the_allowed_load_of_stainless_chain_is_the_makers(chain, allowed):
    area = find_chain(chain).bearing_area
    assert [stainless_load(area, speed) for speed in (0.2, 0.4, 1.1)] == approx(
        allowed / np.array([1, 1.2, 1.6]), rel=0.03
    )


def test_a_stainless_chain_carries_less():
    def worst(load, keys, name):
        checks = trial_checks(CONVEYOR | STAINLESS | {"load": load} | keys).values()
        return max((check for check in checks if check.name.endswith(name)), key=lambda check: check.utilisation)

    assert [worst(load, WET, "chain_load").status for load in (200, 2000)] == ["ok", "warning"]
    dry, wet = (worst(4000, keys, "chain_safety_factor") for keys in ({}, WET))
    assert (dry.status, wet.status) == ("ok", "warning")
    assert wet.value / dry.value == approx(0.42, rel=0.02)


def test_a_spring_is_wound_of_stainless_wire():
    """Worked out from its order line, with G = 73 GPa and the strength of the thinnest wire."""
    design = solved(cam() | WET)
    order = design.layout.parts["spring"].designation
    assert "wire EN 10270-3 1.4310 stainless" in order
    wire, outside, coils, _, rate, _ = map(float, re.findall(r"(?:stainless |Ø|, |L0 |R |F0 )([\d.]+)", order))
    assert rate == approx(73_000 * wire**4 / (8 * (outside - wire) ** 3 * coils), rel=0.01)
    force = design["spring_force"] + rate * design["spring_stroke"]
    assert 8 * force * (outside - wire) / (math.pi * wire**3) < 0.35 * 2050


def test_a_spring_that_carbon_wire_gives_is_too_much_for_stainless():
    for name in ("spring_fatigue", "spring_length"):
        dry, wet = dry_and_wet(cam(spring_force=20), name)
        assert dry.status == "ok" != wet.status


@pytest.mark.parametrize(
    ("choose", "name", "share"),
    [
        (lambda where: choose_gearbox(1, 30, where), "gearbox_torque", 0.8),
        (lambda where: choose_coupling(20, END, 1, 30, where), "coupling_key_pressure", 190 / 250),
        (lambda where: choose_belt(20, END, 1, 30, surroundings=where, room=80), "pulley_bush_torque", 0.6),
        (lambda where: choose_belt(20, END, 1, 30, surroundings=where, room=80), "pulley_key_pressure", 190 / 250),
        (lambda where: choose_belt(20, END, 1, 30, surroundings=where, room=80), "timing_belt_tight_side", 0.75),
    ],
)
def test_a_stainless_transmission_carries_less(choose, name, share):
    def judged(where, torque):
        return next(check for check in judge_drive(choose(where), torque, 30).checks if check.name == name)

    light, heavy = (judged(DRY, torque).utilisation for torque in (10, 20))
    dry, wet = (judged(where, 10 + 10 * (0.9 - light) / (heavy - light)) for where in (DRY, WASHDOWN))
    assert wet.limit / dry.limit == approx(share, rel=0.01)
    assert dry.status == "ok" != wet.status


def test_a_camshaft_has_stainless_bearings_and_a_stainless_key():
    def checks(where):
        steel, steady = MATERIALS["AISI 420"], np.ones(len(machine_angles()))
        sizes = CamshaftSizes(
            diameter=20,
            key="camshaft_diameter",
            sense=1,
            tie_bars=(50, 50j, -50, -50j),
            material=steel,
            frame_material=steel,
            given_thickness=None,
            surroundings=where,
        )
        load = ShaftLoad(name="hub", level=100, torque=steady, forces=((100, 12_000 * steady + 0j),))
        loaded = LoadedCamshaft(sizes=sizes, bearings=(0, 200), loads=[load], vertical=True, speed=30)
        return {check.name: check for check in loaded.checks(4000, 100)}

    dry, wet = checks(DRY), checks(WASHDOWN)
    for name in ("bearing_load", "bearing_life", "key_pressure"):
        assert dry[name].status == "ok" != wet[name].status, name
