"""Two runs, compared, on the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from fatigue_dsl.output.blocks import Block, Line, Table
from fatigue_dsl.output.numbers import MISSING, figure
from fatigue_dsl.output.terminal import Terminal
from fatigue_dsl.results.comparison import Comparison, InputChange, Judgement, ResultChange

_MOST_ROWS = 40
_LONGEST_TEXT = 60
_JUDGEMENTS: dict[Judgement, str] = {"moved": "moved", "noise_unknown": "noise unknown", "within_noise": "within noise"}


def show_comparison(terminal: Terminal, comparison: Comparison) -> None:
    terminal.show(Line(f"Warning: {warning}", "caution") for warning in comparison.warnings)
    terminal.show([Line("Inputs that changed:" if comparison.inputs else "No input changed.", "headline")])
    terminal.show(_inputs(comparison.inputs), indent=2)
    main = [change for change in comparison.results if not change.is_detail]
    terminal.show([Line(""), Line("Results that differ:" if main else "No result differs.", "headline")])
    terminal.show(_results(main), indent=2)
    if counts := Counter(change.judgement for change in main):
        text = ", ".join(f"{counts[key]:,} {words}" for key, words in _JUDGEMENTS.items() if counts[key])
        terminal.show([Line(""), Line(f"Figures: {text}.", "caution" if comparison.moved else "good")])
    if details := len(comparison.results) - len(main):
        terminal.show([Line(f"Details such as importances differ in {details:,} places; see --json.", "aside")])


def _inputs(changes: Sequence[InputChange]) -> Iterator[Block]:
    # Rows come last, so that a thousand of them cannot hide a changed file or version.
    shown = sorted(changes, key=lambda change: change.kind == "row")
    return _table(("input", "old", "new"), [(c.path, *_differing(c.old, c.new)) for c in shown], (0, 1, 2))


def _differing(old: str | None, new: str | None) -> tuple[str, str]:
    """Long texts are shown from near where they part."""
    if old and new and _cell(old) == _cell(new):
        shared = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
        start = max(shared - _LONGEST_TEXT // 3, 0)
        old, new = f"...{old[start:]}", f"...{new[start:]}"
    return _cell(old), _cell(new)


def _in_turns(changes: Sequence[ResultChange]) -> Sequence[ResultChange]:
    """Where rows will be cut, each field shows one before any shows two, so that a long list hides no answer."""
    if len(changes) <= _MOST_ROWS:
        return changes
    turns: defaultdict[tuple[str, ...], Iterator[int]] = defaultdict(count)
    return sorted(changes, key=lambda c: next(turns[c.scenario, c.analysis, c.path.split(".")[0]]))


def _at_its_year(path: str, time: float) -> str:
    return f"{path.rpartition('.')[0]} at {figure(time)} years"


def _results(changes: Sequence[ResultChange]) -> Iterator[Block]:
    rows = [
        (
            f"{c.scenario}.{c.analysis}.{c.path if c.time is None else _at_its_year(c.path, c.time)}",
            *_cells(c.old, c.new),
            figure(c.noise or None, 2),
            "in one run only" if c.path == "status" and None in (c.old, c.new) else _JUDGEMENTS[c.judgement],
        )
        for c in sorted(_in_turns(changes), key=lambda change: list(_JUDGEMENTS).index(change.judgement))
    ]
    return _table(("result", "old", "new", "noise", ""), rows, (0, 4))


def _table(headers: tuple[str, ...], rows: Sequence[tuple[str, ...]], text: tuple[int, ...]) -> Iterator[Block]:
    if rows:
        yield Table(headers, tuple(rows[:_MOST_ROWS]), text)
    if len(rows) > _MOST_ROWS:
        yield Line(f"and {len(rows) - _MOST_ROWS:,} more; see --json.", "aside")


def _cells(old: float | str | None, new: float | str | None) -> tuple[str, str]:
    """With as many digits as tell the two apart."""
    pairs = [(_cell(old, digits), _cell(new, digits)) for digits in range(4, 12)]
    return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])


def _cell(value: float | str | None, digits: int = 4) -> str:
    if isinstance(value, float):
        return figure(value, digits)
    text = MISSING if value is None else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."
