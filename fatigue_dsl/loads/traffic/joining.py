"""Adds crossings up: each closed on itself, or joined end to end by Croce's time-independent combinations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_dsl.arrays import Floats, Indices, power
from fatigue_dsl.loads.traffic.crossings import Crossings
from fatigue_dsl.loads.traffic.spectrum import Ledger

_MOST_DISTINCT = 256  # more histories are combined in classes, since the work goes with the square
_CLASSES = 32  # of the maxima, and of the minima
_ROUGH_CLASSES = 12
_BLOCK = 1 << 16


@dataclass(frozen=True, eq=False)
class Combinations:
    """Each gives a cycle from the maximum of `upper` to the minimum of `lower`, and one between the other two."""

    upper: Indices
    lower: Indices
    counts: Floats
    uncombined: Floats  # by history


def combinations(maxima: ArrayLike, minima: ArrayLike, counts: ArrayLike) -> Combinations:
    """Croce's recursion: in falling order of the large range, Ni Nj / (Ni + Nj) of the histories still free.

    Two histories with an equal maximum or minimum would give their own cycles again, and are not paired.
    """
    high, low, free = np.asarray(maxima, float), np.asarray(minima, float), np.asarray(counts, float).tolist()
    upper, lower = np.nonzero(np.greater.outer(high, high) & np.greater.outer(low, low))
    order = np.argsort(low[lower] - high[upper], kind="stable")
    upper, lower, numbers = upper[order], lower[order], []
    for i, j in zip(upper.tolist(), lower.tolist(), strict=True):
        number = min(free[i] * free[j] / (free[i] + free[j] or 1.0), free[i], free[j])
        free[i] -= number
        free[j] -= number
        numbers.append(number)
    return Combinations(upper, lower, np.array(numbers), np.array(free))


def enter(ledger: Ledger, crossings: Sequence[Crossings], joined: bool) -> None:
    """Write the cycles into the ledger."""
    free: Sequence[Floats] = [part.counts for part in crossings]
    if not crossings:
        return
    high = np.concatenate([part.histories.highest for part in crossings])
    low = np.concatenate([part.histories.lowest for part in crossings])
    if joined:
        free, ledger.interactions["time-independent combinations"] = _combine(ledger, crossings, high, low)
    elif any(matters(high, low, np.concatenate(free)) for matters in (_joining_matters, _combining_matters)):
        ledger.doubt(
            "some vehicles mainly raise the stress and others mainly lower it, so counting each passage by itself "
            "understates the damage; join the passages (`combine: true`), or simulate"
        )
    for part, counts in zip(crossings, free, strict=True):
        own = part.histories
        _share_out(ledger, part, own.main_ranges, np.arange(len(counts)), counts)
        _share_out(ledger, part, own.inner_ranges, own.inner_history, part.counts)


def _joining_matters(high: Floats, low: Floats, counts: Floats) -> bool:
    """Whether the damaging passages would do 5% more harm (slope 3) with each other's troughs than with their own."""
    weights = counts * power(high - low, 3)
    weights /= weights.sum() or 1.0
    up, down = ([1.0, *(float((weights * power(level, n)).sum()) for n in (1, 2, 3))] for level in (high, -low))
    swapped = sum(math.comb(3, n) * up[n] * down[3 - n] for n in range(4))
    return bool(swapped > 1.05 * (weights * power(high - low, 3)).sum())


def _combining_matters(high: Floats, low: Floats, counts: Floats) -> bool:
    """Whether joining does 10% more harm (slope 5), as it can with many passages that are harmless by themselves."""
    if not (high.any() and low.any()):
        return False
    _, _, top, bottom, totals = _in_classes(high, low, counts, _ROUGH_CLASSES)
    found, closed = combinations(top, bottom, totals), power(top - bottom, 5)
    joined = power(top[found.upper] - bottom[found.lower], 5) + power(top[found.lower] - bottom[found.upper], 5)
    return bool(found.counts @ joined + found.uncombined @ closed > 1.1 * (totals @ closed))


def _in_classes(
    high: Floats, low: Floats, counts: Floats, *fineness: int
) -> tuple[Indices, Floats, Floats, Floats, Floats]:
    """Each history's class and share of it; each class's maximum, minimum and count. The finest that are few enough."""
    for steps in fineness:
        cells = np.rint(high / high.max() * steps) * (steps + 1) + np.rint(low / low.min() * steps)
        distinct, member = np.unique(cells, return_inverse=True)
        if len(distinct) <= _MOST_DISTINCT:
            break
    totals = np.bincount(member, counts).astype(float)
    weights = counts / np.where(totals > 0, totals, 1.0)[member]
    top, bottom = (np.bincount(member, weights * level).astype(float) for level in (high, low))
    return member, weights, top, bottom, totals


def _share_out(ledger: Ledger, part: Crossings, ranges: Floats, history: Indices, counts: Floats) -> None:
    for start in range(0, len(ranges), _BLOCK):
        rows = history[start : start + _BLOCK]
        sizes = np.repeat(ranges[start : start + _BLOCK], part.kinds.shape[1])
        ledger.add(sizes, (counts[rows, None] * part.claims[rows]).ravel(), part.kinds[rows].ravel())


def _combine(
    ledger: Ledger, crossings: Sequence[Crossings], high: Floats, low: Floats
) -> tuple[Sequence[Floats], float]:
    """Enter the combined main cycles; returns what is left of each crossing, and the number of combinations."""
    counts = np.concatenate([part.counts for part in crossings])
    if not (high.any() and low.any()):
        return [part.counts for part in crossings], 0.0
    # The recursion depends on how histories are split, so those that differ only by rounding must be one.
    member, weights, top, bottom, totals = _in_classes(high, low, counts, 1 << 26, _CLASSES)
    found = combinations(top, bottom, totals)

    cuts = np.cumsum([len(part.counts) for part in crossings])[:-1]
    claims = np.zeros((len(totals), len(ledger.names)))
    for part, rows, weight in zip(crossings, np.split(member, cuts), np.split(weights, cuts), strict=True):
        np.add.at(claims, (rows[:, None], part.kinds), weight[:, None] * part.claims)
    for peak, trough in ((found.upper, found.lower), (found.lower, found.upper)):
        ranges = top[peak] - bottom[trough]
        # Of a combined cycle, each history gets the part that lies on its side of zero.
        above = top[peak] / np.where(ranges > 0, ranges, 1.0)
        for kind, claim in enumerate(claims.T):
            share = above * claim[peak] + (1 - above) * claim[trough]
            ledger.add(ranges, found.counts * share, np.full(len(ranges), kind))
    return np.split(weights * found.uncombined[member], cuts), float(found.counts.sum())
