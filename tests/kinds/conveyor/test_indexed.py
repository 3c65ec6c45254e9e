"""The conveyor on two shafts with a cam indexer: its written files, its figures against closed forms, and its refusals."""

import cmath
import math

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.kinds.conveyor.solver import indexed
from linkcad.starters import template_paths
from tests.support.designs import checks, missed, motion, table_rows, template_keys
from tests.support.indexers import modified_sine
from tests.support.link_by_link import Sprocket
from tests.support.reading import box_round, profile, rows, step_instances, values
from tests.support.tiers import slow

TEMPLATE = template_keys("conveyor-indexer")
MADE = {"kind": "conveyor", "method": "indexer", "chain": "08B", "step": 127}
PITCH, GRAVITY = 12.7, 9.81


def alone(keys):
    """The design without the searches for the linkages that it is compared with."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(indexed, "RIVAL_METHODS", ())
        return linkcad.solve(keys)


@pytest.fixture(scope="module")
def design():
    return alone(TEMPLATE)


@pytest.fixture(scope="module")
def template(built):
    return built(template_paths()["conveyor-indexer"])


def mean_radius(design):
    return design["drive_teeth"] * PITCH / math.tau


def test_the_chain_closes_on_two_shafts_and_stands_quite_still(design):
    assert missed(design) == []
    assert sum(each.part.name in ("take_up_idler", "drive_sprocket") for each in design.layout.instances) == 2 * 2
    rollers = design.layout.flexible[0].path(np.radians(np.arange(361.0)))
    assert np.abs(np.roll(rollers, -1, axis=1) - rollers) == pytest.approx(PITCH, abs=1e-3)
    rest = rollers[round(design["motion_angle"]) :]
    assert np.abs(rest - rest[0]).max() < 1e-9 and design["chain_wander"] < 1e-9
    assert rollers[-1] == pytest.approx(np.roll(rollers[0], -10), abs=1e-6)
    assert design["motion_angle"] <= design["wander_start"] < design["wander_end"] <= 360


def test_the_slats_stop_at_the_stations_with_the_chain_down_on_its_guides(design):
    posed = design.layout.at(math.radians(design["wander_start"]))
    slats = [each.place.at for each in posed if each.part.name == "slat"]
    rollers = design.layout.flexible[0].path(np.radians([design["wander_start"]]))[0]
    for row in table_rows(design, "stations"):
        assert min(abs(slat.real - row["x"]) for slat in slats if slat.imag > 0) < 0.02
    over_drive = rollers[(np.abs(rollers.real) < PITCH) & (rollers.imag > 0)]
    assert over_drive.imag == pytest.approx([PITCH / 2 / math.tan(math.pi / design["drive_teeth"])] * 2, abs=0.01)


def test_the_motion_and_the_torque_meet_their_closed_forms(design):
    table, beta = motion(design), math.radians(design["motion_angle"])
    assert table["position"] == pytest.approx(127 * modified_sine(np.minimum(1, np.radians(np.arange(361)) / beta)))
    # The modified sine has a peak speed of 1.7596 and a peak acceleration of 5.528.
    assert design["peak_acceleration"] == pytest.approx(5.528 * 0.127 * (math.pi / beta) ** 2, rel=1e-4)
    moving = sum(
        each.part.mass
        for each in design.layout.instances
        if each.part.sort.name == "FLEXIBLE" and each.part.name != "spring"
    )
    middle = round(design["motion_angle"] / 2)
    # At full speed only friction acts: that of the goods, and of all the chain with its slats.
    assert table["input_torque"][middle] == pytest.approx(
        0.2 * GRAVITY * (10 + moving) * 1.7596 * 0.127 / beta, rel=0.02
    )
    # Early in the step the drive also accelerates all that, the return run too, and the wheels.
    early = round(design["motion_angle"] / 8)
    pull = table["chain_tension"][early] - table["slack_tension"][early]
    accelerated = (pull - 0.2 * GRAVITY * (10 + moving)) / (table["acceleration"][early] / 1000)
    assert 10 + moving < accelerated < 10 + moving + 0.6


def test_the_wander_is_that_of_the_dwell_arcs(design):
    """Each of two rollers takes half of an error, and a contour may go from limit to limit in one dwell."""
    radius, half = design["turret_radius"], math.pi / design["turret_rollers"]
    distance = design["center_distance"]
    lever = radius * distance * math.sin(half) / abs(distance - cmath.rect(radius, half))
    effects = {row["dimension"]: row["effect_per_unit"] for row in table_rows(design, "tolerances")}
    assert effects["cam a profile"] == effects["cam b profile"] == pytest.approx(mean_radius(design) / lever, rel=1e-4)
    # An offset that turns with the cams moves the run by its part across the line of centres.
    turning = [effects[f"fits and run-outs of the cam shaft, {axis}"] for axis in "xy"]
    angles = np.radians(np.linspace(design["wander_start"], design["wander_end"], 25))
    across = mean_radius(design) / distance * np.array([np.ptp(np.sin(angles)), np.ptp(np.cos(angles))])
    assert turning == pytest.approx(across, rel=1e-3)
    assert "turret_radius_a" not in effects
    assert 0.03 < design["wander_in_service"] < 0.1


def test_the_stops_differ_by_more_than_the_wander_and_by_the_keys_play_once_the_load_reverses(design):
    assert design["wander_in_service"] < design["stop_error"] < 0.2
    sizes = {"shaft_diameter": design["shaft_diameter"], "center_distance": design["center_distance"]}
    coasting = alone(TEMPLATE | sizes | {"friction": 0})
    # A key of 6 h9 has 0.03 mm in its N9 seat and 0.045 mm in a JS9 keyway, and each may be 0.02 mm off centre.
    play = ((0.03 + 0.045) / 2 + 0.04) / (design["shaft_diameter"] / 2) * mean_radius(design)
    assert coasting["stop_error"] - design["stop_error"] == pytest.approx(play, rel=0.01)


def test_wear_moves_the_stops_by_the_chain_between_them_and_the_drive_and_adds_no_wander(design):
    stations = table_rows(design, "stations")
    assert [row["shift_per_percent"] for row in stations] == pytest.approx(
        [row["x"] / 100 for row in stations], abs=0.01
    )
    assert design["wander_per_wear"] == 0


def test_the_turret_is_timed_and_its_shaft_fixed_before_the_preload_is_set(design):
    steps = [str(step.instruction) for step in design.solution.assembly_steps]
    order = [
        next(n for n, step in enumerate(steps) if words in step)
        for words in (
            "in line with the shaft's keyways",
            "until the turret stands",
            "until the play has just gone",
            "Fit the gearmotor",
            f"stands {-table_rows(design, 'stations')[-1]['x']:.0f} mm left of the drive's axis",
        )
    ]
    assert order == sorted(order)
    assert {"drive_fit_torque", "drive_key_pressure", "hand_over"} <= checks(design).keys()


def test_the_chains_of_dimensions_count_the_flange_bearings_and_the_sleeve(design):
    fits = {row["name"]: str(row["terms"]) for row in table_rows(design, "fits")}
    assert "UCFL" in fits["preload of the rollers"]
    assert (
        "centre distance 100" in fits["spare travel of cam_housing"]
        and "centring" in fits["spare travel of cam_housing"]
    )
    assert "drive_sleeve" in fits["side play of slat between the chains"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"crank_bore": 20}, 'crank_bore: not used with method = "indexer", which has no linkage'),
        ({"method": "optimize", "law": "cycloidal"}, 'law: not used with method = "optimize"'),
        ({"layout": "published"}, "round the outside of two shafts"),
        ({"motion_angle": 300}, "leaves 60° at rest, and dwell is 115°"),
        ({"drive_teeth": 25}, "Use a multiple of 10, up to 80"),
        ({"drive_teeth": 90}, "Use a multiple of 10, up to 80"),
        ({"balancer": True}, "could not be centred"),
    ],
)
def test_keys_that_do_not_suit_are_refused(keys, cause):
    with pytest.raises(linkcad.SpecError, match=cause):
        linkcad.load(MADE | keys)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "cause", "advised"),
    [
        ({"motion_angle": 45}, r"no roller drives at \d+° of the input", "motion_angle"),
        ({"drive_teeth": 10}, "the return run would meet the cross bars", "drive_teeth"),
        ({"step": 12.7}, "the drive would have 8 teeth", "step"),
        ({"drive_teeth": 30, "turret_rollers": 8}, "each step must pass an even number", "turret_rollers"),
    ],
)
def test_a_refusal_has_advice_that_works(keys, cause, advised):
    with pytest.raises(linkcad.LinkcadError, match=cause) as refusal:
        alone(MADE | keys)
    assert advised in refusal.value.suggestion
    mended = {name: value for name, value in (MADE | keys | refusal.value.suggestion).items() if value is not None}
    assert "failed" not in {check.status for check in alone(mended).checks}


@pytest.mark.slow
def test_a_pressed_turret_takes_no_other_hub():
    with pytest.raises(linkcad.LinkcadError, match=r"part\.turret\.hub\.clamp: it is pressed on its shaft"):
        alone(TEMPLATE | {"part": {"turret": {"hub": {"clamp": True}}}})


JOBS = {
    "made": MADE | {"slat_pitch": 127, "load_mass": 20},
    "parts": MADE | {"scope": "parts"},
    "short step": MADE | {"step": 38.1},
    "six stops": MADE | {"drive_teeth": 60},
    "long": TEMPLATE | {"run_length": 3000, "working_height": 900},
    "long and made": MADE | {"run_length": 4000},
    "washdown": TEMPLATE | {"environment": "washdown", "frame_material": "AISI 304"},
    "heavy": TEMPLATE | {"chain": "12B", "step": 190.5, "slat_pitch": 190.5, "load_mass": 150},
    "deep goods": TEMPLATE | {"goods_depth": 150},
    "long dwell": TEMPLATE | {"dwell": 240},
}


@pytest.mark.parametrize("job", list(map(slow, JOBS)))
def test_ordinary_jobs_meet_every_check_and_feed_one_step_in_a_turn(job):
    found = alone(JOBS[job] | {"size_for": "dynamic"})
    assert missed(found) == []
    travel = motion(found)["position_with_rigid_links"]
    assert travel[-1] == pytest.approx(found["step"]) and np.ptp(travel[360 - round(found["dwell"]) :]) < 1e-9


@pytest.mark.slow
def test_the_cut_cams_hold_the_turret_of_the_step_file_and_feed_the_chain_a_step(template):
    found, solids = values(template.directory), step_instances(template.directory / "assembly.step")

    def centre(shape):
        middle = box_round(shape).center
        return complex(middle.x, middle.y), middle.z

    axis, turret = centre(solids["cam_shaft"][0])[0], centre(solids["turret"][0])
    assert (axis, turret[0]) == pytest.approx((-1j * found["center_distance"], 0), abs=0.01)
    rollers = [centre(shape) for name, (shape, _) in solids.items() if name.startswith("roller")]
    plates = [profile(template.directory / "cut" / f"{name}.dxf") for name in ("cam_a", "cam_b")]
    degrees = np.arange(360.0 * found["stops"])
    done, within = np.divmod(degrees, 360)
    turned = math.tau / found["stops"] * (done + modified_sine(np.minimum(1, within / found["motion_angle"])))

    def least_gaps(nudge):
        """The cams are drawn with their marks straight up."""
        gaps = []
        for at, level in rollers:
            on_cam = (at * np.exp(-1j * (turned + nudge)) - axis) * np.exp(-1j * np.radians(90 + degrees))
            gaps.append(shapely.distance(plates[level > turret[1]], shapely.points(on_cam.real, on_cam.imag)))
        return np.min(gaps, axis=0) - found["roller_diameter"] / 2

    assert len(rollers) == found["turret_rollers"] and least_gaps(0).min() > -0.005
    assert max(least_gaps(way * 0.03 / found["turret_radius"]).max() for way in (1, -1)) < -0.005
    # The keys point up, and so does a tooth.
    key = centre(next(shape for name, (shape, _) in solids.items() if name.startswith("key_6x6")))[0]
    assert cmath.phase(key) == pytest.approx(math.pi / 2, abs=1e-3)
    drive, run = Sprocket(0j, found["drive_teeth"], pitch=PITCH), []
    for angle in turned[:361]:
        drive.turn = math.pi / 2 + math.pi / drive.teeth - angle
        run.append(drive.outermost(1).real)
    travel = np.unwrap(run, period=PITCH)
    assert travel - travel[0] == pytest.approx(motion(template.design)["position_with_rigid_links"], abs=0.01)


@pytest.mark.slow
def test_the_plate_is_solid_between_the_two_axes_and_the_torque_arm_lies_square_to_them(template):
    found, solids = values(template.directory), step_instances(template.directory / "assembly.step")
    plate, distance = profile(template.directory / "cut/rear_frame.dxf"), found["center_distance"]
    edge = shapely.Polygon(plate.exterior)
    assert edge.intersection(shapely.box(-40, -distance + 35, 40, -15)).difference(plate).area < 1e-6
    post = next(shape for name, (shape, _) in solids.items() if name.startswith("dowel_8"))
    assert box_round(post).center.y == pytest.approx(-distance, abs=0.01)


@pytest.mark.slow
def test_the_comparison_shows_the_indexer_and_both_linkages(template):
    found = values(template.directory)
    table = {
        row["figure"]: [float(row[name]) for name in ("indexer", "six_bar", "optimize")]
        for row in rows(template.directory / "comparison.csv")
    }
    assert missed(template.design) == [] and not template.design.solution.notes
    for name in ("wander_in_service", "acceleration_ratio", "peak_input_torque", "chain_links", "total_mass"):
        assert table[name][0] == pytest.approx(found[name], abs=1e-3), name
    assert table["sprocket_shafts"] == [2, 4, 4]
    assert table["wander_in_service"] == sorted(table["wander_in_service"])
    for name in ("chain_wander", "number_of_parts", "parts_to_draw", "total_mass"):
        assert table[name][0] < min(table[name][1:]), name
    four_bar = linkcad.solve(template_keys("conveyor") | {"method": "optimize", "allow_for_load": False})
    assert table["chain_wander"][2] == pytest.approx(four_bar["chain_wander"], abs=1e-5)
    assert table["wander_in_service"][2] == pytest.approx(four_bar["wander_in_service"], rel=0.05)


@pytest.mark.slow
def test_in_a_machine_it_moves_only_for_its_index():
    keys = template_keys("machine-line")
    keys["mechanism"]["chain"] |= {"method": "indexer", "motion_angle": 200}
    machine = alone(keys)
    assert "failed" not in {check.status for check in machine.checks}
    # The head works for 94° in the middle of the 160° at rest.
    assert machine["head.phase"] - machine["chain.phase"] == pytest.approx(200 + (160 - 94) / 2, abs=1)
