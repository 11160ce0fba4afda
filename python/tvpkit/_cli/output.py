"""The folder that a command's results go to."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .._files import atomic_path, clear_leftovers, locked, patiently, real_path
from .figure_files import Painters

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Names the files that the last run wrote, one a line: the only ones that are ever deleted.
_RECORD = ".tvpkit-files"


def add_output_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--out", default="results", metavar="DIR", help="folder (%(default)s)")
    group.add_argument("--overwrite", action="store_true", help="replace earlier results there")
    group.add_argument(
        "--figure-format", choices=("png", "pdf", "svg"), default="png", help="(%(default)s)"
    )
    group.add_argument("--no-figures", action="store_true", help="write no figures")
    group.add_argument("--quiet", action="store_true", help="print only warnings and errors")


@contextmanager
def claimed_output(args: argparse.Namespace) -> Iterator[None]:
    """Make and hold --out while a command runs. New folders that stay empty are removed."""
    if not args.out:
        raise ValueError("--out is empty; give a folder's name")
    path = deepest = Path(os.path.expanduser(args.out))
    if args.checkpoint and real_path(path) in real_path(args.checkpoint).parents:
        deepest = real_path(args.checkpoint).parent

    def remove_if_empty(place: Path) -> None:
        with suppress(OSError):
            place.rmdir()

    with ExitStack() as args.cleanup:
        for place in (*reversed(deepest.parents), deepest):
            if not os.path.lexists(place):
                args.cleanup.callback(remove_if_empty, place)
        try:
            for place in (path, deepest):
                place.mkdir(parents=True, exist_ok=True)
            args.cleanup.enter_context(locked(path))
        except BlockingIOError as error:
            raise ValueError(f"{error}; wait for it, or change --out") from None
        except OSError as error:
            is_file = isinstance(error, FileExistsError)
            reason = "it is not a folder" if is_file else str(error.strerror).lower()
            raise ValueError(f"cannot write to {path}: {reason}; change --out") from None
        yield


class OutputFolder:
    """Checks at once that `files` and `figures` can be written, and changes nothing until one is.

    Earlier results go as soon as the first new file is in place, so two runs are never mixed.
    """

    def __init__(
        self, args: argparse.Namespace, files: Sequence[str], figures: Sequence[str]
    ) -> None:
        self.path = Path(os.path.expanduser(args.out))
        self.written: list[str] = []
        self._overwrite = args.overwrite
        self._source = getattr(args, "file", None)
        self._threads = getattr(args, "threads", None) or getattr(args, "workers", None)
        self._figure_format = args.figure_format
        self._figures = {name: f"{name}.{args.figure_format}" for name in figures}
        if args.no_figures:
            self._figures = {}
        self._planned = [*files, *self._figures.values()]
        if (
            args.checkpoint
            and real_path(args.checkpoint)
            in [real_path(self.path / name) for name in ("", *self._planned)]
            and files
        ):
            raise ValueError(f"the results would replace {args.checkpoint}; change --checkpoint")
        self._replaceable()
        self._painters = args.cleanup.enter_context(Painters())

    def write(self, name: str, save: Callable[[Path], object]) -> None:
        """Add the file `name`, which `save` writes to the path it is given."""
        earlier = [] if self.written else self._replaceable()
        if not self.written:  # The helpers load while the tables are written.
            from .._execution import thread_count

            self._painters.start(len(self._figures), thread_count(self._threads))
        target = self.path / name
        self.path.mkdir(parents=True, exist_ok=True)
        if target.is_symlink():  # what it points to is not ours to replace
            target.unlink()
        clear_leftovers(target)
        with atomic_path(target) as temporary:
            save(temporary)
        for stale in earlier:
            if stale != name:
                patiently(partial((self.path / stale).unlink, missing_ok=True))
        self.written.append(name)
        clear_leftovers(self.path / _RECORD)
        with atomic_path(self.path / _RECORD) as temporary:
            temporary.write_text("".join(f"{file}\n" for file in self.written), encoding="utf-8")

    @contextmanager
    def naming_what_is_kept(self) -> Iterator[None]:
        """An error or an interrupt gains a note of the files that are already complete."""
        try:
            yield
        except BaseException as error:
            if self.written:
                error.add_note(f"kept in {self.path}: {', '.join(self.written)}")
            raise

    @property
    def wants_figures(self) -> bool:
        return bool(self._figures)

    def write_figures(self, figures: Mapping[str, Callable[[], Figure]]) -> None:
        """Draw and save the planned figures."""
        drawings = [figures[name] for name in self._figures]
        files = self._painters.files(drawings, self._figure_format)
        for name, content in zip(self._figures.values(), files, strict=True):
            self.write(name, partial(Path.write_bytes, data=content))

    def _replaceable(self) -> list[str]:
        """The files that this run replaces or makes stale. Raises unless it may."""
        present = set(os.listdir(self.path)) if self.path.is_dir() else set()
        recorded = []
        if _RECORD in present:
            recorded = (self.path / _RECORD).read_text("utf-8", "replace").splitlines()
        names = [name for name in dict.fromkeys(self._planned + recorded) if name in present]
        for path in (self.path / name for name in names):
            if path.is_dir():
                raise ValueError(f"{path} is a folder, where a result would go; change --out")
            if self._source and real_path(path) == real_path(self._source):
                raise ValueError(f"the results would replace the data file {path}; change --out")
        if names and not self._overwrite:
            more = f" and {len(names) - 1} more" if len(names) > 1 else ""
            raise ValueError(
                f"{self.path} already holds {names[0]}{more}; "
                "add --overwrite to replace earlier results, or change --out"
            )
        return names
