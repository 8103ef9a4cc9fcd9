"""Rainflow counting against ASTM E1049 and the `rainflow` package, and the tally of cycles."""

import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
import rainflow
from pytest import approx

from fatigue_dsl.loads.histogram import Histogram
from fatigue_dsl.loads.rainflow import RainflowCounter, count_cycles
from fatigue_dsl.loads.tally import CycleTally

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def rows(*parts):
    return [row for part in parts for row in zip(part.ranges, part.means, part.counts, strict=True)]


def totals(cycles):
    """One full cycle and two halves of the same range and mean are the same."""
    found = {}
    for size, mean, count, *_ in cycles:
        found[size, mean] = found.get((size, mean), 0) + count
    return found


def signal(seed, size=5000):
    noise = np.random.default_rng(seed).normal(size=size)
    return [noise, noise.cumsum(), np.rint(2 * noise), np.rint(noise.cumsum() / 3)][seed % 4]


def test_astm_example_with_half_cycles():
    halves = [(3, -0.5), (4, -1), (8, 1), (9, 0.5), (8, 0), (6, 1)]
    assert rows(count_cycles(ASTM)) == [(4, 1, 1), *((*half, 0.5) for half in halves)]


def test_astm_example_as_a_repeated_history():
    assert sorted(rows(count_cycles(ASTM, "repeat"))) == [(3, -0.5, 1), (4, 1, 1), (7, 0.5, 1), (9, 0.5, 1)]


@pytest.mark.parametrize("seed", range(12))
def test_equals_the_rainflow_package(seed):
    points = signal(seed)
    assert totals(rows(count_cycles(points))) == totals(rainflow.extract_cycles(points))
    peak = points.argmax()
    rotated = np.append(points[peak:], points[: peak + 1])
    assert totals(rows(count_cycles(points, "repeat"))) == totals(rainflow.extract_cycles(rotated))


@pytest.mark.parametrize("residue", ["half", "repeat"])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("size", [1, 2, 7, 2048, 2049])
def test_chunks_change_nothing(residue, seed, size):
    points, counter = signal(seed), RainflowCounter(residue, gate=0.3)
    parts = [counter.feed(points[a:b]) for a, b in pairwise([0, *range(0, len(points) + size, size)])]
    assert rows(*parts, counter.finish()) == rows(count_cycles(points, residue, gate=0.3))


@pytest.mark.parametrize(
    ("points", "half", "repeat"),
    [
        ([], [], []),
        ([3], [], []),
        ([3, 3, 3, 3], [], []),
        ([1, 3], [(2, 2, 0.5)], [(2, 2, 1)]),
        ([3, 3, 2, 2, 1, 1], [(2, 2, 0.5)], [(2, 2, 1)]),
        ([0, 0, 4, 4, 0, 0], [(4, 2, 0.5)] * 2, [(4, 2, 1)]),
    ],
)
def test_short_and_flat_signals(points, half, repeat):
    assert rows(count_cycles(points)) == half
    assert rows(count_cycles(points, "repeat")) == repeat


def test_a_ringing_signal_keeps_all_its_reversals_open():
    points = np.arange(9000, 0, -1) * (-1.0) ** np.arange(9000)
    counter = RainflowCounter()
    assert not rows(*map(counter.feed, np.array_split(points, 50)))
    assert counter.finish().ranges == approx(np.abs(np.diff(points)))


def test_the_gate_drops_small_cycles_and_keeps_large_ones_whole():
    assert rows(count_cycles(signal(0), gate=1.5)) == [row for row in rows(count_cycles(signal(0))) if row[0] >= 1.5]


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_gap_is_refused_by_its_place_and_loses_nothing(bad):
    counter = RainflowCounter()
    first = counter.feed(ASTM[:4])
    with pytest.raises(ValueError, match="point 6 of the signal"):
        counter.feed([1, bad])
    assert rows(first, counter.finish(ASTM[4:])) == rows(count_cycles(ASTM))


@pytest.mark.parametrize(
    ("arguments", "words"), [((ASTM, "full"), "residue"), ((ASTM, "half", -1), "gate"), (([ASTM],), "one column")]
)
def test_bad_options(arguments, words):
    with pytest.raises(ValueError, match=words):
        count_cycles(*arguments)


def test_the_tally_is_exact_for_few_ranges():
    tally = CycleTally()
    tally.add([3.0, 1.0, 3.0, 0.0])
    tally.add([1.0, 2.0], [0.5, 2])
    assert (list(tally.histogram().ranges), list(tally.histogram().counts)) == ([1, 2, 3], [1.5, 2, 2])
    with pytest.raises(ValueError, match="finite"):
        tally.add([np.nan])


@pytest.mark.parametrize("worst", [False, True])
def test_classes_keep_the_damage(worst):
    ranges = 40 * np.random.default_rng(1).weibull(0.8, 200_000)
    if worst:
        ranges = np.tile([1.0, 1 + 0.99999 / 1024], 50)  # both edges of the widest class
    tally, exact = CycleTally(most_distinct=1), Histogram.of(ranges, np.ones(len(ranges)))
    for part in np.array_split(ranges, 9):
        tally.add(part)
    classed = tally.histogram()
    assert len(classed.ranges) < len(ranges) and classed.cycles == len(ranges)
    assert classed.moment(3) == approx(exact.moment(3), rel=1e-12)
    for m in (1, 5, 10):
        assert classed.moment(m) == approx(exact.moment(m), rel=1e-5)
    assert classed.moment(5, 29.1) == approx(exact.moment(5, 29.1), rel=1e-5)


def test_the_memory_of_the_tally_is_flat():
    def peak(chunks):
        random, tally = np.random.default_rng(0), CycleTally()
        tracemalloc.start()
        for _ in range(chunks):
            tally.add(random.rayleigh(20, 50_000))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(50) < 1.2 * peak(5)
