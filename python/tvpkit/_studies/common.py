"""What every study takes and returns: a study is ``run(settings) -> Report``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tvpkit as tk

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to run a study. ``replications=None`` stands for the paper's number."""

    replications: int | None = None
    seed: int = 1
    workers: int | None = None
    executor: Any = None
    checkpoint: Path | None = None
    progress: bool = False
    data: "pd.DataFrame | None" = None

    def replicate(
        self, name: str, task: Callable[..., Any], paper_replications: int, designs: Any = None
    ) -> "pd.DataFrame":
        """Call ``tk.replicate``, with the checkpoint in the subfolder ``name``."""
        return tk.replicate(
            task,
            paper_replications if self.replications is None else self.replications,
            designs=designs,
            rng=self.seed,
            workers=self.workers,
            executor=self.executor,
            checkpoint=None if self.checkpoint is None else self.checkpoint / name,
            progress=self.progress,
        )


@dataclass(frozen=True)
class Report:
    """Tables and figures by the stems of their files, and notes to print below them.

    A table that compares with a paper has the columns ``ours``, ``mc_error`` and ``paper``.
    """

    tables: "dict[str, pd.DataFrame]"
    figures: "dict[str, Figure]" = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
