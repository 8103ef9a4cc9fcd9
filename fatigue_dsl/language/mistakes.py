"""A fault known by its path in the model. `Document.locate` gives it a file, line and column."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

KeyPath = tuple[str | int, ...]

_MOST_CHOICES_LISTED = 24


@dataclass(frozen=True)
class Mistake:
    path: KeyPath
    message: str
    on_key: bool = False
    span: tuple[int, int] | None = None  # characters inside an expression


class Refusal(Exception):
    """Stops work on one entry. With no mistakes, the cause lies in another entry and is reported there."""

    def __init__(self, *mistakes: Mistake) -> None:
        super().__init__(*mistakes)
        self.mistakes = mistakes


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    # A faint likeness counts only if the words start alike: 'position' is no slip for 'description'.
    likely = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.65)
    faint = difflib.get_close_matches(word.lower(), [c for c in by_lower_case if c[:1] == word[:1].lower()], n=1)
    return next((by_lower_case[match] for match in (*likely, *faint)), None)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The cure for an unknown word, to append to a message."""
    known = list(choices)
    if match := closest(word, known):
        return f"; did you mean '{match}'?"
    if not known:
        return "; there are none to choose from"
    more = ", ..." if len(known) > _MOST_CHOICES_LISTED else ""
    return f"; choose from {', '.join(known[:_MOST_CHOICES_LISTED])}{more}"


def quoted(words: Iterable[str], conjunction: str = "or") -> str:
    *most, last = (f"'{word}'" for word in words)
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def about_comma(number: str) -> str:
    """Of a number with a comma among its digits."""
    decimal = number.replace(",", ".")
    if re.search(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)", number):
        return f"'{number}' has a thousands mark or a decimal comma; write {number.replace(',', '')}, or {decimal}"
    return f"'{number}' has a decimal comma; write {decimal}, with no thousands mark"
