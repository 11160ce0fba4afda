"""Figures as the bytes of their files, drawn on several cores.

Matplotlib holds the GIL, so that takes processes. Only forked ones start fast enough to help, and
only Linux can fork safely; elsewhere the figures are drawn one after another.
"""

from __future__ import annotations

import gc
import io
import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from matplotlib.figure import Figure

_DPI = 120
_MOST_SHARED = 256  # a figure's number is one byte

Draw = Callable[[], "Figure"]


def figure_files(figures: Sequence[Draw], file_format: str, cores: int) -> list[bytes]:
    helpers = min(cores, len(figures)) - 1 if sys.platform == "linux" else 0
    files: dict[int, bytes] = {}
    with _without_collections():
        if helpers > 0:
            files = _share_out(figures[:_MOST_SHARED], file_format, helpers)
        # A figure whose helper failed is drawn again here, where its error can be reported.
        return [files.get(i) or _render(draw, file_format) for i, draw in enumerate(figures)]


def _share_out(figures: Sequence[Draw], file_format: str, helpers: int) -> dict[int, bytes]:
    import matplotlib.figure  # noqa: F401 (once, for every process)

    context = multiprocessing.get_context("fork")
    queue, end = os.pipe()
    os.write(end, bytes(range(len(figures))))
    os.close(end)

    command = os.getpid()

    def take_figures() -> dict[int, bytes]:
        files = {}
        # A helper stops early if the command has been killed.
        while command in (os.getpid(), os.getppid()) and (number := os.read(queue, 1)):
            files[number[0]] = _render(figures[number[0]], file_format)
        return files

    def help_out(inbox: Connection, outbox: Connection) -> None:
        inbox.close()  # or sending would block for ever once the command was killed
        with suppress(Exception), warnings.catch_warnings(record=True) as caught:
            outbox.send((take_figures(), [warning.message for warning in caught]))

    with ExitStack() as cleanup:
        cleanup.callback(os.close, queue)
        inboxes = []
        with _holding_interrupts(), suppress(OSError):  # as when no more processes are allowed
            for _ in range(helpers):
                inbox, outbox = map(cleanup.enter_context, context.Pipe(duplex=False))
                helper = context.Process(target=help_out, args=(inbox, outbox))
                helper.start()
                cleanup.callback(helper.join)
                cleanup.callback(helper.kill)
                outbox.close()
                inboxes.append(inbox)
        files = take_figures()
        for inbox in inboxes:
            with suppress(EOFError, OSError):
                theirs, messages = inbox.recv()
                files |= theirs
                for message in messages:
                    warnings.warn(message, stacklevel=1)
        return files


def _render(draw: Draw, file_format: str) -> bytes:
    options: dict[str, Any] = {"format": file_format, "dpi": _DPI}
    if file_format == "png":
        options["pil_kwargs"] = {"compress_level": 1}  # much faster, and hardly larger
    draw().savefig(file := io.BytesIO(), **options)
    gc.collect(0)  # a figure is full of cycles, which hold on to its pixels
    return file.getvalue()


@contextmanager
def _holding_interrupts() -> Iterator[None]:
    """A process that is forked meanwhile never sees Ctrl-C, and is ended by its parent."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _without_collections() -> Iterator[None]:
    """One collection a figure is enough, and spares scans of the whole heap."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
