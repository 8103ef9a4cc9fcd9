"""Units written as people write them are read as meant, or not at all."""

import pytest

from fatigue_dsl import ModelError, load
from tests.support import answer, data, value, write

RATE = "constants: {n: 1200}\nspectra: {s: {type: constant, range: 40, cycles_per_year: %s}}"


@pytest.mark.parametrize(
    ("text", "system", "expected"),
    [
        ("1/8 in", "SI", 3.175),
        ("2 * 3/8 in", "US", 0.75),
        ("5/4 in", "US", 1.25),
        ("100 * 1/50 ksi", "US", 2),
        ("1 / (8 in)", "SI", 1 / 203.2),
        ("100 / 5 m", "SI", 0.02),
        ("1/2 day", "SI", 182.5),
        ("1.2*10^2 MPa", "US", 120 / 6.894757),
        ("1.2*10^2 MPa", "SI", 120),
        ("10^-3 m", "SI", 1),
        ("1.02^(2 years)", "SI", 1.0404),
    ],
)
def test_fractions_and_powers_of_ten(text, system, expected):
    assert value(text, f"units: {system}") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("spectra: {s: {type: histogram, ranges: [60], counts: [5], duration: 1/2 day}}", "divided by one"),
        ("constants: {S: 3 / 2 ksi}\nspectra: {s: {type: constant, range: S}}", "divided by one"),
        ("constants: {S: 2^3 ksi}", "an exponent has no unit"),
    ],
)
def test_a_unit_in_the_wrong_place_is_refused(model, words):
    with pytest.raises(ModelError, match=words):
        load(data(model))


@pytest.mark.parametrize(
    ("rate", "status"),
    [("365 days * n", "doubtful"), ("n / (1 day)", "ok"), ("n * 1 year / (1 day)", "ok"), ("365 * n", "ok")],
)
def test_a_count_times_days_is_doubted(rate, status):
    result = answer(RATE % rate, type="evaluate", time=1, expressions={"N": "cycles(s)"})
    assert result.status == status
    assert status == "doubtful" or result.values["N"] == pytest.approx(438_000)


def test_a_variable_with_a_unit_is_not_converted_again():
    model = """
        units: US
        variables: {X: {distribution: lognormal, median: 5 mm, cov: 0.1}}
        techniques: {u: {pod: {type: dnv_c210, units: mm, x0: X, b: 2}}}
    """
    assert load(data(model)).explain().techniques["u"].a50 == pytest.approx(5 / 25.4)


def test_a_bare_factor_on_such_a_variable_cannot_be_converted():
    model = """
        constants: {k: 1}
        variables: {K: {distribution: lognormal, mean: 2 MPa*m^0.5, cov: 0.2}}
        cracks:
          c:
            geometry: {type: formula, Y: 1}
            initial_size: 2
            critical_size: 20
            growth: {type: paris, units: MPa_m, C: 1.65e-11, m: 3, threshold: k * K}
    """
    with pytest.raises(ModelError, match="mixes bare numbers and units"):
        load(data(model))


def test_a_doubt_passes_through_the_parameter_of_a_variable():
    model = RATE % "365 days * n" + "\nvariables: {N: {distribution: normal, mean: 'equivalent_range(s, 3)', cov: 0.1}}"
    model = model.replace("range: 40, cycles_per_year: 365 days * n", "range: 40, factor: 1 day * n")
    assert answer(model, type="evaluate", expressions={"x": "N"}).status == "doubtful"


@pytest.mark.parametrize("constants", ["{S: 0.9 * 6.5 ksi}", "{S: 2 * T, T: 3 ksi + 1 ksi}"])
def test_a_sweep_keeps_the_unit_of_a_product(constants):
    with pytest.raises(ModelError, match="such as 6 ksi"):
        load(data(f"constants: {constants}\ndefinitions: {{x: S}}\nscenarios: {{a: {{sweep: {{S: [6, 7]}}}}}}"))


@pytest.mark.parametrize(("heading", "cycles"), [("Trucks/day", None), ("Trucks per day", 10), ("Trucks/year", 10)])
def test_a_rate_in_a_heading_is_not_taken_for_a_time(tmp_path, heading, cycles):
    write(tmp_path, f"detail,{heading}\nB1,10\n", "rows.csv")
    rows = f"\nscenarios: {{rows: {{table: rows.csv, name: detail, columns: {{n: {heading}}}}}}}"
    model = write(tmp_path, RATE % "n" + rows + "\nanalyses: {a: {type: spectrum}}")
    if cycles is None:
        with pytest.raises(ModelError, match="'Trucks per day' if it is a rate"):
            load(model)
    else:
        assert load(model).solve()["rows/B1"]["a"].cycles == cycles


def test_a_tolerance_is_a_percentage_behind_a_constant_too():
    model = "constants: {tol: 2%}\nanalyses: {a: {type: evaluate, expressions: {x: 0.002}}}\n"
    (check,) = load(data(model + "expect: {base.a.values.x: {value: 1e-5, tolerance: tol}}")).verify()
    assert (check.passed, check.tolerance) == (False, pytest.approx(2e-7))


@pytest.mark.parametrize("constants", ["{M: 500 kN*m, W: 1e7, S: M / W}", "{S: 40 + 6 months}"])
def test_a_sweep_takes_no_unit_from_a_part_of_the_value(constants):
    model = data(f"constants: {constants}\nscenarios: {{a: {{sweep: {{S: [6]}}}}}}")
    results = load(model | {"analyses": {"x": {"type": "evaluate", "expressions": {"x": "S"}}}}).solve()
    assert results["a/S=6"]["x"].values["x"] == 6


@pytest.mark.parametrize("rate", ["V", "(1000 / (1 day) + 200 / (1 day))"])
def test_a_daily_rate_times_days_is_a_count(rate):
    model = RATE % f"{rate} * 250 days" + "\nvariables: {V: {distribution: normal, mean: 1200 / (1 day), cov: 0.1}}"
    assert value("cycles(s)", model, time=1) == pytest.approx(300_000)


@pytest.mark.parametrize(
    ("rate", "status"),
    [
        ("600.000", "doubtful"),
        ("612.345", "doubtful"),
        ("365 * 1.200", "doubtful"),
        ("1.035 * n", "ok"),
        ("1.250e6", "ok"),
    ],
)
def test_a_point_that_may_mark_thousands_is_doubted(tmp_path, rate, status):
    model = write(tmp_path, RATE % rate + "\nanalyses: {a: {type: spectrum}}")
    assert load(model).solve()["base"]["a"].status == status


def test_cycles_a_year_may_be_a_frequency():
    assert value("cycles(s)", RATE % "0.1 Hz", time=1) == pytest.approx(0.1 * 3600 * 24 * 365)


def test_growth_without_its_percent_sign_is_remarked():
    result = answer(RATE % "n, growth: 2", type="evaluate", time=1, expressions={"N": "cycles(s)"})
    assert result.warnings == ["'s' grows by 200% a year. For 2%, write the % sign."]


@pytest.mark.parametrize(
    ("spectrum", "status"),
    [
        ("type: constant, range: 40, cycles_per_year: V", "doubtful"),
        ("type: histogram, ranges: [40], counts: [600.000]", "doubtful"),
        ("type: histogram, ranges: [40, 60], counts: [35.714, 143]", "doubtful"),
        ("type: histogram, ranges: [40, 60], counts: [35.714, 1.143]", "ok"),
        ("type: constant, range: 40, cycles_per_year: 365 * daily", "doubtful"),
        ("type: constant, range: 40, cycles_per_year: daily * 250 / 365", "ok"),
        ("type: constant, range: 40, cycles_per_year: 1.250 * 10^6", "ok"),
        ("type: constant, range: 40, cycles: 5e5 * (18 months + 6 months)", "ok"),
    ],
)
def test_counts_that_may_be_out_by_a_large_factor(tmp_path, spectrum, status):
    model = f"""
        constants: {{daily: 1000 / (1 day)}}
        variables: {{V: {{distribution: lognormal, mean: 600.000, cov: 0.1}}}}
        spectra: {{s: {{{spectrum}}}}}
        analyses: {{a: {{type: spectrum}}}}
    """
    assert load(write(tmp_path, model)).solve()["base"]["a"].status == status
