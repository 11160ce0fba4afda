"""The folder that results go to. Until a table is written, it needs neither NumPy nor pandas."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import KW_ONLY, dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

from .._files import atomic_path, clear_leftovers, locked, patiently, real_path
from .._wording import option
from .figure_files import Draw, Painters

if TYPE_CHECKING:
    from pandas import DataFrame

# Names the files that the last run wrote, one a line: the only ones that are ever deleted.
_RECORD = ".tvpkit-files"
_FIT = "fit.nc"


@dataclass(eq=False)
class OutputFolder(ExitStack):
    """A context that makes and holds a folder: `plan` its files, `add` them, and `write_figures`.

    Earlier results go as soon as the first new file is in place, so two runs are never mixed.
    New folders that stay empty are removed.
    """

    place: str | os.PathLike[str]
    _: KW_ONLY
    overwrite: bool = False
    figure_format: str | None = "png"  # None for no figures
    threads: int | None = None  # to draw them
    outputs: Sequence[str] | None = None  # the only files to write, as `_is_named` reads them
    source: str | None = None  # the data file; neither it nor the checkpoint is ever replaced
    checkpoint: str | None = None
    say: Callable[[str], object] = lambda text: None  # is given what a command would print

    def __post_init__(self) -> None:
        super().__init__()
        if not self.place:
            raise ValueError(f"{option('folder')} is empty; give a folder's name")
        self.path = Path(os.path.expanduser(self.place))
        self.planned: list[str] = []
        self.written: list[str] = []
        self.drawings: dict[str, Draw] = {}
        self._figures: dict[str, str] = {}
        self._unwanted: set[str] = set()

    def __enter__(self) -> Self:
        path = deepest = self.path
        if self.checkpoint and real_path(path) in real_path(self.checkpoint).parents:
            deepest = real_path(self.checkpoint).parent
        with ExitStack() as stack:
            for place in (*reversed(deepest.parents), deepest):
                if not os.path.lexists(place):
                    stack.callback(_remove_if_empty, place)
            try:
                for place in (path, deepest):
                    place.mkdir(parents=True, exist_ok=True)
                stack.enter_context(locked(path))
            except BlockingIOError as error:
                raise ValueError(f"{error}; wait for it, or change {option('folder')}") from None
            except OSError as error:
                is_file = isinstance(error, FileExistsError)
                reason = "it is not a folder" if is_file else str(error.strerror).lower()
                raise ValueError(
                    f"cannot write to {path}: {reason}; change {option('folder')}"
                ) from None
            self.push(stack.pop_all())
        self._painters = self.enter_context(Painters())
        return self

    def plan(
        self,
        tables: Sequence[str],
        figures: Sequence[str],
        *,
        fit: bool = False,
        asked: Sequence[str] = (),
    ) -> None:
        """Check at once that these, and a saved `fit`, can be written. Nothing changes yet.

        Results that were `asked` for by other options count among `outputs`, unless that already
        picks among their files.
        """
        drawn = {x: f"{x}.{self.figure_format}" for x in figures if self.figure_format}
        files = [_FIT] * fit + [f"{x}.csv" for x in tables] + [*drawn.values()]
        self.planned = files if self.outputs is None else _chosen(files, self.outputs, asked)
        self._unwanted = {_FIT, *files} - set(self.planned)
        self._figures = {x: file for x, file in drawn.items() if file in self.planned}
        ours = [real_path(self.path / name) for name in ("", *self.planned)]
        if tables and self.checkpoint and real_path(self.checkpoint) in ours:
            raise ValueError(
                f"the results would replace {self.checkpoint}; change {option('checkpoint')}"
            )
        self._replaceable()
        self.expect_figures(len(self._figures))  # The helpers load in the meantime.

    def wants(self, name: str) -> bool:
        """Whether any file of this result is planned."""
        return any(_is_named(file, name) for file in self.planned)

    def give_up(self, name: str) -> None:
        """The figure of a result that could not be made is no longer planned."""
        self._figures.pop(name, None)

    def add(
        self, name: str, table: DataFrame, draw: Draw | None = None, *, decimals: int | None = None
    ) -> None:
        """Write a table, and keep what draws its figure. That is pickled, so must hold no fit."""
        from .csv_files import write_csv

        if draw is not None:
            self.drawings[name] = draw
            self.begin_figures()
        self.write(f"{name}.csv", partial(write_csv, table, decimals=decimals))

    def write(self, name: str, save: Callable[[Path], object]) -> None:
        """Add the file `name`, which `save` writes to the path it is given."""
        if name in self._unwanted:
            return
        earlier = [] if self.written else self._replaceable()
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

    def expect_figures(self, count: int) -> None:
        """Start the processes that will draw them, unless they have been started."""
        from .._execution import thread_count

        self._painters.start(count * bool(self.figure_format), thread_count(self.threads))

    def begin_figures(self) -> None:
        """Those in `drawings` so far are drawn on other cores, until `write_figures`."""
        if self.figure_format:
            ready = [self.drawings[x] for x in self._figures if x in self.drawings]
            self._painters.begin(ready, self.figure_format)

    def write_figures(self) -> None:
        """Draw and save the planned figures, from `drawings`."""
        if not self.figure_format:
            return
        files = self._painters.files([self.drawings[x] for x in self._figures], self.figure_format)
        for name, content in zip(self._figures.values(), files, strict=True):
            self.write(name, partial(Path.write_bytes, data=content))

    def say_written(self) -> None:
        self.say(f"Wrote to {self.path}: {', '.join(self.written)}")

    def _replaceable(self) -> list[str]:
        """The files that this run replaces or makes stale. Raises unless it may."""
        present = set(os.listdir(self.path)) if self.path.is_dir() else set()
        recorded = []
        if _RECORD in present:
            recorded = (self.path / _RECORD).read_text("utf-8", "replace").splitlines()
        names = [name for name in dict.fromkeys(self.planned + recorded) if name in present]
        # A saved fit that is the source stays, or gives way to the same chains run for longer.
        from_fit = self.source and real_path(self.path / _FIT) == real_path(self.source)
        names = [
            name for name in names if not (from_fit and name == _FIT and name not in self.planned)
        ]
        for path in (self.path / name for name in names if not (from_fit and name == _FIT)):
            if path.is_dir():
                raise ValueError(
                    f"{path} is a folder, where a result would go; change {option('folder')}"
                )
            if self.source and real_path(path) == real_path(self.source):
                raise ValueError(
                    f"the results would replace the data file {path}; change {option('folder')}"
                )
        if names and not self.overwrite:
            more = f" and {len(names) - 1} more" if len(names) > 1 else ""
            raise ValueError(
                f"{self.path} already holds {names[0]}{more}; "
                f"add {option('overwrite', True)} to replace earlier results, "
                f"or change {option('folder')}"
            )
        return names


def _is_named(file: str, name: str) -> bool:
    """``irf`` names irf.csv, irf_surface.png and the like; ``irf.csv`` only itself."""
    return file == name or file.startswith((f"{name}.", f"{name}_"))


def _chosen(files: list[str], outputs: Sequence[str], asked: Sequence[str]) -> list[str]:
    for name in outputs:
        if not any(_is_named(file, name) for file in files):
            stems = ", ".join(dict.fromkeys(file.partition(".")[0] for file in files))
            raise ValueError(f"{option('outputs')} has {name!r}, but this run makes only {stems}")
    picked = [file for file in files if any(_is_named(file, name) for name in outputs)]
    more = [name for name in asked if not any(_is_named(file, name) for file in picked)]
    return [x for x in files if x in picked or any(_is_named(x, name) for name in more)]


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
