"""Initiation lives and tables of local values."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

from fatigue_dsl.resistance.initiation import StrainLife
from fatigue_dsl.resistance.local_table import LocalTable

BASE_METAL = StrainLife(532, -0.07, 0.0715, -0.4)
MODULUS = 213_000


@pytest.mark.parametrize(
    ("stress", "energy", "life"), [(134, 0.071, 788_920), (150, 0.072, 602_397), (235, 0.043, 693_978)]
)
def test_published_lives_of_ground_welds(stress, energy, life):
    assert BASE_METAL.energy_life(100, stress, energy, 0.15) == approx(life, abs=1)


def test_no_energy_or_no_tension_starts_no_crack():
    lives = BASE_METAL.energy_life(100, np.array([134, -5, math.nan]), np.array([0, 0.07, 0]), 0.15)
    np.testing.assert_equal(lives, [math.inf, math.inf, math.nan])


def test_strain_life_inverts_its_equations():
    reversals = np.geomspace(2, 1e14, 40)
    strain = (532 - 80) / MODULUS * reversals**-0.07 + 0.0715 * reversals**-0.4
    assert BASE_METAL.life(strain, MODULUS, 80) == approx(reversals / 2, rel=1e-8)
    damage = 532**2 / MODULUS * reversals**-0.14 + 532 * 0.0715 * reversals**-0.47
    assert BASE_METAL.smith_watson_topper_life(damage / 250, MODULUS, 250) == approx(reversals / 2, rel=1e-8)


def test_the_ends_of_strain_life():
    lives = BASE_METAL.life(np.array([0, 1e-3, math.nan]), MODULUS, np.array([0, 600, 0]))
    np.testing.assert_equal(lives, [math.inf, 0, math.nan])
    assert BASE_METAL.smith_watson_topper_life(1e-3, MODULUS, -10) == math.inf
    assert np.isnan(StrainLife(532, 0.07, 0.0715, -0.4).life(1e-3, MODULUS))


def test_tables_interpolate_and_hold():
    line, sizes = LocalTable.of([[0, 0.1, 0.25]], [356.8, 522.7, 479.0]), np.array([-1, 0.05, 0.25, 1, math.nan])
    assert line(sizes) == approx([356.8, 439.75, 479, 479, math.nan], nan_ok=True)
    assert line.outside(sizes).tolist() == [True, False, False, True, False]
    random, axes = np.random.default_rng(1), ([0, 1, 3], [10, 20, 25, 50])
    values, x, y = random.random((3, 4)), random.uniform(-1, 4, 50), random.uniform(0, 60, 50)
    expected = RegularGridInterpolator(axes, values)((x.clip(0, 3), y.clip(10, 50)))
    assert LocalTable.of(axes, values)(x, y) == approx(expected)


@pytest.mark.parametrize(
    ("axis", "values", "words"),
    [([1, 0], [1, 2], "must rise"), ([0, 1], [1], "shape"), ([0, 1], [1, math.nan], "blank")],
)
def test_a_bad_table_is_refused(axis, values, words):
    with pytest.raises(ValueError, match=words):
        LocalTable.of([axis], values)
