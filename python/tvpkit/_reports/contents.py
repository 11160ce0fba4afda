"""What a run gathers for its three documents: report.html, tables.tex and tables.xlsx."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._wording import warning_text

if TYPE_CHECKING:
    from xarray import DataArray

    from .paper import PaperTable


@dataclass(frozen=True)
class Verdict:
    """Whether the estimates can be relied on: a few words, and the reason."""

    passed: bool
    headline: str
    reason: str


@dataclass(frozen=True)
class Recipe:
    """A command or a script that makes the results again, and a sentence on how to run it."""

    code: str
    how: str


def another_folder(folder: str | Path) -> Path:
    """Where a recipe writes, so that it leaves the first results alone."""
    path = Path(folder)
    return path / "again" if path.name in ("", "..", "~") else path.with_name(f"{path.name}_again")


@dataclass
class Contents:
    """All of it is plain text, which each document escapes in its own way."""

    title: str = "Results"
    verdict: Verdict | None = None
    # By heading, such as "What was read": each fact's label and its text.
    facts: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)  # what transformed series measure
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    tables: list[PaperTable] = field(default_factory=list)
    captions: dict[str, str] = field(default_factory=dict)  # by figure, in the page's order
    # For the sliders, each with the sentence that says what it is.
    responses: tuple[DataArray, str] | None = None  # (quantile, time, horizon, response, shock)
    network: tuple[DataArray, str] | None = None  # shares by (time, response, shock)
    recipe: Recipe | None = None

    @contextmanager
    def noting_warnings(self) -> Iterator[None]:
        """Each warning that is shown within is kept too."""
        show = warnings.showwarning

        def keep_and_show(message: Warning | str, category: type[Warning], *rest: Any) -> None:
            if issubclass(category, UserWarning):
                self.warnings.append(warning_text(message))
            show(message, category, *rest)

        warnings.showwarning = keep_and_show  # type: ignore[assignment]
        try:
            yield
        finally:
            warnings.showwarning = show
