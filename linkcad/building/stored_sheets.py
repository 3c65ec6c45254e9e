"""The laid-out sheets that a build stores in its folder, so that a change of the title blocks need not lay them out again.

The file is no output: the manifest does not list it, and one that is missing, damaged or of another design is passed over.
"""

import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from linkcad.building.manifest import code_digest, digest, resolved
from linkcad.building.names import STORED_SHEETS
from linkcad.export.archive import zipped
from linkcad.spec.base import Spec
from linkcad.spec.drawing import TITLE_BLOCK_KEYS, DrawingKeys

Layouts = Mapping[str, bytes]  # each unframed sheet as JSON, by its name, in the order of the pages
_SEAL = "."  # the archive's first entry, which no sheet can be named


def _seal(spec: Spec, found: Sequence[object]) -> bytes:
    """A hash of all that the layouts depend on: the keys but for the title block's, the findings and linkcad's source."""
    keys, defaulted = resolved(spec)
    keys["drawing"] = (spec.drawing or DrawingKeys()).model_dump(mode="json", exclude=set(TITLE_BLOCK_KEYS))
    return digest(json.dumps([keys, defaulted, found, code_digest()], sort_keys=True).encode()).encode()


def packed(spec: Spec, found: Sequence[object], layouts: Layouts) -> bytes:
    return zipped({_SEAL: _seal(spec, found), **layouts})


def read_layouts(directory: Path, spec: Spec, found: Sequence[object]) -> Layouts:
    """The layouts in a folder, if they are those of this spec with these findings. Otherwise there are none."""
    try:
        with zipfile.ZipFile(directory / STORED_SHEETS) as archive:
            if archive.read(_SEAL) == _seal(spec, found):
                return {name: archive.read(name) for name in archive.namelist() if name != _SEAL}
    except (OSError, KeyError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error):
        pass
    return {}
