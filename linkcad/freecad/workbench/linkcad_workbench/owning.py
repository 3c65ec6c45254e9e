"""The objects that a mechanism owns: making, labelling and retiring them without disturbing what the user has built."""

from __future__ import annotations

from typing import Any

import FreeCAD

from linkcad_workbench.native_keys import is_idle_link

GONE = "No longer part of the design; kept because something refers to it"
FOLDER = "App::DocumentObjectGroup"
_READ_ONLY, _HIDDEN = 1, 4
# FreeCAD 0.20 never forgets a removal that it put off, and removes any later object of that name after each recompute.
# These are the names, each with that of its document, for as long as FreeCAD runs.
_DOOMED: set[tuple[str, str]] = set()


def owned(feature: Any, mark: str) -> list[Any]:
    """The mechanism's objects that have the property `mark`."""
    return [each for each in feature.Document.Objects if hasattr(each, mark) and owner(each) == feature]


def owner(member: Any) -> Any:
    """The mechanism of an object. A link has none, although it answers with its target's properties."""
    return None if hasattr(member, "LinkedObject") else getattr(member, "Mechanism", None)


def new_object(document: Any, kind: str, name: str) -> Any:
    """Add an object under this name, or under the next one that FreeCAD will not remove by mistake."""
    made = [document.addObject(kind, name)]
    while (document.Name, made[-1].Name) in _DOOMED:
        made.append(document.addObject(kind, name))
    for doomed in made[:-1]:
        document.removeObject(doomed.Name)
    return made[-1]


def add(feature: Any, kind: str, name: str, label: str) -> Any:
    """Add an object that depends on the mechanism, so that FreeCAD recomputes it, and whatever uses it, afterwards."""
    member = new_object(feature.Document, kind, name)
    # FreeCAD 0.20 takes any group that depends on an object for that object's folder.
    link = "App::PropertyLinkHidden" if kind == FOLDER else "App::PropertyLink"
    member.addProperty(link, "Mechanism", "linkcad", "What it is made from", _READ_ONLY)
    member.Mechanism = feature
    _set_label(member, label)
    note(member, LinkcadLabel=label)
    if container := feature.getParentGeoFeatureGroup():
        container.addObject(member)
    return member


def note(member: Any, **texts: str) -> None:
    """Set hidden text properties, adding those that the object lacks. An unchanged one is not touched."""
    for name, text in texts.items():
        if not hasattr(member, name):
            member.addProperty("App::PropertyString", name, "linkcad", "", _HIDDEN)
        if getattr(member, name) != text:
            setattr(member, name, text)


def _set_label(member: Any, label: str) -> None:
    # FreeCAD would relabel a second bearing_6003 as bearing_6004, which is another bearing.
    taken = any(other != member for other in member.Document.getObjectsByLabel(label))
    member.Label = f"{label} ({member.Mechanism.Name})" if taken else label


def relabel(member: Any, label: str) -> None:
    """Give the object a new label, unless the user has named it. Whatever was added to the old label stays."""
    old = getattr(member, "LinkcadLabel", "") or member.LinkcadName
    if label != old and member.Label.startswith(old):
        _set_label(member, label + member.Label[len(old) :])
    note(member, LinkcadLabel=label)


def revive(member: Any, *, visible: bool) -> None:
    """Take a retired object back into the design."""
    if member.Label2 == GONE:
        member.Label2, member.Visibility = "", visible


def retire(member: Any) -> None:
    """Remove an object that has left the design, or hide it if anything but its groups refers to it."""
    if member.Label2 == GONE:
        return
    if any(member not in getattr(user, "Group", ()) and not is_idle_link(user) for user in member.InList):
        member.Label2, member.Visibility = GONE, False
        FreeCAD.Console.PrintWarning(f"{member.Label}: {GONE}.\n")
    else:
        remove(member)


def remove(member: Any) -> None:
    """Remove an object. FreeCAD puts that off until the recompute ends, so it leaves its group at once."""
    if group := member.getParentGroup():
        group.removeObject(member)
    if member.Document.Recomputing and not int(FreeCAD.Version()[0]):
        _DOOMED.add((member.Document.Name, member.Name))
    member.Document.removeObject(member.Name)
