"""A paper's tables as one LaTeX document, from which each can be copied."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .paper import Cell, PaperTable, cells, heading, labels

_OPENING = r"""% Each table needs booktabs, and a long one longtable.
% Names outside the Latin alphabet need XeLaTeX or LuaLaTeX, and a font that has them.
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,longtable}
\begin{document}
"""
_ROWS_A_PAGE = 45
_CHARACTERS_A_LINE = 100
_ESCAPES = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # At the start of a row, these would be taken for options of the line break before it.
    "[": "{[}",
    "*": "{*}",
}


def latex(tables: Sequence[PaperTable]) -> str:
    parts = [part for table in tables for part in _parts(table)]
    return _OPENING + "".join(f"\n{part}\n" for part in parts) + "\n\\end{document}\n"


def escaped(text: str) -> str:
    text = re.sub(r"[\s\x00-\x1f\x7f]+", " ", text).translate(str.maketrans(_ESCAPES))
    return re.sub(r"-(?=-)", "-{}", text)


def _parts(table: PaperTable) -> Iterator[str]:
    """One that is too wide for the page continues in further tables."""
    body, stubs, head = cells(table), labels(table.frame.index), heading(table.frame)
    texts = [s + [x.digits + x.mark for x in row] for s, row in zip(stubs, body, strict=True)]
    widths = [max(map(len, column)) + 3 for column in zip(*head, *texts, strict=True)]
    levels = table.frame.index.nlevels
    blocks = _blocks(widths[levels:], _CHARACTERS_A_LINE - sum(widths[:levels]))
    for block in blocks:
        first, last = block is blocks[0], block is blocks[-1]
        part = replace(
            table,
            name=table.name if first else f"{table.name}-{block.start + 1}",
            caption=table.caption + " (continued)" * (not first),
            frame=table.frame.iloc[:, block],
            note=table.note * last,
        )
        rows = zip(stubs, body, strict=True)
        yield _environment(part, [[*map(escaped, s), *map(_cell, row[block])] for s, row in rows])


def _blocks(widths: list[int], room: int) -> list[slice]:
    starts, used = [0], 0
    for j, width in enumerate(widths):
        if used and used + width > room:
            starts.append(j)
            used = 0
        used += width
    return [slice(*ends) for ends in zip(starts, [*starts[1:], None], strict=True)]


def _cell(cell: Cell) -> str:
    stars = set(cell.mark) == {"*"}
    mark = rf"\rlap{{$^{{{cell.mark}}}$}}" if stars else escaped(cell.mark)
    if isinstance(cell.value, str):
        return escaped(cell.value) + mark
    digits, _, power = cell.digits.replace(",", "{,}").partition("e")
    return f"${digits}" + (rf"\times10^{{{int(power)}}}" if power else "") + f"${mark}"


def _environment(table: PaperTable, rows: list[list[str]]) -> str:
    frame = table.frame
    columns = "l" * frame.index.nlevels + "r" * frame.shape[1]
    caption = rf"\caption{{{escaped(table.caption)}}}\label{{tab:{table.name}}}"
    head = [r"\toprule", *(_row([*map(escaped, row)]) for row in heading(frame)), r"\midrule"]
    body = [*map(_row, rows), r"\bottomrule"]
    note = [rf"\par\medskip\noindent\parbox{{\linewidth}}{{\footnotesize {escaped(table.note)}}}"]
    note *= bool(table.note)
    if len(rows) > _ROWS_A_PAGE:
        lines = [rf"{{\small\begin{{longtable}}{{{columns}}}", rf"{caption}\\", *head]
        lines += [r"\endfirsthead", *head, r"\endhead", *body, r"\end{longtable}", *note]
        return "\n".join([r"\clearpage", *lines, "}"])
    lines = [r"\begin{table}[!htbp]", r"\centering\small", caption + r"\smallskip"]
    lines += [rf"\begin{{tabular}}{{{columns}}}", *head, *body, r"\end{tabular}", *note]
    # LaTeX holds only so many tables that wait for a page.
    return "\n".join([*lines, r"\end{table}", *[r"\clearpage"] * (len(rows) > _ROWS_A_PAGE // 2)])


def _row(entries: list[str]) -> str:
    return " & ".join(entries) + r" \\"
