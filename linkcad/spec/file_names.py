"""Users' text as the name of a file or a folder."""

import os
import re
import unicodedata

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def safe_name(name: str) -> str:
    """Convert a design's name or a part's number to a name that is valid on any operating system."""
    safe = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name).encode()[:200].decode(errors="ignore").strip(" .")
    safe = "".join(map(_storable, safe))[:200]
    return f"_{safe}" if not safe or _RESERVED.fullmatch(safe) else safe


def _storable(letter: str) -> str:
    """The letter itself if the file system can encode it, else the letter without its accent, else its code point."""
    try:
        os.fsencode(letter)
    except UnicodeEncodeError:
        safe = unicodedata.normalize("NFD", letter).encode("ascii", "ignore").decode()
        return safe if safe.isalnum() else f"u{ord(letter):04x}"
    return letter
