"""Disc and groove cams. The cam turns clockwise about the origin, and the follower stands on +x."""
