"""Monte Carlo studies on two workers."""

import subprocess
import sys
import tempfile
import time

import numpy as np

import tvpkit as tk
from timing import Timer, alternate, print_row


def _one_replication(rng: np.random.Generator) -> dict[str, float]:
    start, model = time.process_time(), tk.models.Growth()
    loglike = model.loglike(model.simulate(100, rng=rng).observations.values, size=10_000, rng=rng)
    return {"loglike": loglike, "seconds": time.process_time() - start}


def two_workers() -> None:
    """The workers' start is included. Cores that slow each other lower the ratio, not the share."""
    busy_shares: dict[int, list[float]] = {1: [], 2: []}
    tables = {}

    def study(workers: int) -> Timer:
        def timer() -> float:
            start = time.perf_counter()
            table = tk.replicate(_one_replication, 2_000, rng=1, workers=workers, progress=False)
            seconds = time.perf_counter() - start
            busy_shares[workers].append(table["seconds"].sum() / (workers * seconds))
            tables[workers] = table["loglike"]
            return seconds / len(table)

        return timer

    timed = alternate(study(2), study(1), 3)
    if not tables[1].equals(tables[2]):
        raise SystemExit("one worker and two gave different results")
    print_row("a study on two workers", "one worker", *timed.cells())
    one, two = (f"{np.median(shares):.1%}" for shares in busy_shares.values())
    print_row("share of the time in replications", "one worker", two, one, "")


def survey_tables() -> None:
    """Tables 2-8 at the paper's size, each by its own command."""
    options, total = ["--workers", "2", "--seed", "1", "--quiet"], 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name in (f"survey-table{number}" for number in range(2, 9)):
            command = [sys.executable, "-m", "tvpkit", "replicate", name, "--out", name, *options]
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, check=True)
            seconds = time.perf_counter() - start
            total += seconds
            print(f"{name}: {seconds:.0f} s", flush=True)
    print(f"Tables 2-8 took {total / 60:.1f} minutes on two workers.")
