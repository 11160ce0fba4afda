"""Users' text in LaTeX: escaped, measured, and with the fonts that it needs."""

import re
import unicodedata

# fmt: off
_GREEK = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "mu",
    "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    "Gamma", "Delta", "Theta", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
]
# fmt: on
_SYMBOLS = {
    unicodedata.lookup(f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name}"): name
    for name in _GREEK
} | {"λ": "lambda", "Λ": "Lambda", "\N{INCREMENT}": "Delta", "≤": "leq", "≥": "geq"}
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "`": r"\textasciigrave{}",
        "\N{MINUS SIGN}": "$-$",
        # At the start of a row, these would be taken for options of the line break before it.
        "[": "{[}",
        "*": "{*}",
    }
)
_AS_MATHS = str.maketrans({character: f"$\\{name}$" for character, name in _SYMBOLS.items()})
_BEYOND_PDFLATEX = re.compile(r"[^\x00-\u017f\u2013\u2014\u2018\u2019\u201c\u201d€…→‰™]")
# Of Linux, macOS and Windows. The last that is installed counts.
_FONTS = "Times New Roman", "DejaVu Serif"
_EAST_ASIAN_FONTS = "Microsoft YaHei", "Arial Unicode MS", "IPAexGothic", "Noto Sans CJK JP"

# In ems, rounded up, as Computer Modern has them.
_WIDTHS = {
    character: width
    for characters, width in {
        "ilfj.,:;[]|!'": 0.3,
        " -_I": 0.36,
        "trs()": 0.4,
        "cez": 0.45,
        "ago0123456789/$*": 0.5,
        "bdhnpukqvxySJ": 0.56,
        "BEFLPZ": 0.69,
        "m%#": 0.84,
        "MW": 1.03,
    }.items()
    for character in characters
}


def escaped(text: str) -> str:
    text = re.sub(r"[\s\x00-\x1f\x7f]+", " ", unicodedata.normalize("NFC", text))
    text = re.sub(r"-(?=-)", "-{}", text.translate(_ESCAPES))
    maths = text.translate(_AS_MATHS)
    return text if _BEYOND_PDFLATEX.search(maths) else maths  # A Greek word stays a word.


def ems(text: str) -> float:
    """About the width of `text`."""
    return sum(_WIDTHS.get(x) or (1.1 if _is_east_asian(x) else 0.78) for x in text)


def font_lines(body: str) -> list[str]:
    """The preamble's lines for the letters of `body`, which is already escaped."""
    if not (foreign := _BEYOND_PDFLATEX.findall(body)):
        return [] if body.isascii() else [r"\usepackage[T1]{fontenc}"]
    fonts = _EAST_ASIAN_FONTS if any(map(_is_east_asian, foreign)) else _FONTS
    return [
        "% Some names are outside the Latin alphabet, so compile with lualatex or xelatex.",
        "% If a character is missing, name a font that has it.",
        r"\usepackage{fontspec}",
        *(rf"\IfFontExistsTF{{{font}}}{{\setmainfont{{{font}}}}}{{}}" for font in fonts),
        r"\tracinglostchars=3",
    ]


def _is_east_asian(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"
