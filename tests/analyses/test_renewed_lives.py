"""Lives and figures across a change of load or a renewal. Damage is 0.02 a year, and the margin is lognormal."""

import numpy as np
import pytest
from scipy import optimize

from fatigue_dsl import load
from tests.problems import N
from tests.support import answer, data

MODEL = """
    variables:
      R: {distribution: lognormal, log_mean: 0, log_std: 0.3}
      Q: {distribution: lognormal, log_mean: 0, log_std: 0.3}
    sn_curves: {c: {log_a: 12, m: 3}, d: {log_a: 13, m: 3}}
    spectra: {s: {type: constant, range: 20, cycles_per_year: 2.5e6}}
    limit_states:
      g: log(R / damage(c, s))
      h: log(Q / damage(d, s))
      by_strength: R^(1/3) * fatigue_strength(c, cycles(s)) - 20
      both: {series: [g, h]}
"""
REPLACED = MODEL + "    evidence: [{type: replaced, time: 60, curve: c, renew: [R]}]"
LIFE = 50 * np.exp(-2.3 * 0.3)


def test_a_date_before_a_renewal_is_of_the_old_detail():
    times, damage = [70, 30, 60], [0.2, 0.6, 1.2]
    assert answer(REPLACED, type="evaluate", time=times, expressions={"D": "damage(c, s)"}).values["D"] == (
        pytest.approx(damage)
    )
    found = answer(REPLACED, type="distribution", time=times, expression="damage(c, s) / R", quantiles=[0.5])
    assert found.quantiles[0].value == pytest.approx(damage, rel=0.005)


def test_a_spectrum_says_that_it_leaves_renewals_out():
    result = answer(REPLACED, type="spectrum", curve="c", time=70)
    assert (result.damage, "left out" in result.warnings[0]) == (pytest.approx(1.4), True)


@pytest.mark.parametrize("name", ["g", "by_strength"])
def test_a_renewal_reaches_every_form_of_the_limit_state(name):
    result = answer(REPLACED, type="reliability", limit_state=name, time=70, solver="form")
    assert result.beta == pytest.approx(np.log(5) / 0.3, abs=1e-3)


def test_the_openturns_function_is_of_the_renewed_detail():
    model = load(data(REPLACED) | {"analyses": {"a": {"type": "spectrum"}}})
    assert model.openturns("g", time=70).function([1.0])[0] == pytest.approx(np.log(5))


def test_a_renewal_that_names_none_of_several_curves_is_doubted():
    result = answer(MODEL + "    evidence: [{type: replaced, time: 60}]", type="reliability", limit_state="h", time=99)
    assert (result.status, "renews 'c' and 'd' alike" in result.warnings[0]) == ("doubtful", True)


@pytest.mark.parametrize(("age", "since"), [(20, 0), (55, 0), (60, 60), (65, 60)])
def test_the_remaining_life_is_that_of_the_detail_in_service(age, since):
    by_beta = answer(REPLACED, type="life", limit_state="g", target_beta=2.3, age=age, solver="form")
    by_damage = answer(REPLACED, type="life", damage="damage(c, s)", age=age)
    expected = (since + LIFE - age, since + 50 - age)
    assert (by_beta.remaining_years, by_damage.remaining_years) == pytest.approx(expected, abs=0.01)


def test_a_detail_that_lasts_until_its_renewal_hands_over():
    result = answer(REPLACED.replace("time: 60", "time: 40"), type="life", damage="damage(c, s)", age=30)
    assert result.remaining_years == pytest.approx(60)


@pytest.mark.parametrize(("solver", "age"), [("form", 45), ("auto", 45), ("auto", 65)])
def test_a_series_system_does_not_outlive_a_member_that_was_never_renewed(solver, age):
    model = MODEL + "    evidence: [{type: replaced, time: 60, curve: d, renew: [Q]}]"
    result = answer(model, type="life", limit_state="both", target_beta=2.3, age=age, solver=solver)
    assert result.years == pytest.approx(LIFE, rel=0.01)


@pytest.mark.parametrize(
    "spectrum",
    [
        "{type: periods, periods: [{spectrum: past, until: 60}, {spectrum: limited}]}",
        "{type: constant, range: 20, cycles: '5e5 * (min(t, 60) + max(t - 60, 0) / 8)'}",
    ],
)
def test_an_annual_target_that_is_missed_only_just_before_a_weight_limit(spectrum):
    model = f"""
        variables: {{R: {{distribution: lognormal, log_mean: 0, log_std: 0.47}}}}
        sn_curves: {{c: {{log_a: 12, m: 3}}}}
        spectra:
          past: {{type: constant, range: 20, cycles_per_year: 5e5}}
          limited: {{type: constant, range: 10, cycles_per_year: 5e5}}
          s: {spectrum}
        limit_states: {{g: "log(R / damage(c, s))"}}
    """

    def annual_beta(time):
        before, by = N.cdf(np.log(np.array([time - 1, time]) / 250) / 0.47)
        return N.isf((by - before) / (1 - before))

    result = answer(model, type="life", target_beta=3.68, reference_period=1, solver="form")
    assert result.years == pytest.approx(optimize.brentq(lambda time: annual_beta(time) - 3.68, 30, 60), abs=0.05)


def test_a_constant_that_moves_the_time_moves_beta():
    model = MODEL + "    constants: {opened: 2020}"
    asked = {"limit_state": "g", "time": "2050 - opened", "solver": "form"}
    slope = answer(model, type="reliability", sensitivity=["opened"], **asked).sensitivity["opened"]
    assert slope == pytest.approx(1 / (0.3 * 30), rel=0.005)
    found = answer(model, type="design", vary="opened", between=[1950, 2040], target_beta=2.3, **asked)
    assert (found.value, found.time) == pytest.approx((2050 - LIFE, LIFE), abs=0.01)


def test_a_life_says_that_it_counts_on_a_renewal():
    result = answer(REPLACED.replace("time: 60", "time: 40"), type="life", damage="damage(c, s)", age=30)
    assert "This counts on the renewal at t = 40; without it, 20 years remain." in result.warnings


def test_the_first_year_after_a_renewal_holds_the_flaws_that_were_too_large_from_the_start():
    model = MODEL.replace("log(R / damage(c, s))", "'log(max(R - 0.5, 0) / damage(c, s))'")
    evidence = "    evidence: [{type: replaced, time: 60, curve: c, renew: [R]}]"
    result = answer(model + evidence, type="reliability", limit_state="g", time=61)
    assert (result.status, result.annual_pf) == ("ok", pytest.approx(N.cdf(np.log(0.52) / 0.3), rel=0.06))


def test_the_strength_of_another_curve_does_not_block_a_renewal():
    model = REPLACED.replace("g: log(R / damage(c, s))", "g: log(R / damage(c, s)) + log(fatigue_strength(d, 1e13))")
    result = answer(model, type="reliability", limit_state="g", time=70, solver="form")
    assert result.beta == pytest.approx(np.log(5) / 0.3, abs=1e-3)


def test_a_life_does_not_count_on_the_renewal_of_another_detail():
    model = MODEL + "    evidence: [{type: replaced, time: 22, curve: d, renew: [Q]}]"
    result = answer(model, type="life", limit_state="g", target_beta=2.3, age=20, solver="form")
    assert (result.remaining_years, result.warnings) == (pytest.approx(LIFE - 20, abs=0.01), [])


@pytest.mark.parametrize(
    ("time", "verdict", "words"),
    [(20, "undecided", "would say nothing"), (21, "meets", "only t = 20 to 21")],
)
def test_years_that_were_survived_do_not_meet_a_target_unremarked(time, verdict, words):
    model = MODEL + "    evidence: [{type: survived, limit_state: g, time: 20}]"
    result = answer(model, type="reliability", limit_state="g", time=time, target_beta=2, reference_period=15)
    assert (result.verdict, words in " ".join(result.warnings)) == (verdict, True)


@pytest.mark.parametrize("target", [3.7, 2])
def test_the_lowest_beta_is_that_of_the_worst_year_or_none(target):
    """Most never fail, so the yearly risk peaks early, long before the risk since new reaches the target."""
    model = """
        variables: {R: {distribution: lognormal, log_mean: 0, log_std: 1}}
        limit_states: {g: "log(R) + 3.55 + 2 / t"}
    """
    failed = N.cdf(-3.55 - 2 / np.arange(1, 100))
    result = answer(model, type="life", target_beta=target, reference_period=1, horizon=100, solver="form")
    worst = N.isf(np.diff(failed).max())
    assert (result.at_least, result.least_beta) == (100, pytest.approx(worst, abs=0.02) if target > 3 else None)


def test_there_is_no_lowest_beta_across_a_planned_renewal():
    model = REPLACED.replace("time: 60", "time: 20")
    result = answer(model, type="life", limit_state="g", target_beta=2.3, age=10, horizon=30, solver="form")
    assert (result.at_least, result.least_beta) == (30, None)
