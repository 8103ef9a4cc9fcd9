"""The one word that says whether a result is good or bad news, wherever results are counted or ranked."""

from fatigue_dsl.output.blocks import listed
from fatigue_dsl.results.base import Result

# From the worst to the best.
TONES = {
    "failed": "bad",
    "misses": "bad",
    "spent": "bad",
    "overdue": "bad",
    "infeasible": "bad",
    "undecided": "caution",
    "doubtful": "caution",
    "meets": "good",
}


def verdicts(result: Result) -> list[str]:
    """Of a curve, the worst at any time."""
    told, left = listed(getattr(result, "verdict", None), 1), getattr(result, "remaining_years", None)
    holding = {
        "misses": getattr(result, "missed_before_start", None) is not None,
        "spent": left is not None and left <= 0,
        "overdue": getattr(result, "overdue_since", None) is not None,
        "infeasible": not (getattr(result, "feasible", True) and getattr(result, "complete", True)),
    }
    return [*[verdict for verdict in TONES if verdict in told][:1], *(word for word in holding if holding[word])]


def marks(result: Result) -> list[str]:
    """The verdicts, and the status unless it is `ok`."""
    found = {*verdicts(result), result.status}
    return [mark for mark in TONES if mark in found]


def severity(result: Result) -> int:
    return max((("good", "caution", "bad").index(TONES[mark]) for mark in marks(result)), default=0)
