"""A public docstring documents only arguments that its function takes."""

import inspect
import pkgutil
import re
from importlib import import_module

import tvpkit as tk


def documented(thing):
    """The names under a NumPy-style Parameters heading."""
    section = re.search(
        r"^Parameters\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", inspect.getdoc(thing) or "", re.M | re.S
    )
    lines = re.findall(r"^([*\w]+(?:, [*\w]+)*)(?: :.*)?$", section[1] if section else "", re.M)
    return {name.lstrip("*") for line in lines for name in line.split(", ")}


def callables():
    """Results are public without being exported, so this takes every name with no underscore."""
    for found in pkgutil.walk_packages(tk.__path__, "tvpkit."):
        if not found.name.startswith(("tvpkit._core", "tvpkit._cpu", "tvpkit.__main__")):
            for thing in vars(import_module(found.name)).values():
                if getattr(thing, "__module__", None) == found.name and callable(thing):
                    yield thing
                    if inspect.isclass(thing):
                        members = inspect.getmembers(thing, inspect.isroutine)
                        yield from (method for name, method in members if name[0] != "_")


def test_no_docstring_documents_an_argument_that_is_not_taken():
    assert documented(tk.TVPVAR.sample) >= {"draws", "burn", "checkpoint"}
    extra = {}
    for thing in filter(documented, callables()):
        taken = inspect.signature(thing).parameters
        passed_on = any(one.kind is one.VAR_KEYWORD for one in taken.values())
        if not passed_on and (names := documented(thing) - taken.keys()):
            extra[thing.__qualname__] = names
    assert extra == {}
