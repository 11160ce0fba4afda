import warnings

import numpy as np
import pytest

import tvpkit as tk

PLAIN = ["1", "-0", "007", "1.234", "-2.5", "1e3", "2.5E-4", "-999", "1999", "", "NA"]
OTHERS = ["1e999", "1,5", "1,234", "5%", "nan", "inf", "1_0", ".5", "1\n2", "x", "2001-01-01"]


def outcome(path):
    try:
        with warnings.catch_warnings(action="ignore"):
            table = tk.read_table(path)
    except ValueError as error:
        return str(error)
    return table.to_csv(), table.attrs


@pytest.mark.parametrize("other", ["2", *OTHERS])
def test_whole_columns_read_as_their_cells_do(other, tmp_path, monkeypatch):
    rng, paths = np.random.default_rng(3), [tmp_path / f"{n}.csv" for n in range(6)]
    for number, path in enumerate(paths):
        cells = rng.choice(PLAIN, (6, 3)).astype(object)
        cells[rng.integers(6), number % 3] = f'"{other}"'
        rows = [[f"2020-01-0{day + 1}"] * (number < 3) + [*row] for day, row in enumerate(cells)]
        names = ["date", "a", "b", "c"][-len(rows[0]) :]
        path.write_text("\n".join(",;"[number % 2].join(row) for row in [names, *rows]))
    quick = [*map(outcome, paths)]
    for module in ("grid", "layout"):
        monkeypatch.setattr(f"tvpkit._reader.{module}.are_plain", lambda cells: False)
    assert quick == [*map(outcome, paths)]
