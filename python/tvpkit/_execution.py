"""Threads, progress bars and memory limits of long calls."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ._arguments import flag, whole_number

_REPLICATING = ContextVar("replicating", default=False)


@contextmanager
def in_replication() -> Iterator[None]:
    """Within a study the workers fill the cores, so calls default to one thread and no bar."""
    token = _REPLICATING.set(True)
    try:
        yield
    finally:
        _REPLICATING.reset(token)


def thread_count(threads: int | None) -> int:
    if threads is not None:
        return whole_number("threads", threads, 1)
    if _REPLICATING.get():
        return 1
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def check_memory(needed: float, what: str, remedy: str) -> None:
    """Refuse work that needs more bytes than the machine has."""
    if needed < 1e8:
        return
    import psutil

    installed = psutil.virtual_memory().total
    if needed > installed:
        raise MemoryError(
            f"{what} would need about {needed / 1e9:,.1f} GB and this machine has "
            f"{installed / 1e9:,.1f} GB; {remedy}"
        )


def _someone_is_watching() -> bool:
    if _REPLICATING.get():
        return False
    in_notebook = "ipykernel" in sys.modules
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def progress_bar(
    progress: bool | None, total: int, description: str, unit: str
) -> Iterator[Callable[[int], object] | None]:
    """Yield a function that takes the steps finished so far, or None where no bar is shown.

    Left to itself, the bar shows on a terminal or in a notebook once the work has taken a moment.
    """
    if not (_someone_is_watching() if progress is None else flag("progress", progress)):
        yield None
        return
    # tqdm.auto warns in a notebook that lacks widgets; the text bar works in every one.
    from tqdm import tqdm

    with tqdm(total=total, desc=description, unit=unit, delay=0 if progress else 0.3) as bar:
        yield lambda finished: bar.update(finished - bar.n)
