"""A mode that hardly changes with time, beside one that brings the failures of the year."""

import math

import pytest

from tests.problems import N
from tests.support import answer

MODEL = """
    variables:
      R: {distribution: normal, mean: 131, std: 10}
      life: {distribution: lognormal, log_mean: log(110), log_std: 0.2}
    limit_states:
      both: min((R - 100 - 0.00002 * t) / 10, log(life / t))
      fatigue: log(life / t)
"""
ANNUAL = {"type": "reliability", "target": "EN1990/RC2/1-year"}


@pytest.mark.parametrize("solver", ["form", "sorm"])
def test_a_design_point_that_leaves_out_the_failures_of_the_year_gives_no_verdict(solver):
    result = answer(MODEL, **ANNUAL, limit_state="both", time=50, solver=solver)
    assert (result.status, result.verdict) == ("doubtful", "undecided")
    assert answer(MODEL, **ANNUAL, limit_state="fatigue", time=50, solver=solver).status == "ok"


def test_auto_finds_them():
    result = answer(MODEL, **ANNUAL, limit_state="both", time=50)
    exact = N.cdf(math.log(50 / 110) / 0.2) - N.cdf(math.log(49 / 110) / 0.2)
    assert (result.verdict, result.annual_pf) == ("misses", pytest.approx(exact, rel=4 * result.annual_cov))


def test_certain_failure_misses_an_annual_target():
    assert answer(MODEL, **ANNUAL, limit_state="fatigue", time=1000).verdict == "misses"
