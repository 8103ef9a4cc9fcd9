"""Calibration against an independently computed fleet, and the code checks against hand calculation."""

import math

import pytest
from pytest import approx

from fatigue_dsl.loads.traffic.aashto_check import aashto_check
from fatigue_dsl.loads.traffic.calibration import (
    Calibration,
    by_band,
    calibrate,
    calibrate_spans,
    over_sites,
    regional_factors,
    standard_line,
)
from fatigue_dsl.loads.traffic.fleet import equivalent_truck, equivalent_weight
from fatigue_dsl.loads.traffic.lambda_check import LaneTraffic, lambda_check
from fatigue_dsl.loads.traffic.vehicles import Mix, Vehicle

FLEET = Mix.of(
    [
        (Vehicle("3", [50, 70, 70], [4.5, 1.3]), 0.3),
        (Vehicle("5", [55, 75, 75, 70, 70], [5, 1.3, 10, 1.3]), 0.5),
        (Vehicle("8", [55, 85, 85, 80, 80, 80, 75, 75], [5, 1.3, 6, 1.5, 1.5, 6, 1.3]), 0.2),
    ]
)
REFERENCE = [LaneTraffic(5e5, 480)]


@pytest.mark.parametrize(
    ("span", "stress", "knee", "factor", "cycles"),
    [
        (12, 0.1, None, 0.6664, 2.108),
        (12, 0.1, 69, 0.6637, 3.388),
        (36, 0.02, None, 0.6440, 1.899),
        (36, 0.02, 69, 0.6893, 4.093),
    ],
)
def test_invented_fleet(cl625, span, stress, knee, factor, cycles):
    found = calibrate(FLEET, cl625, standard_line("simple-midspan", span) * stress, code_factor=0.52, knee=knee)
    assert found.truck_factor == approx(factor, abs=1e-4)
    assert found.cycles_per_passage == approx(cycles, abs=1e-3)


def test_all_lines_agree_on_long_spans(cl625):
    factors = [round(found.truck_factor, 3) for found in calibrate_spans(FLEET, cl625, [60]).values()]
    assert (len(factors), min(factors), max(factors)) == (5, 0.646, 0.650)


def test_a_scaled_design_truck_calibrates_to_its_scale(cl625):
    found = calibrate_spans(cl625.scaled(0.7), cl625, [4, 30], stress_per_moment=lambda _, span: 2 / span, knee=69)
    assert [one.truck_factor for one in found.values()] == approx([0.7] * 10)
    with pytest.raises(ValueError, match="needs real stresses"):
        calibrate_spans(FLEET, cl625, [4], knee=69)


def test_bands_sites_and_regions():
    figures = {6: (0.5, 2), 12: (0.6, 1), 14: (0.4, 1.2), 40: (0.3, 1)}
    site = by_band({("a", span): Calibration(*pair) for span, pair in figures.items()}, [12, 30])
    assert site == {
        ("a", 0, 12): Calibration(0.6, 2),
        ("a", 12, 30): Calibration(0.4, 1.2),
        ("a", 30, math.inf): Calibration(0.3, 1),
    }
    region = over_sites([site, dict.fromkeys(site, Calibration(0.6, 1.5))])
    assert region["a", 12, 30] == Calibration(0.5, 1.5)
    assert list(regional_factors(region, site).values()) == approx([1, 1.25, 1.5])


def test_equivalent_truck(flm4):
    assert equivalent_weight(flm4, 5) == approx(407.0, abs=0.05)
    weight = (0.3 * 190**3 + 0.5 * 345**3 + 0.2 * 615**3) ** (1 / 3)
    truck = equivalent_truck(FLEET, Vehicle("HS20", [8, 32, 32], [14, 30]))
    assert truck.axle_loads == approx([weight / 9, 4 * weight / 9, 4 * weight / 9])


@pytest.mark.parametrize(
    ("region", "length", "first", "most", "within"),
    [
        ("midspan", 10, 2.55, 2.5, True),
        ("midspan", 25, 2.40, 2.0, True),
        ("midspan", 80, 1.85, 2.0, True),
        ("support", 10, 2.0, 1.8, True),
        ("support", 30, 1.7, 1.8, True),
        ("support", 80, 2.2, 2.7, True),
        ("midspan", 4, 2.61, 2.7, False),
        ("midspan", 200, 1.85, 2.0, False),
        ("support", 130, 2.7, 3.6, False),
    ],
)
def test_lambda_by_length(region, length, first, most, within):
    found = lambda_check(30, 80, length, region, REFERENCE, gamma_mf=1)
    assert (found.lambda1, found.lambda_max, found.lambda_) == approx((first, most, min(first, most)))
    assert (found.within_scope, not found.remarks) == (within, within)


def test_lambda_check_by_hand():
    lanes = [LaneTraffic(5e5 / 32, 360, 0.8), LaneTraffic(5e5, 360, 0.4)]
    found = lambda_check(70, 80, 34, "midspan", lanes, gamma_mf=1.35, years=50)
    assert (found.lambda1, found.lambda2, found.lambda3, found.lambda4) == approx((2.31, 0.375, 0.87055, 1.1487), 1e-4)
    assert found.utilisation == approx(2.31 * 0.375 * 70 * 1.35 / 80)
    assert not found.passes and "lambda4" in found.unconfirmed[1]


def test_aashto_finite_life_by_hand():
    found = aashto_check(4, 11e8, 4.5, 1000, truck_lanes=2)
    assert (found.cycles, found.governing, found.passes) == (23_268_750, "Fatigue II", False)
    assert (found.finite_life.factored_range, found.finite_life.resistance) == approx((3.68, 3.6158), abs=1e-4)
    assert found.life_years == approx(11e8 / 3.68**3 / (365 * 850))
    assert aashto_check(4, 11e8, 4.5, 1000, fracture_critical=True).utilisation == approx(8.05 / 4.5)


def test_aashto_checks_meet_at_the_infinite_life_traffic():
    assert aashto_check(5, 44e8, 10, 1).infinite_life_adtt == approx(1682, abs=1)
    below, above = aashto_check(4, 44e8, 10, 1682), aashto_check(4, 44e8, 10, 1683)
    assert (below.governing, above.governing, above.life_years) == ("Fatigue II", "Fatigue I", math.inf)
    assert below.utilisation == approx(above.utilisation, rel=1e-3)
