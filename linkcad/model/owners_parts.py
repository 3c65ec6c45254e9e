"""The `[part.<name>]` tables, applied to a module's working parts and to the parts that are mounted round them."""

from dataclasses import replace

from linkcad.geometry.components.holes import BORE, fitted_hole
from linkcad.geometry.components.own_cuts import owned, refusal, with_holes, with_mark, with_pockets
from linkcad.geometry.components.own_hubs import Hubbed, with_hub
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.messages.text import OwnWords
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import Module, Piece
from linkcad.spec.base import MachineSpec, Spec
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.spec.material import material_of
from linkcad.spec.part import HubKeys, PartKeys
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fasteners import SCREW_YIELD
from linkcad.standards.locking_bushes import locking_bush_within
from linkcad.standards.tightening import CLASS_STRENGTHS

_AS_STIFF = 0.9  # the least share of the modulus of the material that a mounting part was checked in
_DEEPEST_SEAT = 0.25  # of a key in its shaft, in diameters: the most that any standard key has
_FOR_YOUR_SHAFT = {
    "bearing_seat": "a part on its own bearing takes no torque from linkcad's shaft, which turns in bearings already",
    "flange": 'it is bolted to a hub of yours. On linkcad\'s shaft, construction = "bought" lets a hub be set to any angle',
}
_ROUND_A_BUSH = "diameter", "length", "side"
_ON_A_CAMSHAFT = *_ROUND_A_BUSH, "clamp", "split", "split_angle"


def with_owners_features(module: Module, spec: Spec) -> Module:
    """The module with the owner's hubs, holes, materials and papers on its working parts."""
    if not spec.part:
        return module
    made: dict[str, Hubbed] = {}
    pieces, shafts = list[Piece](), {each.name: each for each in module.each(Shaft)}
    for piece in module.pieces:
        if not (keys := spec.part.get(name := piece.part.name)) or not piece.part.has_drawing:
            pieces.append(piece)
            continue
        shaft = next((each for each in shafts.values() if any(hub.piece == piece.name for hub in each.hubs)), None)
        made[name] = made.get(name) or _working_part(piece, shaft, keys, spec)
        pieces.append(replace(piece, part=made[name].part))
        for number, (part, at) in enumerate(made[name].fitted, 1):
            pieces.append(Piece(part, piece.place.then(at.at, at.z, at.turn), f"{piece.name} hub fixing {number}"))
        if shaft and keys.hub and not (_bushed_seat(piece, shaft) or piece[BORE] in shaft.pressed):
            shafts[shaft.name] = _with_key_of(shaft, made[name].part)
    return replace(module, pieces=tuple(pieces), joints=tuple(shafts.get(each.name, each) for each in module.joints))


def _working_part(piece: Piece, shaft: Shaft | None, keys: PartKeys, spec: Spec) -> Hubbed:
    name, part = f"part.{piece.part.name}", replace(piece.part, process=spec.making)
    _require_made(name, part, keys)
    if keys.material and spec.making.sheet:
        raise refusal(f"{name}.material", "all laser-cut parts come from one sheet. Set material for the whole design.")
    if keys.material:
        material = material_of(keys.material)
        part = replace(part, material=material if spec.making.machined else replace(material, hardening=""))
    hubbed = Hubbed(part=part)
    if keys.hub:
        _require_own_hub(f"{name}.hub", piece, shaft, keys.hub, spec)
        around = _bushed_seat(piece, shaft)
        if around and (keys.hub.clamp or keys.hub.split):
            part, around = _gripping(part, around.diameter), None
        hubbed = with_hub(f"{name}.hub", part, keys.hub, screw_class=_screw_class(spec), around=around)
        if isinstance(spec, MachineSpec) and spec.mounted:
            _require_shallow_seat(f"{name}.hub", hubbed.part)
    return replace(hubbed, part=_with_cuts_and_papers(name, hubbed.part, keys))


def _bushed_seat(piece: Piece, shaft: Shaft | None) -> Seat | None:
    """The seat of a hub that has a locking bush or a liner between it and linkcad's shaft."""
    if shaft and piece[BORE] in shaft.clamped and not shaft.seat.bush:
        bore = shaft.diameter_at(piece[BORE])
        return Seat(bore, keyed=False, bush=locking_bush_within(bore))
    return shaft.seat if shaft and (shaft.seat.bush or shaft.seat.liner) else None


def _gripping(part: Part, shaft: float) -> Part:
    """The part with a bore that its own screws close on the shaft, in place of that for a locking bush."""
    bore = replace(fitted_hole(shaft), name=BORE, grips=True)
    return replace(part, cuts=tuple(bore if cut.name == BORE else cut for cut in part.cuts))


def _screw_class(spec: Spec) -> str:
    strength = spec.surroundings.strength(BoughtKind.SCREW, SCREW_YIELD)
    return min(("8.8", "A2-70"), key=lambda name: abs(CLASS_STRENGTHS[name] - strength))


def _require_shallow_seat(name: str, part: Part) -> None:
    """Refuse a keyway whose key would lie deeper in linkcad's shaft than the shaft's check allows for."""
    for keyway in (cut.keyway for cut in part.cuts if cut.keyway):
        if keyway.key.shaft_depth > (most := _DEEPEST_SEAT * keyway.diameter):
            raise refusal(
                name,
                f"its key would lie {keyway.key.shaft_depth:g} mm deep in the shaft, which takes {most:g} mm. "
                "Use a deeper or a narrower keyway.",
            )


def _require_made(name: str, part: Part, keys: PartKeys) -> None:
    if part.designation and (keys.hub or keys.material):
        if part.designation.kind is BoughtKind.SPROCKET:
            raise NoTradePart(TradePart.SPROCKETS, f"{name}: a stock sprocket has its maker's hub and material.")
        raise refusal(name, "it is machined from a bought blank, which has its maker's hub and material.")


def _require_own_hub(name: str, piece: Piece, shaft: Shaft | None, keys: HubKeys, spec: Spec) -> None:
    """Refuse a hub that the part has no use for, or that the shaft and the process do not allow."""
    if not any(cut.name == BORE for cut in piece.part.cuts):
        raise refusal(name, f"the {piece.part.name} sits on no shaft.")
    if shaft and (seat := _bushed_seat(piece, shaft)):
        if spec.buys(TradePart.CLAMPS) and shaft.seat.bush and not shaft.is_shared:
            raise NoTradePart(TradePart.CLAMPS, f"{name}: a locking bush would leave no choice of the hub.")
        allowed = _ON_A_CAMSHAFT if shaft.support is Support.CAMSHAFT else _ROUND_A_BUSH if seat.bush else ("diameter",)
        why = "it is set to its angle on a plain shaft, without a key" if seat.bush else "it turns on a bush"
        _require_among(name, keys, allowed, why)
    mounted = isinstance(spec, MachineSpec) and spec.mounted
    if shaft and (piece[BORE] in shaft.pressed or (mounted and shaft.seat.pressed)):
        _require_among(name, keys, _ROUND_A_BUSH, "it is pressed on its shaft")
    if mounted and (way := next(filter(keys.given, _FOR_YOUR_SHAFT), None)):
        raise refusal(f"{name}.{way}", f'{_FOR_YOUR_SHAFT[way]}. For a shaft of your own, use scope = "parts".')
    if not spec.making.machined and (
        keys.taper_bush or (spec.making.sheet and (keys.clamp or keys.split or keys.set_screws))
    ):
        raise refusal(name, f'with process = "{spec.process}", a hub cannot hold in this way.')


def _require_among(name: str, keys: HubKeys, allowed: tuple[str, ...], why: str) -> None:
    if way := next((key for key in HubKeys.model_fields if keys.given(key) and key not in allowed), None):
        raise refusal(f"{name}.{way}", f"{why}. This hub can have: {', '.join(allowed)}.")


def _with_key_of(joint: Shaft, part: Part) -> Shaft:
    """The shaft with the key that this hub has now. Of several hubs, the one with the shallowest keyway is checked."""
    bore, seat = part.feature(BORE), joint.seat
    assert isinstance(bore, Cut)
    if bore.taper:  # The bush has the standard keyway.
        return joint
    if not bore.keyway:
        return replace(joint, seat=replace(seat, keyed=False)) if len(joint.hubs) == 1 else joint
    if seat.keyed and (
        bore.keyway.key == seat.key or (len(joint.hubs) > 1 and bore.keyway.key.hub_depth > seat.key.hub_depth)
    ):
        return joint
    return replace(joint, seat=replace(seat, keyed=True, own_key=bore.keyway.key))


def owners_mounting_part(spec: Spec, part: Part) -> Part:
    """A shaft, a plate or any other part that is not a working one, with the owner's holes, material and papers."""
    keys, name = (spec.part or {}).get(part.name), f"part.{part.name}"
    if not keys or part.owned or not part.has_drawing:
        return part
    _require_made(name, part, keys)
    if keys.hub:
        raise refusal(f"{name}.hub", f"the {part.name} is no working part on a shaft.")
    if keys.material:
        other = replace(part, material=material_of(keys.material))
        if other.yield_strength < part.yield_strength or other.material.modulus < _AS_STIFF * part.material.modulus:
            raise refusal(
                f"{name}.material",
                f"it is weaker or less stiff than the {part.material.name} in which the {part.name} is checked. "
                "Set material or frame_material for the whole design.",
            )
        if other.material.is_steel != part.material.is_steel or (part.hardened and not other.material.hardening):
            raise refusal(
                f"{name}.material",
                f"the {part.name} is checked as {part.material.name}, which runs and wears otherwise.",
            )
        part = other
    return _with_cuts_and_papers(name, part, keys)


def _with_cuts_and_papers(name: str, part: Part, keys: PartKeys) -> Part:
    for number, hole in enumerate(keys.hole, 1):
        part = with_holes(f"{name}.hole.{number}", part, hole, number)
    for number, pocket in enumerate(keys.pocket, 1):
        part = with_pockets(f"{name}.pocket.{number}", part, pocket, number)
    for number, mark in enumerate(keys.mark, 1):
        part = with_mark(f"{name}.mark.{number}", part, mark, number)
    papers = replace(owned(part), number=keys.number or "", title=keys.title or "", finish=keys.finish or "")
    return replace(part, notes=(*part.notes, *map(OwnWords, filter(None, keys.notes))), owned=papers)
