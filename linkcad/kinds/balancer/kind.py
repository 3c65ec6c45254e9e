"""`balancer = true`: a torque balancer. A disc cam on the input shaft loads a spring, which evens out the torque."""

from linkcad.kinds.balancer.bill import TECHNICAL_DATA, write_balance
from linkcad.kinds.balancer.checks import (
    Balance,
    as_balancer_check,
    balancer_limits,
    follower_jump_check,
    pillar_checks,
)
from linkcad.kinds.balancer.placement import place_behind
from linkcad.kinds.balancer.sizes import Balancer, Duty, balancer_module, balancer_sizes, duty_of
from linkcad.kinds.balancer.spec import NAME, BalancerSpec, balancer_spec
from linkcad.kinds.cam.bill import cam_forces, technical_data, write_cam
from linkcad.kinds.kind import Auxiliary, Kind

KIND = Kind[BalancerSpec, Duty, Balancer](
    solve=duty_of,
    sizes=balancer_sizes,
    limits=lambda _, duty, sizes: balancer_limits(sizes, duty.rate),
    module=lambda _, __, sizes: balancer_module(sizes.cam),
    bill=lambda bill, spec, _, sizes: write_cam(bill, spec, sizes.programme, sizes.cam),
    cycle=lambda _, __, sizes: sizes.cam.cycle,
    limits_at=lambda sizes, rate: (follower_jump_check(sizes, rate),),
    sizes_on_camshaft=balancer_sizes,
    input_bore="bore",
    has_motor=False,
    technical_data=technical_data,
    forces=cam_forces,
)

AUXILIARY = Auxiliary(
    name=NAME,
    kind=KIND,
    spec_for=lambda host, loads, sense: balancer_spec(host, loads.input_torque[:-1].tolist(), sense),
    effects=lambda without, balanced: (Balance(without=without, balanced=balanced).residual_check,),
    bill_host=write_balance,
    technical_data=TECHNICAL_DATA,
    place=place_behind,
    annex_checks=pillar_checks,
    reworded=as_balancer_check,
)
