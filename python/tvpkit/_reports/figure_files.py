"""Figures as the bytes of their files, drawn on several cores.

Matplotlib holds the GIL, so that takes processes. They are fresh interpreters, since a fork of a
process with threads can deadlock, and they start early, since their imports take a second.
"""

from __future__ import annotations

import gc
import io
import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DPI = 120
_FIGURES_A_PROCESS = 2  # Fewer would not repay its start.

Draw = Callable[[], "Figure"]


class Painters(ExitStack):
    """Helper processes, which end with this context or with the command."""

    def __init__(self) -> None:
        super().__init__()
        self._helpers: list[Any] = []
        self._busy: list[threading.Lock] = []
        self._begun: set[Draw] = set()
        self._waiting: deque[Draw] = deque()
        self._results: dict[Draw, tuple[bytes, list[Warning]]] = {}

    def start(self, figures: int, cores: int) -> None:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with suppress(OSError):  # as when no more processes are allowed
            for _ in range(min(cores, figures // _FIGURES_A_PROCESS) - 1 - len(self._helpers)):
                helper = subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL, **pipes)
                self.callback(_end, helper)
                self._helpers.append(helper)

    def begin(self, figures: Sequence[Draw], file_format: str) -> None:
        """Set the helpers to work on these, while the caller does something else."""
        import cloudpickle

        self._waiting += [draw for draw in figures if draw not in self._begun]
        self._begun.update(figures)

        def feed(helper: Any, lock: threading.Lock) -> None:
            with suppress(Exception):  # No figure is left, or this one is drawn again in `files`.
                pickle.load(helper.stdout)  # It is ready.
                with lock:
                    while True:
                        draw = self._waiting.popleft()
                        helper.stdin.write(cloudpickle.dumps((draw, file_format, _DPI)))
                        helper.stdin.flush()
                        self._results[draw] = pickle.load(helper.stdout)

        for helper in self._helpers[len(self._busy) :]:
            self._busy.append(threading.Lock())
            threading.Thread(target=feed, args=(helper, self._busy[-1]), daemon=True).start()

    def files(self, figures: Sequence[Draw], file_format: str) -> list[bytes]:
        self.begin(figures, file_format)
        results = self._results
        while True:
            try:
                draw = self._waiting.popleft()
            except IndexError:
                break
            results[draw] = _render(draw, file_format, _DPI), []
        for lock in self._busy:  # A helper that is still loading is not waited for.
            lock.acquire()
        self.close()
        for lock in self._busy:
            lock.release()
        for _, messages in results.values():
            for message in messages:
                warnings.warn(message, stacklevel=1)
        # A figure whose helper failed is drawn again here, where its error can be reported.
        return [results[x][0] if x in results else _render(x, file_format, _DPI) for x in figures]


def keep_dask_out() -> None:
    """For a process of our own. Where Dask is installed, xarray spends a second importing it."""
    sys.modules.setdefault("dask", None)  # type: ignore[arg-type]


def _end(helper: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), helper:  # closes its pipes, and waits
        helper.kill()


def serve() -> None:
    """A helper's life: answer each pickled figure with its file and its warnings."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    keep_dask_out()
    from .._plots import mcmc, responses, var  # noqa: F401

    answer = None
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            answer = _render(*pickle.load(sys.stdin.buffer)), [x.message for x in caught]


def _render(draw: Draw, file_format: str, dpi: int) -> bytes:
    options: dict[str, Any] = {"format": file_format, "dpi": dpi}
    if file_format == "png":
        options["pil_kwargs"] = {"compress_level": 1}  # much faster, and hardly larger
    gc.disable()  # One collection a figure is enough, and spares scans of the whole heap.
    try:
        draw().savefig(file := io.BytesIO(), **options)
        gc.collect(0)  # a figure is full of cycles, which hold on to its pixels
    finally:
        gc.enable()
    return file.getvalue()
