"""The text of an expression, cut into tokens."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

KEYWORDS = ("and", "or", "not")

# What a PDF or a word processor puts in place of our operators. One character each, so columns hold.
_TYPOGRAPHY = str.maketrans(dict.fromkeys("−–—‐‑‒﹣－", "-") | dict.fromkeys("×·⋅∙∗", "*") | {"÷": "/", "∕": "/"})
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "≠": "!="}
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>(?:[0-9]+(?:_[0-9]{{3}})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\.(?:inf|Inf|INF)\b)
    | (?P<superscript>[{_SUPERSCRIPTS}]+)
    | (?P<name>[^\W\d{_SUPERSCRIPTS}](?:[^\W{_SUPERSCRIPTS}]|[\u0300-\u036f])*)
    | (?P<operator>\*\*|<=|>=|==|!=|[-+*/^(),<>%≤≥≠])
    | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_NO_PYTHON = "an expression is a formula, not Python"
_STRAY_CURES = {
    "=": "compare with '==', and write a limit state as resistance - load",
    "[": "use round brackets",
    "{": "use round brackets",
    "&": "write 'and'",
    "|": "write 'or', or abs(x)",
    ";": "separate arguments with commas",
    "√": "write sqrt(x), or in a unit MPa*m^0.5",
    "∆": "this is the increment sign; use the Greek letter Δ",
    **dict.fromkeys(".'\":", _NO_PYTHON),
}


class ExpressionError(ValueError):
    def __init__(self, message: str, span: tuple[int, int]) -> None:
        super().__init__(message)
        self.span = span


@dataclass(frozen=True)
class Token:
    kind: Literal["number", "name", "operator", "end"]
    text: str
    start: int
    end: int

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end


def is_name(text: str) -> bool:
    match = _TOKEN.fullmatch(text)
    return match is not None and match["name"] == text and text not in KEYWORDS


def tokenize(text: str) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(text.translate(_TYPOGRAPHY).rstrip()):
        kind = str(match.lastgroup)
        word, span = match[kind], match.span(kind)
        if kind == "stray":
            cure = _STRAY_CURES.get(word, "use numbers, names, + - * / ^ and functions")
            raise ExpressionError(f"{word!r} cannot stand in an expression; {cure}", span)
        if kind == "superscript":
            digits = unicodedata.normalize("NFKC", word).replace("−", "-")
            if not re.fullmatch(r"-?\d+", digits):
                raise ExpressionError("this is not a power; write it with '^'", span)
            tokens += [Token("operator", "^", span[0], span[0]), Token("number", digits, *span)]
        elif kind == "number":
            tokens.append(Token("number", word.lower().replace(".inf", "inf"), *span))
        elif kind == "name" and word not in KEYWORDS:
            tokens.append(Token("name", word, *span))
        else:
            tokens.append(Token("operator", _SPELLINGS.get(word, word), *span))
    return [*tokens, Token("end", "", len(text), len(text))]
