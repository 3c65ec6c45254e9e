"""How memory is handed out and taken back while a design is solved."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

_BETWEEN_COLLECTIONS = 50_000  # new objects


@cache
def _keep_freed_memory() -> None:
    """Spare the time in which the system hands out fresh pages for one passing array after another.

    The allocator of glibc keeps blocks up to the largest that it has seen freed. This one is never touched.
    """
    np.empty(16 << 20, dtype=np.uint8)


@contextmanager
def sparing_memory_work() -> Iterator[None]:
    """A search makes many objects, and few of them are in cycles. So those are seldom looked for."""
    _keep_freed_memory()
    usual = gc.get_threshold()
    if 0 < usual[0] < _BETWEEN_COLLECTIONS:
        gc.set_threshold(_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
