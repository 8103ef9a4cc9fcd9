"""Fields that count cycles or vehicles."""

from fatigue_dsl.compiler.domains import NOT_NEGATIVE
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.graph import Node
from fatigue_dsl.compiler.tags import ThreeDecimals, of_kind
from fatigue_dsl.language.document import dotted
from fatigue_dsl.language.units import NUMBER, TIME


def per_year(fields: Fields, key: str) -> Node:
    """A number a year, which may also be written as a frequency."""
    is_frequency = fields.term(key).dimension == TIME**-1
    doubt_thousands(fields, key)
    return fields.node(key, TIME**-1 if is_frequency else NUMBER, NOT_NEGATIVE)


def doubt_thousands(fields: Fields, key: str) -> None:
    """In much of the world 600.000 is six hundred thousand. A factor such as 1.035 is let be."""
    node = fields.term(key).node
    for text in (tag.text for tag in of_kind(node.tags, ThreeDecimals)):
        if text.endswith("0") or (node.is_constant and node.value == float(text)):
            fields.scope.caution(
                f"In {dotted((*fields.path, key))}, {text} is read as {float(text):g}. If its point marks thousands, "
                f"write {text.replace('.', '')}; if not, give it fewer or more decimals.",
                is_doubt=True,
            )
