"""How messages name their options: as Python's keywords, or as a command's flags."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AS_FLAGS = ContextVar("as_flags", default=False)
_FLAGS = {"folder": "out"}  # where the two differ


def option(name: str, value: object = None) -> str:
    """The option `name`, and its `value` if one is given. A switch has the value True."""
    if not _AS_FLAGS.get():
        return name if value is None else f"{name}={value!r}"
    flag = "--" + _FLAGS.get(name, name).replace("_", "-")
    return flag if value is None or value is True else f"{flag} {value}"


@contextmanager
def naming_flags() -> Iterator[None]:
    token = _AS_FLAGS.set(True)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """An error within is put down to the option `name`."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{option(name)}: {error}") from None
