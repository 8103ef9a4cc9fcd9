"""A document to a validated model. Faulty entries are set aside, so that the rest can still be checked."""

import copy
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from fatigue_dsl.language.document import Document
from fatigue_dsl.language.mistakes import KeyPath, Mistake, closest
from fatigue_dsl.language.schema.model import FORMAT, ModelSpec
from fatigue_dsl.language.schema.rejections import mistakes_in


@dataclass(frozen=True)
class Validated:
    spec: ModelSpec
    mistakes: tuple[Mistake, ...]
    # Paths of what was set aside. A reference to one of these is no further mistake.
    broken: frozenset[KeyPath]


def validate(document: Document) -> Validated:
    check_is_model(document)
    # A section whose entries are all commented out is an empty section.
    data = {key: value for key, value in document.data.items() if value is not None or key == "units"}
    try:
        return Validated(ModelSpec.model_validate(data), (), frozenset())
    except ValidationError as error:
        mistakes = mistakes_in(error)
    data = copy.deepcopy(data)
    broken = {name for entry in {_entry(m.path) for m in mistakes} for name in _set_aside(data, entry)}
    return Validated(ModelSpec.model_validate(data), tuple(mistakes), frozenset(broken))


def check_is_model(document: Document) -> None:
    if not isinstance(document.data, dict) or not document.data:
        found = "is empty" if not document.data else "is not made of keys and values"
        raise document.error([Mistake((), f"the model {found}; `fdsl new` writes one to start from")])
    version = document.data.get("fdsl", str(FORMAT))
    if version not in (str(FORMAT), f"{FORMAT}.0"):
        later = str(version).replace(".", "", 1).isdecimal() and float(version) > FORMAT
        cure = "upgrade fdsl to read it" if later else f"write 'fdsl: {FORMAT}'"
        message = f"format version {version} is unknown to this fdsl, which reads format {FORMAT}; {cure}"
        raise document.error([Mistake(("fdsl",), message)])


def _entry(path: KeyPath) -> KeyPath:
    """The named entry, or whole list, that a path lies in."""
    depth = 2 if path[0] == "scenarios" else 0
    in_list = path[depth : depth + 1] in (("correlations",), ("evidence",))
    return path[: depth + (1 if in_list else 2)]


def _set_aside(data: Any, entry: KeyPath) -> list[KeyPath]:
    for key in entry[:-1]:
        data = data[key]
    removed = data.pop(entry[-1])
    is_section = len(entry) == (3 if entry[0] == "scenarios" else 1)
    if not is_section:
        return [entry]
    # Names under a misspelt heading are still known to their author.
    section = (*entry[:-1], closest(str(entry[-1]), ModelSpec.key_names()) or entry[-1])
    return [section, *((*section, name) for name in removed)] if isinstance(removed, dict) else [section]
