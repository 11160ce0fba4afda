"""Column names: matching what the user typed, and the names that dates and counters go by."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from .grid import listing

YEAR_NAME = re.compile(r"years?|yr|yyyy|jahr|année|annee|año|ano|anno|年|年份|年度|暦年", re.I)
QUARTER_NAME = re.compile(r"quarter|qtr|quartal|trimestre|季度|四半期", re.I)
MONTH_NAME = re.compile(r"month|mon|mm|monat|mois|mes|月|月份", re.I)
DAY_NAME = re.compile(r"day|dd|tag|jour|日", re.I)
COUNTER_NAME = re.compile(
    r"#|t|n|nr\.?|no\.?|id|obs|index|row|row ?names?|unnamed: \d+|序号|番号", re.I
)
_DATE_NAME = re.compile(
    r"(.*[ _])?date|dates|datetime|time|timestamp|(time[ _])?period|yyyymm(dd)?|yyyyq+|datum|fecha"
    r"|日付|日期|时间|時点|年月日?|期間",
    re.I,
)


def names_a_date(name: str) -> bool:
    patterns = (_DATE_NAME, YEAR_NAME, QUARTER_NAME, MONTH_NAME, DAY_NAME)
    return any(pattern.fullmatch(name) for pattern in patterns)


def tidy_name(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def match_names(available: Sequence[str], wanted: Iterable[str], what: str = "column") -> list[str]:
    """The entries of `available` that `wanted` names; case counts only where it must."""
    matched: list[str] = []
    for name in wanted:
        typed = tidy_name(str(name))
        found = [known for known in available if tidy_name(known) == typed] or [
            known for known in available if tidy_name(known).casefold() == typed.casefold()
        ]
        if not found:
            raise ValueError(f"there is no {what} {name!r}; choose from {listing(available, 20)}")
        if len(found) > 1:
            raise ValueError(f"{what} {name!r} could be any of {listing(found)}; give it exactly")
        if found[0] in matched:
            raise ValueError(f"{what} {found[0]!r} is chosen twice; name it once")
        matched.append(found[0])
    return matched
