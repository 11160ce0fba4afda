"""A study's folder: study.json says which study it is, and results.jsonl has a line a result."""

import base64
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import warn
from .._files import atomic_path
from .._fingerprint import describe_value, same_task
from .._native import build_info
from .work import Outcome

FORMAT_VERSION = 1


class Checkpoint:
    def __init__(
        self,
        folder: str | os.PathLike[str],
        seed: list[int],
        seed_was_given: bool,
        designs: Sequence[Mapping[str, Any]],
        task: Mapping[str, str],
    ) -> None:
        self._folder = Path(folder)
        self._results, header = self._folder / "results.jsonl", self._folder / "study.json"
        study = {
            "format_version": FORMAT_VERSION,
            "seed": seed,
            "designs": [describe_value(design) for design in designs],
            "task": task,
            "build": "tvpkit {version}, {cpu}".format_map(build_info()),
        }
        if header.exists():
            seed = self._check(header, study, seed_was_given)
        else:
            self._folder.mkdir(parents=True, exist_ok=True)
            if self._results.exists():
                raise ValueError(f"{self._folder} has results but no study.json to identify them")
            with atomic_path(header) as temporary:
                Path(temporary).write_text(json.dumps(study, indent=1))
        self.seed = seed

    def _check(self, header: Path, study: Mapping[str, Any], seed_was_given: bool) -> list[int]:
        try:
            stored = json.loads(header.read_text())
            if stored["format_version"] > FORMAT_VERSION:
                raise ValueError(f"{self._folder} was written by a newer version of tvpkit")
            differs = {
                "seed": seed_was_given and stored["seed"] != study["seed"],
                "design": stored["designs"] != study["designs"],
                "task": not same_task(study["task"], stored["task"]),
            }
        except (json.JSONDecodeError, UnicodeDecodeError, KeyError, TypeError) as error:
            raise ValueError(f"{header} is not the record of a tvpkit study") from error
        for part in filter(differs.get, differs):
            raise ValueError(
                f"the checkpoint {self._folder} is of another study: its {part} differs; "
                "use another folder"
            )
        if (build := stored.get("build", study["build"])) != study["build"]:
            warn(
                f"the checkpoint {self._folder} was begun with {build}, and this is "
                f"{study['build']}; its results are kept, but a fresh run may draw other numbers",
                UserWarning,
            )
        return list(stored["seed"])

    def read(self) -> list[Outcome]:
        """The finished replications. A last line that a crash cut short is removed."""
        outcomes, whole = [], 0
        with self._results.open("a+b") as file:
            file.seek(0)
            for number, line in enumerate(file, 1):
                if not line.endswith(b"\n"):
                    file.truncate(whole)
                    break
                try:
                    outcomes.append(Outcome(*json.loads(line, object_hook=_decode)))
                except (ValueError, TypeError) as error:
                    raise ValueError(f"line {number} of {self._results} is damaged") from error
                whole += len(line)
        return outcomes

    def append(self, outcomes: Sequence[Outcome]) -> None:
        lines = "".join(_ENCODER.encode(outcome) + "\n" for outcome in outcomes)
        try:
            with self._results.open("ab") as file:
                file.write(lines.encode())
        except OSError as error:
            message = f"cannot write {self._results} ({error.strerror}); earlier results are kept"
            raise OSError(error.errno, message) from error


def _encode(array: Any) -> dict[str, Any]:
    return {"__array__": [array.dtype.str, array.shape, base64.b64encode(array.tobytes()).decode()]}


def _decode(value: dict[str, Any]) -> Any:
    if "__array__" not in value:
        return value
    dtype, shape, content = value["__array__"]
    return np.frombuffer(base64.b64decode(content), dtype).reshape(shape).copy()


_ENCODER = json.JSONEncoder(default=_encode)
