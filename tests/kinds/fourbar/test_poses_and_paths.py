"""Four-bars from poses and paths. What linkcad returns is replayed here by the law of cosines."""

import json
import re
import shlex

import numpy as np
import pytest

import linkcad
from linkcad.kinds.fourbar.solver.guidance.synthesis import guide
from linkcad.starters import template_paths
from tests.support.crank_rockers import CrankRocker, crank_rocker, directions, size_of
from tests.support.crank_rockers import rows as as_rows
from tests.support.reading import columns, hole_centres, rows, step_instances, values

POSES = [[0, 0, 0], [70, 60, -12], [170, 55, -35]]
FEED = [[0, 0], [25, 0], [50, 0], [75, 0], [100, 0], [125, 0], [150, 0], [130, 25], [75, 40], [20, 25]]


def spec_of(**keys):
    return {"kind": "fourbar", "task": "poses" if "poses" in keys else "path", "scope": "parts", **keys}


def found(**keys):
    """Every candidate as a plain linkage, with the crank's directions at the points."""
    each = guide(linkcad.load(spec_of(**keys))).candidates
    lengths = each.origin, each.rocker_pivot, each.crank, each.coupler, each.rocker, each.branch, each.point
    return [(CrankRocker(*(column[n] for column in lengths)), each.turn[n] + each.angles[n]) for n in range(len(each))]


def table(design, name):
    [wanted] = [each for each in design.solution.tables if each.name == name]
    return [dict(zip(wanted.headings, row, strict=True)) for row in wanted.rows]


def linkage_of(row):
    number = {name: float(cell) for name, cell in row.items() if name not in ("grashof_class", "branch", "rotation")}
    return CrankRocker(
        origin=complex(number["crank_pivot_x"], number["crank_pivot_y"]),
        pivot=complex(number["rocker_pivot_x"], number["rocker_pivot_y"]),
        crank=number["crank"],
        coupler=number["coupler"],
        rocker=number["rocker"],
        branch=1 if row["branch"] == "open" else -1,
        point=complex(number["coupler_point_along"], number["coupler_point_across"]),
    )


def assert_runs_through_in_order(linkage, at):
    steps = np.diff(at)
    assert (steps > -1e-9).all() or (steps < 1e-9).all()
    assert np.ptp(at) < 2 * np.pi
    linkage.at(np.linspace(at[0], at[-1], 200))  # Where the links cannot reach, the cosine's warning is an error.


def least_transmission(linkage, at):
    diagonal = np.abs(linkage.pivot - linkage.origin - linkage.crank * np.exp(1j * at))
    cosine = (linkage.coupler**2 + linkage.rocker**2 - diagonal**2) / (2 * linkage.coupler * linkage.rocker)
    return np.degrees(np.arccos(np.abs(cosine).max()))


@pytest.mark.parametrize(("count", "jobs"), [(3, 8), (4, 8), (5, 40), (8, 6)])
def test_the_poses_of_random_crank_rockers_come_back_exactly(count, jobs):
    rng = np.random.default_rng(count)
    for _ in range(jobs):
        points, angles = crank_rocker(rng).at(directions(rng, count, sweep=rng.uniform(120, 360)))
        angles = angles + rng.uniform(-3, 3)
        candidates = found(poses=as_rows(points, angles))
        for linkage, at in candidates if count <= 5 else candidates[:1]:
            reached, tilts = linkage.at(at)
            assert np.abs(reached - points).max() < 1e-6 * size_of(points)
            turned = np.exp(1j * (tilts - angles))
            assert np.abs(turned - turned[0]).max() < 1e-6
            assert_runs_through_in_order(linkage, at)


def test_five_poses_give_back_the_linkage_that_made_them():
    rng = np.random.default_rng(1)
    for _ in range(20):
        true = crank_rocker(rng)
        candidates = found(poses=as_rows(*true.at(directions(rng, 5))))
        assert min(abs(each.origin - true.origin) + abs(each.pivot - true.pivot) for each, _ in candidates) < 1e-4


@pytest.mark.slow
def test_95_in_100_paths_of_random_crank_rockers_are_met_within_three_thousandths_of_their_size():
    rng, errors = np.random.default_rng(17), []
    for _ in range(100):
        sweep = rng.choice([360, rng.uniform(120, 300)])
        points, _ = crank_rocker(rng).at(directions(rng, rng.integers(6, 25), sweep))
        linkage, at = found(points=as_rows(points))[0]
        assert_runs_through_in_order(linkage, at)
        errors.append(np.abs(linkage.at(at)[0] - points).max() / size_of(points))
    assert np.sort(errors)[94] <= 0.003


def test_timed_points_are_met_at_their_crank_angles():
    rng = np.random.default_rng(2)
    for _ in range(10):
        wanted = directions(rng, 9)
        points, _ = crank_rocker(rng).at(wanted)
        linkage, at = found(points=as_rows(points, (wanted - wanted[0] + 0.5) % (2 * np.pi)))[0]
        assert at - at[0] == pytest.approx(wanted - wanted[0], abs=1e-9)
        assert np.abs(linkage.at(at)[0] - points).max() <= 0.003 * size_of(points)


def test_poses_that_no_four_bar_meets_are_fitted_no_worse_than_by_the_linkage_that_they_came_from():
    rng = np.random.default_rng(3)
    for _ in range(5):
        true, angles = crank_rocker(rng, least_transmission=40).at(directions(rng, 12))
        points = true + 0.003 * size_of(true) * np.exp(2j * np.pi * rng.uniform(size=12))
        linkage, at = found(poses=as_rows(points, angles))[0]
        assert 0 < np.linalg.norm(linkage.at(at)[0] - points) < np.linalg.norm(true - points)


@pytest.mark.parametrize("job", [{"poses": POSES}, {"points": FEED}], ids=["poses", "path"])
def test_every_candidate_keeps_every_bound(job):
    bounds = dict(pivot_region=[[250, -60], [-100, -300]], max_link_length=300, min_transmission_angle=48)
    whole_turn = np.linspace(0, 2 * np.pi, 721)

    def keeps(linkage, at):
        pivots = np.array([linkage.origin, linkage.pivot])
        sides = abs(linkage.point), abs(linkage.point - linkage.coupler), abs(linkage.pivot - linkage.origin)
        return (
            (np.abs(pivots.real - 75) <= 175).all()
            and (np.abs(pivots.imag + 180) <= 120).all()
            and max(linkage.crank, linkage.coupler, linkage.rocker, *sides) <= 300
            and at[-1] < at[0]
            and least_transmission(linkage, whole_turn) >= 48
        )

    assert all(keeps(*each) for each in found(**job, **bounds, full_turn=True, rotation="clockwise"))
    assert not all(keeps(*each) for each in found(**job, full_turn=True))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"poses": POSES, "max_link_length": 20}, r"^max_link_length = 20: .* \d+ would have a longer link"),
        ({"poses": POSES, "full_turn": True, "min_transmission_angle": 88}, "There is one without min_transmission"),
        ({"poses": POSES, "candidate": 40}, "there are only 12"),
        ({"poses": [[0, 0, 0], [50, 0, 0], [100, 0, 0]]}, "no two points that move on circles"),
        (
            {"poses": [[0, 0, 0], [50, 40, 10], [100, 50, 30], [160, 30, 40], [200, -10, 70]]},
            "2 would have to be taken",
        ),
        ({"points": FEED, "max_miss": 0.01}, r"within 0.01 mm of the points, in order. The nearest .* by 0\.\d+ mm"),
        ({"points": FEED, "max_link_length": 40}, "There is one without max_link_length"),
    ],
)
def test_a_refusal_names_the_condition_and_its_advice_works(keys, words):
    with pytest.raises(linkcad.DesignError, match=words) as refusal:
        linkcad.solve(spec_of(**keys))
    assert refusal.value.suggestion
    linkcad.solve(linkcad.load(spec_of(**keys), refusal.value.suggestion))


def test_poses_in_the_wrong_order_are_refused_for_it():
    true = CrankRocker(0, 200, 60, 180, 150, 1, 90 + 80j)
    at = np.radians([0, 140, 70, 210, 280])
    assert found(poses=as_rows(*true.at(np.sort(at))))
    with pytest.raises(linkcad.DesignError, match=r"\d would meet the poses out of order"):
        found(poses=as_rows(*true.at(at)))


def test_poses_on_two_branches_are_refused_for_it():
    at, sides = np.radians([0, 70, 140, 210, 280]), np.array([1, 1, -1, -1, 1])
    with pytest.raises(linkcad.DesignError, match=r"\d would have to be taken apart"):
        found(poses=as_rows(*CrankRocker(0, 200, 60, 180, 150, sides, 90 + 80j).at(at)))


def test_a_body_that_only_turns_needs_no_four_bar():
    with pytest.raises(linkcad.DesignError, match="only turns about x = 10 mm, y = 0 mm"):
        found(poses=[[110, 0, 0], [10, 100, 90], [-90, 0, 180]])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"poses": POSES[:1]}, "needs from 2"),
        ({"poses": [[0, 0], [1, 1], [5, 2]]}, r"row 1 must be \[x, y, angle\]"),
        ({"points": [[0, 0], [50, 0], [50, 0], [9, 9]]}, "row 3 repeats"),
        ({"points": [[0, 0], [0.05, 0.01], [0.1, 0]]}, "For metres"),
        ({"points": [[0, 0, 0], [50, 0, 90], [70, 20, 45], [20, 30, 200]]}, "must all rise or all fall"),
        ({"points": FEED, "pivot_region": [[0, 0], [100, 0]]}, "two opposite corners"),
        ({"points": FEED, "coupler_point": [10, 10]}, "coupler_point"),
        ({"points": FEED, "crank": 50}, "crank"),
    ],
)
def test_bad_input_is_named(keys, words):
    with pytest.raises(linkcad.SpecError, match=words):
        linkcad.load(spec_of(**keys))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("0,0,0\n70,60,-12\n170,55,-35\n", "utf-8"),
        ("y,x,angle\n-,-,-\n0,0,0\n60,70,-12\n55,170,-35\n", "utf-8"),
        ("№;Угол, °;X, см;Y, см\n1;0;0;0\n2;-12;7,0;6\n3;-35;17;5,5\n", "cp1251"),
        ("angle [deg]\ty [m]\tx [m]\n0\t0\t0\n-12\t0.06\t0.07\n-35\t0.055\t0.17\n", "utf-16"),
    ],
)
def test_a_table_is_read_as_it_comes(tmp_path, text, encoding):
    (tmp_path / "poses.csv").write_text(text, encoding)
    (tmp_path / "job.toml").write_text('kind = "fourbar"\ntask = "poses"\nposes = "poses.csv"\n')
    assert np.array(linkcad.load(tmp_path / "job.toml").poses) == pytest.approx(np.array(POSES))


@pytest.mark.parametrize("text", ["x,y\n0,n/a\n", "0,\n", "x,y\n0,0\n5,#DIV/0!\n"])
def test_a_damaged_row_is_named_and_never_left_out(tmp_path, text):
    (tmp_path / "path.csv").write_text(f"{text}25,0\n50,5\n70,20\n")
    with pytest.raises(linkcad.SpecError, match=f"line {len(text.splitlines())}"):
        linkcad.load(spec_of(points=str(tmp_path / "path.csv")))


def test_a_manifest_needs_no_table(tmp_path, command):
    (tmp_path / "path.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in FEED))
    (tmp_path / "job.toml").write_text('kind = "fourbar"\ntask = "path"\nscope = "parts"\npoints = "path.csv"\n')
    assert command(*shlex.split("build job.toml -o out --only tables"))[0] == 0
    (tmp_path / "path.csv").unlink()
    status, printed, _ = command("solve", "out/manifest.json", "--json")
    assert status == 0
    assert json.loads(printed)["parameters"]["crank"]["value"] == values(tmp_path / "out")["crank"]


def test_a_candidate_is_picked_by_its_number():
    listed = table(linkcad.solve(spec_of(poses=POSES)), "candidates")
    third = linkcad.solve(spec_of(poses=POSES, candidate=3))
    assert table(third, "candidates") == listed
    for name in ("crank", "coupler", "rocker", "ground", "crank_pivot_x", "rocker_pivot_y"):
        assert third[name] == pytest.approx(listed[2][name])
    assert third["ground"] != pytest.approx(listed[0]["ground"])


def test_a_candidate_that_cannot_be_made_is_passed_over_unless_it_was_asked_for():
    small = spec_of(poses=[[0.15 * x, 0.15 * y, angle] for x, y, angle in POSES], scope="machine", crank_bore=30)
    design = linkcad.solve(small)
    assert design["candidate"] > 1
    assert design["crank"] == pytest.approx(table(design, "candidates")[design["candidate"] - 1]["crank"])
    assert linkcad.solve(small, force=True)["candidate"] == design["candidate"]
    with pytest.raises(linkcad.DesignError, match="these need a crank of"):
        linkcad.solve(small | {"candidate": 1})


def test_a_rocking_crank_is_driven_through_all_its_poses():
    """No crank of this triple-rocker turns fully."""
    true = CrankRocker(30 - 20j, 230 + 40j, 130, 110, 120, -1, 60 - 70j)
    points, angles = true.at(np.radians([70, 45, 20, -5, -30]))
    design = linkcad.solve(spec_of(poses=as_rows(points, angles)))
    motion = {column.name: column.values for column in design.solution.motion}
    assert np.ptp(motion["crank_angle"]) < 360
    for row, point in zip(table(design, "precision_points"), points, strict=True):
        assert motion["crank_angle"][0] <= row["crank_angle"] <= motion["crank_angle"][-1]
        x, y = (np.interp(row["crank_angle"], motion["crank_angle"], motion[f"coupler_point_{axis}"]) for axis in "xy")
        assert complex(x, y) == pytest.approx(point, abs=0.05)


@pytest.fixture(scope="module", params=["fourbar-poses", "fourbar-path"])
def written(request, tmp_path_factory):
    """With the assembly posed at the second point."""
    spec = linkcad.load(template_paths()[request.param])
    at = table(linkcad.solve(spec), "precision_points")[1]["crank_angle"]
    built = linkcad.build(spec, tmp_path_factory.mktemp("guided"), at=at, only=["step", "cut", "tables", "report"])
    wanted = np.array(spec.poses or spec.points)
    return built.directory, wanted[:, 0] + 1j * wanted[:, 1], wanted[:, 2:].ravel()


def test_the_cut_files_make_a_linkage_that_misses_by_what_is_reported(written):
    directory, points, _ = written
    linkage, figures = linkage_of(rows(directory / "candidates.csv")[0]), values(directory)
    for name in ("crank", "rocker"):
        first, second = hole_centres(directory / "cut" / f"{name}.dxf")
        setattr(linkage, name, abs(second - first))
    holes = hole_centres(directory / "cut" / "coupler.dxf")
    nearest = [min(holes, key=lambda hole: abs(hole - each)) for each in (0, linkage.coupler, linkage.point)]
    linkage.coupler, linkage.point = abs(nearest[1] - nearest[0]), nearest[2] - nearest[0]
    curve, _ = linkage.at(np.linspace(0, 2 * np.pi, 200_000))
    misses = np.abs(curve - points[:, None]).min(axis=1)
    assert misses.max() == pytest.approx(figures.get("pose_error", figures.get("path_error")), abs=0.03)


def test_the_motion_table_passes_the_users_points_in_order(written):
    directory, points, angles = written
    motion, passes = columns(directory / "motion.csv"), columns(directory / "precision_points.csv")
    x, y = (np.interp(passes["crank_angle"] % 360, motion["crank_angle"], motion[f"coupler_point_{n}"]) for n in "xy")
    assert np.abs(x + 1j * y - points) == pytest.approx(passes["miss"], abs=0.02)
    assert (np.diff(passes["crank_angle"]) % 360).sum() < 360
    if len(angles):
        assert np.interp(passes["crank_angle"], motion["crank_angle"], motion["body_angle"]) == pytest.approx(
            angles, abs=0.01
        )


def test_the_assembly_stands_in_the_users_coordinates(written):
    directory, points, angles = written
    solids, figures = step_instances(directory / "assembly.step"), values(directory)

    def circles(name):
        edges = (edge for edge in solids[name][0].Edges() if edge.geomType() == "CIRCLE" and edge.IsClosed())
        return np.array([complex(edge.arcCenter().x, edge.arcCenter().y) for edge in edges])

    for link in ("crank", "rocker"):
        pivot = complex(figures[f"{link}_pivot_x"], figures[f"{link}_pivot_y"])
        assert np.abs(circles(f"{link}_shaft") - pivot).min() < 1e-4
    miss = columns(directory / "precision_points.csv")["miss"][1]
    assert np.abs(circles("coupler") - points[1]).min() == pytest.approx(miss, abs=1e-3)
    if len(angles):
        second_hole = points[1] + figures["body_hole_spacing"] * np.exp(1j * np.radians(angles[1]))
        assert np.abs(circles("coupler") - second_hole).min() < 1e-3


def test_the_report_rings_each_wanted_point_over_the_animation(written):
    directory, points, _ = written
    page = (directory / "report.html").read_text("utf-8")
    rings = re.findall(r'<circle cx="(\S+)" cy="(\S+)"', page.partition('id="wanted"')[2].partition("</g>")[0])
    assert [complex(float(x), float(y)) for x, y in rings] == list(points)
    assert "Wanted and achieved: y, mm" in page
