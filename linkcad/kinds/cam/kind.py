"""`kind = "cam"`: a disc or groove cam with its follower."""

from collections.abc import Iterator

from linkcad.analysis.linkage_angles import transmission_checks
from linkcad.bills.bill import Bill
from linkcad.bills.linkage import SLIDE_PRESSURE_KEY
from linkcad.bills.preload import write_preload
from linkcad.checks import Check, Misfit
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.cam.bill import cam_forces, technical_data, write_cam, write_lever
from linkcad.kinds.cam.checks import cam_limits
from linkcad.kinds.cam.parts.lever import tool_module
from linkcad.kinds.cam.parts.module import cam_module
from linkcad.kinds.cam.sizes import Cam, cam_sizes, with_links
from linkcad.kinds.cam.solver.lever import longer_arms, output_arm_to_axis
from linkcad.kinds.cam.solver.programme import Programme
from linkcad.kinds.cam.solver.sources import solve_cam
from linkcad.kinds.cam.spec import CamSpec
from linkcad.kinds.kind import Kind
from linkcad.model.design_variables import Picker


def _sizes(
    spec: CamSpec, programme: Programme, picker: Picker, seat: Seat | None = None, arm_seat: Seat | None = None
) -> Cam:
    return with_links(spec, cam_sizes(spec, programme, picker, seat, arm_seat), picker)


def _sizes_on_camshaft(
    spec: CamSpec, programme: Programme, picker: Picker, seat: Seat, arm_seat: Seat | None = None
) -> Cam:
    cam = _sizes(spec, programme, picker, seat, arm_seat)
    if cam.linkage and output_arm_to_axis(cam.linkage) < seat.diameter / 2:
        raise Misfit(
            'lever: its output arm would cut through the camshaft. Give this mechanism shaft = "own", or turn that arm '
            "away from the cam with another bend or tool.",
            utilisation=1.001,  # so that no lesser misfit at other sizes is given as the cause
        )
    return cam


def _sizes_on_lever_shaft(spec: CamSpec, programme: Programme, picker: Picker, seat: Seat, arm_seat: Seat) -> Cam:
    if spec.is_conjugate:
        raise Misfit("An arm between two discs cannot be threaded on a lever shaft.", remedies=(), self_evident=True)
    return _sizes_on_camshaft(spec, programme, picker, seat, arm_seat)


def _limits(spec: CamSpec, programme: Programme, cam: Cam) -> Iterator[Check]:
    yield from cam_limits(spec, programme, cam)
    if cam.linkage:
        yield from transmission_checks(cam.linkage, pressure_key=SLIDE_PRESSURE_KEY)


def _write(bill: Bill, spec: CamSpec, programme: Programme, cam: Cam) -> None:
    write_cam(bill, spec, programme, cam)
    write_lever(bill, spec, cam)


KIND = Kind(
    solve=solve_cam,
    sizes=_sizes,
    limits=_limits,
    module=lambda spec, _, cam: tool_module(spec, cam, tooled=spec.has_flange) if spec.lever else cam_module(spec, cam),
    bill=_write,
    cycle=lambda _, __, cam: cam.cycle,
    sizes_on_camshaft=_sizes_on_camshaft,
    sizes_on_lever_shaft=_sizes_on_lever_shaft,
    input_bore="bore",
    technical_data=technical_data,
    forces=cam_forces,
    bill_loads=write_preload,
    job=(
        "segment",
        "segment_start",
        "lobe",
        "lever",
        "radius_vectors",
        "table_fit",
        "table_ignore",
        "follower",
        "style",
        "max_pressure_angle",
        "max_return_pressure_angle",
        "table_mirror",
    ),
    alternatives=longer_arms,
    scales=(("arm_length",),),
    eases=("load", "load_mass", "load_torque", "inertia"),
)
