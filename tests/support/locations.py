"""Planar places as CadQuery locations, made from rotations and so independent of the exporters' stances."""

import math

import cadquery as cq


def location(place):
    placed = cq.Location((place.at.real, place.at.imag, place.z), (0, 0, 1), math.degrees(place.turn))
    return placed * cq.Location((0, 0, 0), (1, 0, 0), 180) if place.flipped else placed
