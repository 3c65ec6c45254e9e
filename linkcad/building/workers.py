"""Pools of worker processes that never outlive the command."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _follow_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def pool(size: int) -> Iterator[ProcessPoolExecutor]:
    """After an error or an interrupt, the workers are stopped instead of awaited."""
    before = set(multiprocessing.active_children())
    # The kernel's threads do not survive a fork, and a worker would wait for them for ever.
    context = multiprocessing.get_context("spawn" if "OCP" in sys.modules else None)
    executor = ProcessPoolExecutor(min(size, 61), context, initializer=_follow_parent)
    try:
        yield executor
    except BaseException:
        for worker in set(multiprocessing.active_children()) - before:
            worker.terminate()
        raise
    finally:
        executor.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class Job(Generic[T]):
    work: Callable[[], T]
    future: Future[T] | None

    @property
    def finished(self) -> bool:
        return self.future is not None and self.future.done()

    def wait(self) -> T:
        """Leave it to the helper, if it was sent there."""
        return self.future.result() if self.future else self.work()

    def take(self) -> T:
        """Do it here, unless the helper has begun."""
        return self.work() if self.future is None or self.future.cancel() else self.future.result()


@dataclass(frozen=True)
class Crew:
    """This process and perhaps one helper. Without a helper, a job is done when its result is asked for."""

    helper: ProcessPoolExecutor | None

    def start(self, work: Callable[[], T], *, send: bool = True) -> Job[T]:
        return Job(work, self.helper.submit(work) if self.helper and send else None)


@contextmanager
def crew(*, helped: bool) -> Iterator[Crew]:
    with pool(1) if helped else nullcontext() as helper:
        yield Crew(helper)
