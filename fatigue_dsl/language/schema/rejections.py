"""Our mistakes as pydantic's errors, and its errors as our mistakes."""

from typing import Any

from pydantic import (
    ValidationError,
)
from pydantic_core import InitErrorDetails, PydanticCustomError

from fatigue_dsl.language.mistakes import Mistake, suggestion

_PYDANTIC_MESSAGES = {
    "dict_type": "expected named entries ('name: value'), one to a line or in braces",
    "tuple_type": "expected a list, such as [a, b]",
    "string_type": "expected text; put it in quotes if it holds ': ' or starts with a bracket",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
}


def rejection(*mistakes: Mistake) -> ValidationError:
    """Mistakes in the form that pydantic passes upwards, adding to their paths as it goes."""
    details = [
        InitErrorDetails(
            type=PydanticCustomError("mistake", "{text}", {"text": m.message, "mistake": m}), loc=m.path, input=None
        )
        for m in mistakes
    ]
    return ValidationError.from_exception_data("model", details)


def mistakes_in(error: ValidationError) -> list[Mistake]:
    return [_mistake(detail) for detail in error.errors(include_url=False)]


def _mistake(detail: Any) -> Mistake:
    kind, path, given, context = detail["type"], detail["loc"], detail["input"], detail.get("ctx", {})
    if kind == "mistake":
        return Mistake(path, context["text"], context["mistake"].on_key, context["mistake"].span)
    if kind == "missing":
        return Mistake(path, f"the key '{path[-1]}' is missing; add it", on_key=True)
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return Mistake(path, f"{given!r} is not allowed here{suggestion(str(given), choices)}")
    message = _PYDANTIC_MESSAGES.get(kind) or detail["msg"].removeprefix("Value error, ")
    return Mistake(path, message.replace("Input should", "must"))
