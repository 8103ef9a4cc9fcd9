"""Influence lines against statics and a frame model, and passages against fine steps."""

import numpy as np
import pytest
from pytest import approx

from fatigue_dsl.loads.rainflow import count_cycles
from fatigue_dsl.loads.traffic.alone import alone
from fatigue_dsl.loads.traffic.beams import beam_line
from fatigue_dsl.loads.traffic.calibration import standard_line
from fatigue_dsl.loads.traffic.influence import InfluenceLine
from fatigue_dsl.loads.traffic.lanes import Lane
from fatigue_dsl.loads.traffic.road import passage_peaks
from fatigue_dsl.loads.traffic.vehicles import Vehicle
from tests.loads.traffic.stepped import passage_history

SPANS, STIFFNESSES, SUPPORTS = [12, 20, 9], [1, 2.5, 0.7], np.array([0, 12, 32, 41])


def reactions_by_stiffness_method(load_at):
    nodes = np.union1d(SUPPORTS, [load_at])
    matrix = np.zeros((2 * len(nodes),) * 2)
    for i, h in enumerate(np.diff(nodes)):
        unit = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        ei = STIFFNESSES[np.searchsorted(SUPPORTS, nodes[i], side="right") - 1]
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += ei / h**3 * unit * np.outer([1, h, 1, h], [1, h, 1, h])
    held = 2 * np.searchsorted(nodes, SUPPORTS)
    free = np.setdiff1d(np.arange(len(matrix)), held)
    force = -1.0 * (free == 2 * np.searchsorted(nodes, load_at))
    return matrix[np.ix_(held, free)] @ np.linalg.solve(matrix[np.ix_(free, free)], force)


@pytest.mark.parametrize("load_at", [3.0, 11.5, 15.0, 29.0, 36.0])
def test_unequal_spans_and_stiffnesses_against_a_frame_model(load_at):
    def ordinate(effect, at, side=None):
        return beam_line(SPANS, effect, at, STIFFNESSES, side)(load_at)

    reactions = reactions_by_stiffness_method(load_at)
    assert [ordinate("reaction", at) for at in SUPPORTS] == approx(reactions)
    for at in (0, 5, 12, 19, 32, 40, 41):
        moment = reactions @ np.maximum(at - SUPPORTS, 0) - max(at - load_at, 0)
        assert ordinate("moment", at) == approx(moment, abs=1e-9)
    for at, side, left in [(0, None, 1), (5, None, 1), (12, "left", 1), (12, "right", 2), (19, None, 2), (41, None, 3)]:
        assert ordinate("shear", at, side) == approx(reactions[:left].sum() - (load_at < at))


def test_sums_scales_and_mirrors():
    beam, table = beam_line(SPANS, "shear", 19), InfluenceLine.from_table([-3, 4, 4, 50], [0, 2, -1, 1])
    x = np.linspace(-5.013, 55.01, 300)
    assert (2 * beam - table)(x) == approx(2 * beam(x) - table(x))
    assert table([-4, 0.5, 4, 27, 50, 51]) == approx([0, 1, -1, 0, 1, 0])
    assert beam.mirrored()(x) == approx(beam(41 - x))
    assert beam_line([6, 6], "moment", 6).peak() == approx((6 / 3**0.5, -6 / (6 * 3**0.5)))


@pytest.mark.parametrize(
    ("name", "ranges", "cubes"),
    [
        ("simple-midspan", [87.5, 300.0, 735.0, 3945.0, 7695.0], [2.020, 2.092, 1.002, 1.000, 1.000]),
        ("two-span-midspan", [87.9, 286.1, 706.4, 3982.6, 7757.2], [2.077, 1.558, 1.002, 1.000, 1.000]),
        ("two-span-support", [44.6, 210.4, 578.9, 1900.4, 3445.8], [2.429, 1.739, 1.004, 1.069, 1.223]),
        ("five-span-midspan", [72.0, 209.2, 475.4, 3011.6, 5996.6], [2.075, 1.727, 1.027, 1.020, 1.015]),
        ("five-span-support", [53.8, 188.5, 594.5, 2220.5, 4057.1], [1.970, 1.736, 1.003, 1.037, 1.092]),
    ],
)
def test_cl625_table(cl625, name, ranges, cubes):
    for span, largest, total in zip([2, 6, 12, 36, 60], ranges, cubes, strict=True):
        found = alone([Lane(cl625, 1, standard_line(name, span))])
        assert found.histogram.ranges[-1] == approx(largest, abs=0.05 + 1e-9)  # 286.05 is printed 286.1
        assert found.power_sum(3) / found.histogram.ranges[-1] ** 3 == approx(total, abs=0.0005)


@pytest.mark.parametrize("seed", range(15))
def test_exact_peaks_are_the_limit_of_fine_steps(seed):
    random = np.random.default_rng(seed)
    spans, axles = random.uniform(2, 20, random.integers(1, 5)), random.integers(1, 8)
    truck = Vehicle("truck", random.uniform(20, 200, axles), random.uniform(1, 7, axles - 1))
    effect = ["moment", "shear", "reaction"][seed % 3]
    line = beam_line(spans, effect, spans[0] if effect == "reaction" else random.uniform(0, spans.sum()))
    exact = count_cycles(passage_peaks(truck, line), "repeat", gate=1e-3)
    stepped = count_cycles(passage_history(truck, line, 20_000)[1], "repeat", gate=1e-3)
    assert np.sort(exact.ranges) == approx(np.sort(stepped.ranges), abs=1e-3)


def test_a_jump_gives_both_its_sides():
    assert passage_peaks(Vehicle("axle", [100]), beam_line([10], "shear", 3)) == approx([0, -30, 70, 0])


def test_an_axle_that_leaves_as_the_next_enters_makes_no_spike():
    line = InfluenceLine.from_table([0.1, 0.2, 0.4], [1, 1, 1])
    assert passage_peaks(Vehicle("train", [5] * 9, [0.3] * 8), line) == approx([0, 5, 0])


def test_a_plateau_makes_no_cycles_of_rounding(flm3):
    assert alone([Lane(flm3, 1, beam_line([33.3], "moment", 16.65))]).histogram.cycles == 1


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: beam_line([10], "moment", 11), "off the bridge"),
        (lambda: beam_line([10], "moment", np.nan), "off the bridge"),
        (lambda: beam_line([10, 0], "moment", 1), "span must be more than zero"),
        (lambda: beam_line([10, 10], "moment", 1, [1]), "one stiffness for each"),
        (lambda: beam_line([10, 10], "shear", 10), "give the side"),
        (lambda: beam_line([10], "shear", 0, side="left"), "no beam to the left"),
        (lambda: beam_line([10], "moment", 5, side="left"), "only to shear at a support"),
        (lambda: beam_line([10, 10], "reaction", 9), "supports are at 0, 10, 20"),
        (lambda: InfluenceLine.from_table([0, 2, 1], [0, 1, 0]), "row 3"),
        (lambda: InfluenceLine.from_table([0, 1], [0, np.nan]), "row 2"),
        (lambda: InfluenceLine.from_table([0, 1, 1, 1], [0, 1, 2, 0]), "three times"),
        (lambda: InfluenceLine.from_table([1], [1]), "two different positions"),
    ],
)
def test_refusals(build, words):
    with pytest.raises(ValueError, match=words):
        build()
