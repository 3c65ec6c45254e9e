"""The names of a build's folder and of its manifest."""

import os
import re
import unicodedata

MANIFEST = "manifest.json"
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def folder_name(name: str) -> str:
    """A user's name for a design, as the name of one folder on any system."""
    plain = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name).encode()[:200].decode(errors="ignore").strip(" .")
    plain = "".join(map(_storable, plain))[:200]
    return f"_{plain}" if not plain or _RESERVED.fullmatch(plain) else plain


def _storable(letter: str) -> str:
    """Under an ASCII locale, file names can hold no other letters. They lose their accents, or go by their number."""
    try:
        os.fsencode(letter)
    except UnicodeEncodeError:
        plain = unicodedata.normalize("NFD", letter).encode("ascii", "ignore").decode()
        return plain if plain.isalnum() else f"u{ord(letter):04x}"
    return letter
