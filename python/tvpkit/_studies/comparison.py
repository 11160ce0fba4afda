"""Our figures beside a paper's, and what else the TVP studies share."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
import pandas as pd

import tvpkit as tk


def compare(summary: pd.DataFrame, statistic: str = "mean") -> pd.DataFrame:
    """One statistic of `tk.summarise`, with the column ``paper`` left to fill."""
    table = summary.reindex(columns=[statistic, f"{statistic}_se"])  # one run has no error
    return table.set_axis(["ours", "mc_error"], axis=1).assign(paper=np.nan)


def compare_posterior(
    summary: pd.DataFrame, draws: int, printed: Mapping[str, tuple[float, ...]]
) -> pd.DataFrame:
    """Rows of a fit's summary beside a paper's (mean, sd, lower, upper, inefficiency)."""
    ours = summary.loc[list(printed)]
    paper = pd.DataFrame(
        list(printed.values()), ours.index, ["mean", "sd", "lower", "upper", "inefficiency"]
    )
    columns = {
        "ours": ours["mean"],
        "mc_error": ours["sd"] * np.sqrt(ours["inefficiency"] / draws),
        "paper": paper.pop("mean"),
    }
    for name in paper:
        columns |= {name: ours[name], f"paper_{name}": paper[name]}
    return pd.DataFrame(columns | {"geweke_p": ours["geweke_p"]})


@contextmanager
def convergence_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Collect them, so that a study can report one count in place of a warning for each fit."""
    unconverged: list[warnings.WarningMessage] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", tk.ConvergenceWarning)
        yield unconverged
    for warning in caught:
        if issubclass(warning.category, tk.ConvergenceWarning):
            unconverged.append(warning)
        else:
            warnings.warn(warning.message, stacklevel=1)


def unconverged_note(runs: pd.DataFrame) -> str:
    """From the result ``unconverged`` of each run."""
    count = int(runs["unconverged"].sum())
    return f"{count} of {len(runs)} runs gave a convergence warning. The tables include them."
