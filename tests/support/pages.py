"""Reads a report.html, as a parser sees it or after Chromium has run it."""

import json
import re
import shutil
import subprocess
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

import pytest

DOCUMENTS = {"report.html", "tables.tex", "tables.xlsx"}
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@dataclass
class Element:
    tag: str
    attributes: dict
    text: str = ""  # up to the next tag


@dataclass
class Page(HTMLParser):
    html: str
    elements: list = field(default_factory=list)
    text: str = ""

    def __post_init__(self):
        super().__init__()
        self._open = None
        self.feed(self.html)

    @classmethod
    def of(cls, folder):
        return cls(Path(folder, "report.html").read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append(element := Element(tag, dict(attributes)))
        self._open = element

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, data):
        if self._open:
            self._open.text += data
        if not self._open or self._open.tag not in ("script", "style"):
            self.text += data

    def all(self, tag):
        return [element for element in self.elements if element.tag == tag]

    @property
    def recipe(self):
        (code,) = self.all("pre")
        return code.text

    @property
    def sliders(self):
        return [json.loads(x.text) for x in self.all("script") if x.attributes]


def in_browser(page, probe, scratch):
    """What the JavaScript function `probe` returns in a copy of the page, which logs nothing."""
    browser = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if browser is None:
        pytest.skip("there is no Chromium")
    copy = Path(scratch, "probed.html").resolve()
    answer = f"document.documentElement.textContent = JSON.stringify(({probe})())"
    copy.write_text(page.html.replace("</body>", f"<script>{answer}</script></body>"), "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--enable-logging=stderr"]
    flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += [f"--user-data-dir={copy.parent / 'profile'}", "--dump-dom"]
    done = subprocess.run(
        [browser, *flags, copy.as_uri()], capture_output=True, encoding="utf-8", timeout=300
    )
    assert re.findall(r".*CONSOLE.*", done.stderr) == []
    return json.loads(Page(done.stdout).text)
