"""L. Burmester's theory: the points of a moving body whose positions lie on a circle, and the four-bars that they make.

Such a circle point k and its centre point m are a dyad. With the body at p and turned by the unit vector e,

    |p + e k − m|² = r²,   or   2 (p̄ e k).real − 2 (p̄ m).real − 2 (e w).real + |p|² = constant,   with w = k m̄.

That is linear in k, m and w. Two poses leave m free and k anywhere on a line. Three leave m free, four
tie it to a cubic curve, and five to at most four points.
Lengths here are in sizes of the job, from its centre.
"""

import numpy as np
from numpy.polynomial import polynomial

from linkcad.kinds.fourbar.solver.guidance.linkages import Linkages
from linkcad.kinds.fourbar.solver.guidance.task import ANTICLOCKWISE, EXACT_POSES, GuidanceTask
from linkcad.solver.arrays import TURN, Floats, Points, cross, floats, unit

_NEAR, _FAR = 1.5, 12.0  # in task sizes: about half the grid lines lie within the first, and all within the second
_GRID = {2: 7, 3: 13, 4: 28}  # lines each way, by the number of poses
_ALONG_LINE = {False: 5, True: 41}  # circle points for two poses, by whether their centre is given
_ON_CIRCLE = 1e-8
_POLISHING = 3
_APART = 1e-4


def _equations(job: GuidanceTask) -> tuple[Floats, Floats]:
    """The matrix and right-hand side of the linear equations for the x and y of k, m and w.

    Subtracting the mean equation removes the constant.
    """
    assert job.tilts is not None
    places, headings = (job.points - job.centre) / job.size, unit(job.tilts)
    terms = np.stack([2 * places * headings.conj(), -2 * places, -2 * headings.conj()], axis=-1)
    matrix, right = np.stack([terms.real, terms.imag], axis=-1).reshape(len(places), 6), -(np.abs(places) ** 2)
    return floats(matrix - matrix.mean(axis=0)), floats(right - right.mean())


def _for_centres(job: GuidanceTask, centres: Points) -> tuple[Floats, Floats]:
    """The linear equations for the circle point k alone, for each known centre point m."""
    matrix, right = _equations(job)
    x, y = centres.real[..., None], centres.imag[..., None]
    along_x, along_y = (
        matrix[:, 0] + x * matrix[:, 4] - y * matrix[:, 5],
        matrix[:, 1] + y * matrix[:, 4] + x * matrix[:, 5],
    )
    return np.stack([along_x, along_y], axis=-1), right - x * matrix[:, 2] - y * matrix[:, 3]


def _circle_points(job: GuidanceTask, centres: Points) -> Points:
    matrix, right = _for_centres(job, centres)
    found = (np.linalg.pinv(matrix) @ right[..., None])[..., 0]
    return np.asarray(found[:, 0] + 1j * found[:, 1])


def _lines(job: GuidanceTask) -> tuple[Floats, Floats]:
    """The x and y values of a grid over the user's pivot region or, without one, of a grid that is finest near the poses."""
    steps = np.linspace(-1, 1, _GRID[len(job.points)])
    if job.bounds.region is None:
        spread = _NEAR * np.tan(steps * np.arctan(_FAR / _NEAR))
        return spread, spread
    low, high = ((corner - job.centre) / job.size for corner in job.bounds.region)
    middle, half = (low + high) / 2, 0.999 * (high - low) / 2
    return middle.real + half.real * steps, middle.imag + half.imag * steps


def _centre_point_curve(job: GuidanceTask) -> Points:
    """The points at which the centre-point curve crosses the grid lines.

    Four poses give three equations for k, whose determinant is a cubic along any line.
    """
    xs, ys = _lines(job)
    starts, directions = np.append(xs, 1j * ys), np.append(np.full(len(xs), 1j), np.ones(len(ys)))
    nodes = np.array([-1.5, -0.5, 0.5, 1.5])
    matrix, right = _for_centres(job, starts[:, None] + directions[:, None] * nodes)
    determinants = np.linalg.det(np.concatenate([matrix, right[..., None]], axis=-1)[..., :3, :])
    cubics = polynomial.polyfit(nodes, determinants.T, 3).T
    roots = (_real_roots(cubic) for cubic in cubics)
    return np.concatenate([start + way * along for start, way, along in zip(starts, directions, roots, strict=True)])


def _real_roots(coefficients: Floats) -> Floats:
    roots = np.asarray(
        polynomial.polyroots(polynomial.polytrim(coefficients, 1e-13 * np.abs(coefficients).max())), dtype=complex
    )
    return floats(roots.real[np.abs(roots.imag) < 1e-5 * (1 + np.abs(roots.real))])


def _burmester_centres(job: GuidanceTask) -> Points:
    """The Burmester centre points for five or more poses.

    Five poses leave a plane of solutions, in which w = k m̄ is two conics. For more poses, the least-squares plane is
    used.
    """
    matrix, right = _equations(job)
    rows = np.linalg.svd(np.column_stack([matrix, -right]))[2][-3:]
    # Each row is k, m and w times its last entry h, so h w = k m̄ is a quadratic form in the shares of the rows.
    k, m, w = (rows[:, n] + 1j * rows[:, n + 1] for n in (0, 2, 4))
    form = np.outer(rows[:, 6], w) - np.outer(k, m.conj())
    shares = _where_conics_meet((form + form.T).real, (form + form.T).imag)
    scale = shares @ rows[:, 6]
    finite = np.abs(scale) > 1e-9 * np.abs(shares).max(axis=-1, initial=0)
    return np.asarray((shares @ m)[finite] / scale[finite])


def _where_conics_meet(first: Floats, second: Floats) -> Floats:
    """The real intersections of two conics, in homogeneous coordinates.

    With the third coordinate 1, each conic is a x² + b(y) x + c(y) = 0. Their resultant is a quartic in y.
    """
    (a, b, c), (d, e, f) = (
        (
            each[0, 0],
            polynomial.Polynomial(2 * each[0, [2, 1]]),
            polynomial.Polynomial([each[2, 2], 2 * each[1, 2], each[1, 1]]),
        )
        for each in (first, second)
    )
    without_square, slope = a * f - d * c, a * e - d * b
    ys = _real_roots(floats((without_square**2 - slope * (b * f - c * e)).coef))
    ys = ys[np.abs(slope(ys)) > 1e-14]
    return np.column_stack([-without_square(ys) / slope(ys), ys, np.ones_like(ys)])


def _polished(job: GuidanceTask, circle_points: Points, centres: Points) -> tuple[Points, Points]:
    """Refine circle points and centre points by Newton's method, to recover the digits lost in finding the roots."""
    assert job.tilts is not None
    places, headings = (job.points - job.centre) / job.size, unit(job.tilts)
    for _ in range(_POLISHING):
        radii = places + headings * circle_points[:, None] - centres[:, None]
        by_point, squares = 2 * radii * headings.conj(), np.abs(radii) ** 2
        slopes = np.stack([by_point.real, by_point.imag, -2 * radii.real, -2 * radii.imag], axis=-1)
        inverse = np.linalg.pinv(slopes - slopes.mean(axis=1, keepdims=True))
        step = (inverse @ (squares - squares.mean(axis=1, keepdims=True))[..., None])[..., 0]
        circle_points, centres = circle_points - step[:, 0] - 1j * step[:, 1], centres - step[:, 2] - 1j * step[:, 3]
    return circle_points, centres


def _along_lines(job: GuidanceTask, centres: Points, count: int) -> tuple[Points, Points]:
    """For two poses, circle points along each centre point's line, from the one nearest the body's point outwards."""
    normal = _for_centres(job, centres)[0][:, 0] @ np.array([1, 1j])
    steps = _NEAR * np.tan(np.linspace(-1, 1, count)) * 1j * (normal / np.maximum(np.abs(normal), 1e-12))[:, None]
    return (_circle_points(job, centres)[:, None] + steps).ravel(), centres.repeat(count)


def _free_centres(job: GuidanceTask) -> Points:
    if len(job.points) <= 3:
        xs, ys = _lines(job)
        return (xs[:, None] + 1j * ys).ravel()
    return _centre_point_curve(job) if len(job.points) == 4 else _burmester_centres(job)


def dyads(job: GuidanceTask, pivot: complex | None = None) -> tuple[Points, Points]:
    """The centre points, and the positions of their circle points at each pose. A given `pivot` is the only centre.

    For more than five poses, and about a given pivot for more than three, the positions lie only approximately on circles.
    """
    assert job.tilts is not None
    centres = _free_centres(job) if pivot is None else np.array([(pivot - job.centre) / job.size])
    if len(job.points) == 2:
        circle_points, centres = _along_lines(job, centres, _ALONG_LINE[pivot is not None])
    else:
        circle_points = _circle_points(job, centres)
    if len(job.points) == EXACT_POSES and pivot is None:
        circle_points, centres = _polished(job, circle_points, centres)
    courses = (job.points - job.centre) / job.size + unit(job.tilts) * circle_points[:, None]
    radii, is_approximate = np.abs(courses - centres[:, None]), len(job.points) > EXACT_POSES or pivot is not None
    kept = (radii.min(axis=1) > _APART) & ((np.ptp(radii, axis=1) < _ON_CIRCLE) | is_approximate)
    return job.centre + job.size * centres[kept], job.centre + job.size * courses[kept]


def burmester_linkages(job: GuidanceTask) -> Linkages:
    """The four-bars made from every pair of dyads, with either dyad as the crank.

    Each is on the branch of the first pose, and has not yet been checked for branch or order defects.
    """
    assert job.tilts is not None
    found = {each: dyads(job, each) for each in dict.fromkeys(job.bounds.pivots)}
    (origins, crank_pins), (pivots, rocker_pins) = (found[each] for each in job.bounds.pivots)
    gaps = np.minimum(np.abs(pivots - origins[:, None]), np.abs(rocker_pins[:, 0] - crank_pins[:, :1]))
    first, second = np.nonzero(gaps > _APART * job.size)
    origin, pivot, crank_pin, rocker_pin = origins[first], pivots[second], crank_pins[first], rocker_pins[second]
    turn, coupler = np.angle(pivot - origin), (rocker_pin - crank_pin)[:, 0]
    angles = np.angle(crank_pin - origin[:, None]) - turn[:, None]

    # The crank's rotation to each pose, both ways round. With over three poses, both may exceed one turn.
    ahead, back = (np.cumsum(way * np.diff(angles, prepend=angles[:, :1]) % TURN, axis=1) for way in (1, -1))

    def turning(way: int) -> Linkages:
        return Linkages(
            origin=origin,
            turn=turn,
            ground=np.abs(pivot - origin),
            crank=np.abs(crank_pin - origin[:, None]).mean(axis=1),
            coupler=np.abs(coupler),
            rocker=np.abs(rocker_pin - pivot[:, None]).mean(axis=1),
            branch=np.where(cross(pivot - crank_pin[:, 0], coupler) < 0, -1.0, 1.0),
            point=(job.points[0] - crank_pin[:, 0]) * unit(-np.angle(coupler)),
            tilt=floats(tilt - np.angle(coupler)),
            angles=angles[:, :1] + (ahead if way == ANTICLOCKWISE else -back),
        )

    tilt, anticlockwise = job.tilts[0], ahead[:, -1] <= back[:, -1]
    return Linkages.joined([turning(1)[anticlockwise], turning(-1)[~anticlockwise]])
