"""One analysis across the scenarios of a sweep or an inventory, as one table."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from fatigue_dsl.output.blocks import Block, Line, Table
from fatigue_dsl.output.marks import TONES, severity, verdicts
from fatigue_dsl.output.numbers import MISSING, figure, fixed
from fatigue_dsl.results.analyses import worst_verdict_beta
from fatigue_dsl.results.document import AnyResult, Rank

_MOST_ROWS = 25
_MOST_WARNINGS = 5
# For analyses that have no worst and best.
_FIGURES: dict[str, Callable[[Any], Mapping[str, Any]]] = {
    "evaluate": lambda result: result.values,
    "design": lambda result: {result.constant: result.value},
    "partial_factor": lambda result: {result.name: result.factor},
    "distribution": lambda result: {"mean": result.mean, "std": result.std},
    "crack_size": lambda result: {"mean": result.mean, "std": result.std},
    "next_inspections": lambda result: _dates(result.dates),
    "inspection_schedule": lambda result: _dates(result.times) | {"cost": result.cost},
    "inspection_interval": lambda result: {key: getattr(result, key) for key in ("technique", "interval", "cost")},
}


def group_summary(results: Mapping[str, AnyResult], ranking: Sequence[Rank]) -> list[Block]:
    """`results` is by scenario. Empty if they fit no table."""
    if ranks := [rank for rank in ranking if rank.scenario in results]:
        table = ranked_table(results, ranks[:_MOST_ROWS])
    else:
        figures = {name: _plain(results[name]) for name in sorted(results, key=lambda name: -severity(results[name]))}
        if not any(figures.values()):
            return []
        table = _table(results, dict(islice(figures.items(), _MOST_ROWS)))
    blocks: list[Block] = [table]
    if more := len(ranks or results) - len(table.rows):
        blocks.append(Line(f"and {more:,} more; see --json, or choose some with --scenario.", "aside"))
    counts = Counter(verdict for result in results.values() for verdict in verdicts(result))
    if words := [f"{verdict} {counts[verdict]:,}" for verdict in TONES if counts[verdict]]:
        is_bad = any(TONES[verdict] == "bad" for verdict in counts)
        blocks.append(Line(f"Verdicts: {', '.join(words)}.", "bad" if is_bad else "plain"))
    return [*blocks, *_warnings(results)]


def ranked_table(results: Mapping[str, AnyResult], ranks: Sequence[Rank]) -> Table:
    return _table(results, {rank.scenario: _ranked(rank, results[rank.scenario]) for rank in ranks})


def _table(results: Mapping[str, AnyResult], figures: Mapping[str, Mapping[str, str]]) -> Table:
    headers = dict.fromkeys(header for row in figures.values() for header in row)
    columns = {
        "scenario": list(figures),
        **{header: [row.get(header, MISSING) for row in figures.values()] for header in headers},
        "verdict": [", ".join(verdicts(results[name])) or MISSING for name in figures],
        "status": [MISSING if results[name].status == "ok" else results[name].status for name in figures],
    }
    return Table.of(columns, text=("scenario", "technique", "verdict", "status"))


def _ranked(rank: Rank, result: Any) -> dict[str, str]:
    bound = "> " * rank.is_lower_bound
    if rank.value is None:
        return {}
    if rank.measure == "remaining_years":
        return {"life (years)": figure(result.years), "remaining (years)": figure(rank.value)}
    if rank.measure == "years":
        least = {} if result.least_beta is None else {"lowest beta": fixed(result.least_beta)}
        return {"life (years)": bound + figure(rank.value), **least}
    found = {str(rank.measure): bound + fixed(rank.value)}
    if rank.measure == "beta" and result.target and result.target.reference_period:
        found["beta over the target's period"] = fixed(worst_verdict_beta(result))
    return found


def _dates(dates: Sequence[float]) -> dict[str, float | None]:
    return {"next in year": min(dates, default=None), "inspections": len(dates)}


def _plain(result: AnyResult) -> dict[str, str]:
    found = _FIGURES[result.type](result) if result.type in _FIGURES and result.status != "failed" else {}
    if any(isinstance(value, list) for value in found.values()):
        return {}
    return {header: value if isinstance(value, str) else figure(value) for header, value in found.items()}


def _warnings(results: Mapping[str, AnyResult]) -> Iterator[Line]:
    """Each once, and those behind a failure or a doubt first."""
    having: dict[str, list[str]] = {}
    for name in sorted(results, key=lambda name: ("failed", "doubtful", "ok").index(results[name].status)):
        for warning in results[name].warnings:
            having.setdefault(warning, []).append(name)
    for warning, (first, *others) in list(having.items())[:_MOST_WARNINGS]:
        yield Line(f"{first}{f' and {len(others):,} more' * bool(others)}: {warning}", "caution")
    if len(having) > _MOST_WARNINGS:
        yield Line(f"and {len(having) - _MOST_WARNINGS:,} other warnings; see --json.", "caution")
