import math

import numpy as np
import pytest
from scipy import stats

from fatigue_dsl.fitting.damage_match import match_weibull
from fatigue_dsl.fitting.stress_ranges import METHODS, fit_ranges, rank_ranges
from fatigue_dsl.loads.histogram import Histogram
from fatigue_dsl.resistance.sn_curve import Segment, SNCurve

TRUTH = {
    "weibull": (stats.weibull_min(1.4, scale=30), (1.4, 30)),
    "normal": (stats.truncnorm(-35 / 24, math.inf, 35, 24), (35, 24)),
    "lognormal": (stats.lognorm(0.37, scale=math.exp(3.74)), (3.74, 0.37)),
    "beta": (stats.beta(1.8, 2.5, scale=140), (1.8, 2.5, 140)),
    "rayleigh": (stats.rayleigh(scale=20), (20,)),
    "gamma": (stats.gamma(3, scale=9), (3, 9)),
}
CLASSES = Histogram.of([5, 15, 25, 35, 45, 55], [300, 420, 200, 60, 17, 3])


def drawn(family, size, seed):
    return Histogram.of(TRUTH[family][0].rvs(size, random_state=seed), np.ones(size))


def values(fit):
    return [estimate.value for estimate in fit.parameters.values()]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", TRUTH)
@pytest.mark.parametrize("seeds", [40, pytest.param(500, marks=pytest.mark.slow)])
def test_intervals_cover_the_truth(family, method, seeds):
    bound = 140 if family == "beta" else None
    fits = [fit_ranges(drawn(family, 1000, seed), family, method=method, max_range=bound) for seed in range(seeds)]
    for name, true in zip(fits[0].parameters, TRUTH[family][1], strict=True):
        covered = sum(fit.parameters[name].lower <= true <= fit.parameters[name].upper for fit in fits)
        assert name == "max_range" or stats.binomtest(covered, seeds, 0.95).pvalue > 0.001


def test_weights_count_as_repeated_values_in_scipy():
    sample = np.repeat(CLASSES.ranges, CLASSES.counts.astype(int))
    expected = {
        "weibull": stats.weibull_min.fit(sample, floc=0)[::2],
        "gamma": stats.gamma.fit(sample, floc=0)[::2],
        "rayleigh": stats.rayleigh.fit(sample, floc=0)[1:],
        "beta": (*stats.beta.fit(sample, floc=0, fscale=65)[:2], 65),
    }
    for family, parameters in expected.items():
        assert values(fit_ranges(CLASSES, family)) == pytest.approx(parameters, rel=1e-4)


@pytest.mark.parametrize("family", TRUTH)
def test_moments_are_matched_and_the_error_is_that_of_the_density(family):
    fit = fit_ranges(CLASSES, family, method="moments", m=1 if family == "rayleigh" else 2)
    assert fit.moment_error == pytest.approx(0, abs=1e-9)


def test_error_in_the_third_moment():
    fit = fit_ranges(CLASSES, "weibull")
    shape, scale = values(fit)
    counted = np.average(CLASSES.ranges**3, weights=CLASSES.counts)
    assert fit.moment_error == pytest.approx(stats.weibull_min(shape, scale=scale).moment(3) / counted - 1)
    assert fit.ranges.equivalent_range(3) == pytest.approx(fit.equivalent_range)


@pytest.mark.parametrize("family", ["weibull", "normal", "lognormal", "beta", "gamma"])
def test_the_true_family_ranks_first(family):
    assert rank_ranges(drawn(family, 20_000, 1)).fits[0].family == family


def test_shares_need_a_sample_size():
    shares = Histogram.of(CLASSES.ranges, CLASSES.counts / 1000)
    with pytest.raises(ValueError, match="sample_size"):
        rank_ranges(shares)
    scaled, whole = (fit_ranges(h, "gamma", sample_size=1000).parameters["shape"] for h in (shares, CLASSES))
    assert scaled.lower == pytest.approx(whole.lower)


def test_a_family_that_cannot_fit_is_named():
    ranking = rank_ranges(Histogram.of([1, 10, 100], [1000, 100, 10]), by="moment_error")
    assert "scatter too much" in ranking.refused["normal"]
    errors = [abs(fit.moment_error) for fit in ranking.fits]
    assert len(errors) == 5 and errors == sorted(errors)


@pytest.mark.parametrize(("ranges", "words"), [([5, 5], "two different"), ([0, 5], "zero"), ([-1, 5], "positive")])
def test_degenerate_histograms(ranges, words):
    with pytest.raises(ValueError, match=words):
        fit_ranges(Histogram.of(ranges, [10, 10]), "weibull")


def test_matched_weibull_on_one_slope_has_a_closed_form():
    matched = match_weibull(CLASSES, SNCurve((Segment(12, 3),)), damage_ratio=1.1, shape=1.5)
    assert matched.scale == pytest.approx((1.1 * np.average(CLASSES.ranges**3, weights=CLASSES.counts) / 2) ** (1 / 3))


def test_matched_weibull_on_two_slopes_and_a_cutoff():
    matched = match_weibull(CLASSES, SNCurve((Segment(12, 3, 40), Segment(12 + 2 * math.log10(40), 5, 20))))
    miner = (200 * 25**5 + 60 * 35**5) / 1600e12 + (17 * 45**3 + 3 * 55**3) / 1e12
    density = stats.weibull_min(matched.shape, scale=matched.scale)
    per_cycle = density.expect(lambda s: s**5 / 1600, lb=20, ub=40) + density.expect(lambda s: s**3, lb=40)
    assert 1000 * per_cycle / 1e12 == pytest.approx(miner, rel=1e-6, abs=0)
    with pytest.raises(ValueError, match="no damage"):
        match_weibull(CLASSES, SNCurve((Segment(12, 3, 80),)))
