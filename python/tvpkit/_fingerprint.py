"""Recognises a task again in another process, so that a checkpoint is not mixed with another's."""

import functools
import hashlib
import sys
import types
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd


def fingerprint(task: Any) -> dict[str, str]:
    """``values`` covers names and captured values. ``code`` holds for one Python version only."""
    walk = _Walk()
    values = repr(list(walk.describe(task)))
    return {
        "values": _digest(values),
        "code": _digest(repr(walk.code)),
        "python": str(sys.implementation.cache_tag),
    }


def same_task(ours: Mapping[str, str], theirs: Mapping[str, str]) -> bool:
    comparable = ours["python"] == theirs["python"]
    return ours["values"] == theirs["values"] and (not comparable or ours["code"] == theirs["code"])


def describe_value(value: Any) -> str:
    return _digest(repr(list(_Walk().describe(value))))


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def _code_objects(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _code_objects(constant)


class _Walk:
    def __init__(self) -> None:
        self.code: list[Any] = []
        self._seen: dict[int, Any] = {}

    def describe(self, value: Any) -> Iterator[Any]:
        if isinstance(value, np.generic):
            value = value.item()
        if value is None or isinstance(value, int | float | complex | str | bytes | range):
            yield repr(value)
        elif isinstance(value, np.ndarray) and value.dtype != object:
            yield value.shape, _digest(value.tobytes())
        elif isinstance(value, pd.DataFrame | pd.Series):
            yield _digest(value.to_csv(lineterminator="\n"))
        elif hasattr(value, "dims") and hasattr(value, "to_numpy"):
            yield from self.describe(value.to_numpy())
        elif isinstance(value, tuple):
            yield [list(self.describe(item)) for item in value]
        elif id(value) not in self._seen:
            self._seen[id(value)] = value
            yield from self._describe_object(value)

    def _describe_object(self, value: Any) -> Iterator[Any]:
        if isinstance(value, list):
            yield from self.describe(tuple(value))
        elif isinstance(value, Mapping):
            yield from self.describe(tuple(sorted(value.items(), key=lambda item: str(item[0]))))
        elif isinstance(value, functools.partial):
            yield from self.describe((value.func, value.args, value.keywords))
        elif isinstance(value, types.MethodType):
            yield from self.describe((value.__func__, value.__self__))
        elif isinstance(value, types.FunctionType):
            yield from self._describe_function(value)
        elif isinstance(value, type):
            yield value.__name__
            if not value.__module__.startswith(_LIBRARIES):
                members = {
                    k: x
                    for k, x in vars(value).items()
                    if not k.startswith(("__", "_abc")) or callable(x)
                }
                yield from self.describe((members, value.__bases__))
        elif isinstance(value, types.ModuleType | types.BuiltinFunctionType | np.ufunc):
            yield value.__name__
        else:
            state, module = getattr(value, "__dict__", {}), type(value).__module__
            if module.startswith(_LIBRARIES) and not module.startswith("tvpkit"):
                # Only what makes a frozen SciPy distribution; the rest may be caches.
                state = {
                    key: state[key] for key in ("args", "kwds", "dist", "name") if key in state
                }
            yield from self.describe((type(value), state))

    def _describe_function(self, function: types.FunctionType) -> Iterator[Any]:
        yield function.__name__
        if (function.__module__ or "").startswith(_LIBRARIES):
            return
        codes = list(_code_objects(function.__code__))
        for code in codes:
            constants = [c for c in code.co_consts if not isinstance(c, types.CodeType)]
            constants = [sorted(map(repr, c)) if isinstance(c, frozenset) else c for c in constants]
            self.code.append((code.co_code, code.co_names, constants))
        names = sorted(
            {name for code in codes for name in code.co_names} & function.__globals__.keys()
        )
        captured = [cell.cell_contents for cell in function.__closure__ or ()]
        captured += [function.__globals__[name] for name in names]
        # Captured lists, dicts and sets are left out: they are often logs, which the task changes.
        settled = tuple(x for x in captured if not isinstance(x, list | dict | set))
        yield from self.describe((function.__defaults__, function.__kwdefaults__, settled))


# Known by name alone, so that an upgrade does not orphan a checkpoint.
_LIBRARIES = (
    "tvpkit",
    "numpy",
    "scipy",
    "pandas",
    "xarray",
    "statsmodels",
    "builtins",
    "pathlib",
    "threading",
    "logging",
)
