"""A plan's rare failures, after a measurement has tied the variables to a thin slab."""

import numpy as np
import pytest
from scipy import stats

from tests.inspection_case import MODEL, Quadrature, pod
from tests.support import answer

REPAIRED = (
    MODEL
    + """    evidence:
      - {type: measured, time: 40, technique: ultrasonic, size: 0.08}
      - {type: repaired, time: 40}
"""
)
SCHEDULE = {"type": "inspection_schedule", "repair_cost": 1, "failure_cost": 1, "samples": 8000}


@pytest.mark.parametrize("years", [10, 14, 22])
def test_early_failures_of_the_repaired_detail(years):
    """The repair keeps C, about which the measurement tells, and draws a new flaw."""
    q = Quadrature()
    size = q.size(40)
    of_constant = (q.weights * pod(size, "ultrasonic") * stats.norm.pdf(size, 0.08, 0.002)).sum(axis=1)
    failing = (q.weights * (q.life <= years)).sum(axis=1) / q.weights.sum(axis=1)
    expected = np.average(failing, weights=of_constant)
    plan = answer(REPAIRED, **SCHEDULE, service_life=40 + years, times=[])
    assert plan.cov < 0.15
    assert plan.pf == pytest.approx(expected, rel=3 * plan.cov)


def test_a_plan_found_on_few_samples_holds_on_many():
    options = SCHEDULE | {"service_life": 90, "target_pf": 1e-3, "techniques": ["magnetic"]}
    found = answer(REPAIRED, **options | {"samples": 4000, "step": 2})
    again = answer(REPAIRED, **options | {"samples": 60_000, "seed": 7, "times": found.times})
    assert (found.feasible, again.pf < 1.1e-3) == (True, True)


@pytest.mark.parametrize("seed", [1, 3])
def test_a_rare_miss_after_a_measurement_is_held_against_the_cap(seed):
    q, model = Quadrature(), MODEL + "    evidence: [{type: measured, time: 20, technique: magnetic, size: 0.05}]"
    size = q.size(20)
    likelihood = pod(size, "magnetic") * stats.norm.pdf(np.log(size / 0.05), 0, np.sqrt(np.log1p(0.1**2)))
    missed = np.where(q.life > 25, 1 - pod(q.size(25), "magnetic"), 1.0)
    expected = q.mean(missed * (q.life <= 29.5), likelihood)
    asked = {"techniques": ["magnetic"], "intervals": [5], "service_life": 29.5, "failure_cost": 1}
    result = answer(model, type="inspection_interval", max_miss_probability=expected / 2, seed=seed, **asked)
    assert (result.feasible, result.status) == (False, "ok")
    assert result.techniques["magnetic"].miss_probability == pytest.approx(expected, rel=0.1)
