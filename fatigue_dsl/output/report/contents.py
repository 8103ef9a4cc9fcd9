"""What a report is made from, and which scenarios it shows in full."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from fatigue_dsl.language.mistakes import KeyPath
from fatigue_dsl.language.scenarios import BASE, Variant
from fatigue_dsl.output.marks import severity
from fatigue_dsl.output.report.svg import Drawn
from fatigue_dsl.results.document import Results
from fatigue_dsl.results.explanation import Event, Explanation

_ALL_UP_TO, _WORST = 12, 5


@dataclass(frozen=True)
class Chapter:
    """One scenario. Beside base, it has only the figures of inputs that differ from base's."""

    variant: Variant
    written: Mapping[str, Any]  # its part of the file, as plain data
    explanation: Explanation | str  # or why there is none
    used: Container[KeyPath]  # without the entries of included files that nothing needs
    events: Sequence[Event]
    of_inputs: Sequence[Drawn]
    of_results: Mapping[str, Sequence[Drawn]]
    is_plotted: bool

    @property
    def figures(self) -> list[Drawn]:
        return [*self.of_inputs, *(figure for figures in self.of_results.values() for figure in figures)]


def worst_first(results: Results, scenarios: Iterable[str]) -> list[str]:
    return sorted(scenarios, key=lambda name: -max(map(severity, results[name].values()), default=0))


def detailed(results: Results) -> list[str]:
    """All of a few scenarios. Of many: base, then the worst of each ranking in turn, then the worst of the others."""
    names = list(dict.fromkeys([BASE, *results.results]))
    if len(names) <= _ALL_UP_TO:
        return names
    # By group too, or the variants of a sweep could crowd out the details of an inventory.
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for analysis, ranks in results.ranking.items():
        for rank in (rank for rank in ranks if rank.scenario != BASE):
            group, separator, _ = rank.scenario.partition("/")
            groups[analysis, group if separator else ""].append(rank.scenario)
    in_turn = dict.fromkeys(name for place in zip_longest(*groups.values()) for name in place if name)
    others = [name for name in names if name not in in_turn and name != BASE]
    others = worst_first(results, others)
    return [BASE, *list(in_turn)[:_WORST], *others[: _WORST if in_turn else _ALL_UP_TO - 1]]
