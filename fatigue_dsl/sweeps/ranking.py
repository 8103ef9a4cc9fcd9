"""Scenarios from the worst to the best."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from statistics import NormalDist
from typing import Any

from fatigue_dsl.results.analyses import LifeResult, worst_verdict_beta
from fatigue_dsl.results.document import AnyResult, Rank, by_name


def _by_beta(scenario: str, result: Any) -> Rank:
    is_curve = isinstance(result.beta, list)
    betas = result.beta if is_curve else [result.beta]
    intervals = result.interval if isinstance(result.interval, list) else [result.interval] * len(betas)
    found = []
    for beta, interval in zip(betas, intervals, strict=True):
        if beta is not None and not math.isnan(beta):
            found.append((beta, False))
        elif interval and 0 < interval[1] < 1:  # no sample failed
            found.append((-NormalDist().inv_cdf(interval[1]), True))
    value, is_bound = min(found, default=(None, False))
    return Rank(scenario=scenario, measure="beta", value=value, is_lower_bound=is_bound)


def _by_life(scenario: str, result: Any) -> Rank:
    if result.years is None:
        return Rank(scenario=scenario, measure="years", value=result.at_least, is_lower_bound=True)
    if result.remaining_years is None:
        return Rank(scenario=scenario, measure="years", value=result.years)
    return Rank(scenario=scenario, measure="remaining_years", value=result.remaining_years)


def _by_utilisation(scenario: str, result: Any) -> Rank:
    return Rank(scenario=scenario, measure="utilisation", value=result.utilisation)


_MEASURES: dict[str, tuple[Any, Callable[[str, Any], Rank]]] = {
    "reliability": ("beta", _by_beta),
    "life": ("years", _by_life),
    "lambda_check": ("utilisation", _by_utilisation),
    "aashto_check": ("utilisation", _by_utilisation),
}


def rank(results: Mapping[str, Mapping[str, AnyResult]]) -> dict[str, list[Rank]]:
    """By analysis. Scenarios without a number come first, since nothing says that they are safe."""
    ranks = defaultdict(list)
    for scenario, analyses in results.items():
        for name, result in analyses.items():
            if result.type in _MEASURES:
                measure, ranked = _MEASURES[result.type]
                failed = Rank(scenario=scenario, measure=measure, value=None)
                ranks[name].append(failed if result.status == "failed" else ranked(scenario, result))
    return {
        name: sorted(ranks[name], key=lambda rank: _severity(rank, results[rank.scenario][name]))
        for name in sorted(ranks)
    }


def _above_target(rank: Rank, result: Any) -> float:
    """A target may be annual, or differ from row to row, and the beta since new then ranks the wrong way."""
    assert rank.value is not None
    if result.target is None:
        return rank.value
    judged = worst_verdict_beta(result)
    return float((rank.value if judged is None else judged) - result.target.beta)


def _severity(rank: Rank, result: AnyResult) -> tuple[int, float, tuple[str, str]]:
    if rank.value is None:
        return 0, 0.0, by_name(rank.scenario)
    if rank.measure == "beta":
        return 1, _above_target(rank, result), by_name(rank.scenario)
    if isinstance(result, LifeResult) and rank.is_lower_bound:
        least, target = result.least_beta, result.target
        return 2, math.inf if least is None or target is None else least - target.beta, by_name(rank.scenario)
    return 1, -rank.value if rank.measure == "utilisation" else rank.value, by_name(rank.scenario)
