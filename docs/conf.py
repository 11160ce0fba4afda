"""Builds the manual as a site: sphinx-build docs build/site"""

import inspect
import pkgutil
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import tvpkit

project, release = "tvpkit", tvpkit.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_show_copyright = "furo", False
default_role = "code"
myst_heading_anchors = 3
add_module_names = False
autodoc_typehints = "none"  # The docstrings give the types.
autodoc_default_options = {"members": True, "inherited-members": "tuple, dict, BaseException"}
napoleon_use_ivar, napoleon_use_rtype = True, False
toc_object_entries_show_parents = "hide"
suppress_warnings = ["ref.python"]  # Many results have an attribute `mean`.

_DOCS = Path(__file__).parent


def _result_classes(public: list[Any]) -> list[type]:
    """Those that public calls return, at any depth. They are not exported, but are here to stay."""
    classes = {}
    for found in pkgutil.walk_packages(tvpkit.__path__, "tvpkit."):
        if not found.name.startswith(("tvpkit._core", "tvpkit._cpu", "tvpkit.__main__")):
            members = inspect.getmembers(import_module(found.name), inspect.isclass)
            classes |= {name: x for name, x in members if x.__module__ == found.name}
    seen = list(public)
    for thing in seen:
        members = inspect.getmembers(thing, inspect.isfunction) if inspect.isclass(thing) else []
        for call in [thing, *(member for name, member in members if name[0] != "_")]:
            returned = getattr(call, "__annotations__", {}).get("return", "")
            for name in re.findall(r"\b[A-Z]\w+", str(returned)):
                if name in classes and classes[name] not in seen:
                    seen.append(classes[name])
    return sorted(seen[len(public) :], key=lambda result: result.__name__)


def _entries() -> Iterator[tuple[str, str, str]]:
    """The group, title and directive of each page of the reference."""
    public = {name: getattr(tvpkit, name) for name in tvpkit.__all__}
    inner = []
    for name, thing in public.items():
        if inspect.ismodule(thing):
            inner += [getattr(thing, member) for member in thing.__all__]
            yield "Modules", name, f"automodule:: tvpkit.{name}"
        elif inspect.isclass(thing):
            yield "Classes", name, f"autoclass:: tvpkit.{name}"
        else:
            yield "Functions", name, f"autofunction:: tvpkit.{name}"
    for result in _result_classes([*public.values(), *inner]):
        yield "Results", result.__name__, f"autoclass:: {result.__module__}.{result.__name__}"


def _write_reference(app: Any) -> None:
    folder = _DOCS / "api"
    folder.mkdir(exist_ok=True)
    for earlier in folder.glob("*.rst"):
        earlier.unlink()
    groups: dict[str, str] = dict.fromkeys(["Classes", "Functions", "Modules", "Results"], "")
    for group, name, directive in _entries():
        page = f"{group.lower()}-{name}"
        text = f"{name}\n{'=' * len(name)}\n\n.. {directive}\n"
        (folder / f"{page}.rst").write_text(text, "utf-8")
        groups[group] += f"   {page}\n"
    index = "API reference\n=============\n"
    for group, pages in groups.items():
        index += f"\n.. toctree::\n   :caption: {group}\n   :maxdepth: 1\n\n{pages}"
    (folder / "index.rst").write_text(index, "utf-8")


def _add_contents(app: Any, page: str, source: list[str]) -> None:
    """The README's table orders the pages, so that the Markdown needs no directive."""
    if page == "index":
        readme = (_DOCS.parent / "README.md").read_text("utf-8")
        pages = re.findall(r"^\| \[.*?\]\(docs/(?!index)(.*?)\.md\)", readme, re.MULTILINE)
        source[0] += "\n".join(["\n```{toctree}", ":hidden:", *pages, "api/index", "```"])


def setup(app: Any) -> None:
    app.connect("builder-inited", _write_reference)
    app.connect("source-read", _add_contents)
