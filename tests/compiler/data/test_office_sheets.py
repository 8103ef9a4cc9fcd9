"""Tables as an office makes them are read as meant, or refused with the right cure."""

import pytest

from fatigue_dsl import ModelError, load
from tests.support import write

TESTS = ["200,110000", "200,140000", "150,260000", "150,330000", "100,900000", "100,1200000", "60,5000000"]
HISTOGRAM = "spectra: {s: {type: histogram, file: t.csv}}"
LINE = """
    influence_lines: {fe: {type: table, file: t.csv, load: 100 kN, columns: {positions: 1, ordinates: 2}, %s}}
    traffic: {r: {lanes: [{influence_line: fe, mix: axle, vehicles_per_year: 1}]}}
    vehicles: {axle: {axle_loads: [100 kN]}}
    spectra: {s: {type: traffic, traffic: r}}
"""


def explained(folder, table, model):
    write(folder, table, "t.csv")
    return load(write(folder, model)).explain()


def fitted(folder, heading, marks, columns=""):
    rows = "".join(f"{test},{mark}\n" for test, mark in zip(TESTS, marks, strict=True))
    model = f"sn_curves: {{c: {{tests: t.csv, m: 3, {columns}}}}}"
    return explained(folder, f"Stress [MPa],Cycles,{heading}\n{rows}", model).sn_curves["c"].strength


def test_run_outs_may_be_marked_and_failures_left_empty(tmp_path):
    assert fitted(tmp_path, "Run-out?", [""] * 6 + ["x"]) == fitted(tmp_path, "runout", "0000001")
    with pytest.raises(ModelError, match="the cell is empty"):
        fitted(tmp_path, "runout", ["no", *[""] * 5, "yes"])


def test_a_column_of_failures_is_not_taken_for_run_outs(tmp_path):
    with pytest.raises(ModelError, match="swap yes and no"):
        fitted(tmp_path, "Failed", "1111110", "columns: {runout: Failed}")


def test_a_heading_may_hold_a_position(tmp_path):
    table = "Station,M3 at 18 m\nm,kN-m\n0,0\n18,900\n36,0\n"
    spectrum = explained(tmp_path, table, LINE % "effect: moment, section_modulus: 0.1 m^3").spectra["s"]
    assert (spectrum.max_range, spectrum.warnings) == (pytest.approx(9), [])


def test_half_an_influence_line_is_remarked(tmp_path):
    spectrum = explained(tmp_path, "x [m],S [MPa]\n0,0\n18,9\n", LINE % "effect: stress").spectra["s"]
    assert "ends far from zero" in spectrum.warnings[0]


@pytest.mark.parametrize("unit", ["10^6 mm³", "×10⁶ mm^3", "1e6 mm^3"])
@pytest.mark.parametrize("header", ["id,W (%s)", "id,W\n,%s"])
def test_a_unit_with_a_power_of_ten(tmp_path, unit, header):
    write(tmp_path, f"{header % unit}\nA,120\n", "t.csv")
    model = "constants: {W: 1 m^3}\ndefinitions: {x: W}\nscenarios: {d: {table: t.csv, name: id}}"
    assert load(write(tmp_path, model)).explain("d/A").constants["W"].value == pytest.approx(1.2e8)


@pytest.mark.parametrize(
    ("table", "model", "words"),
    [
        ("Bin,Range,Count\n1,5,90\n2,15,10\nTotal,,100\n", HISTOGRAM, "last_row: 3"),
        ("Range (µε),Count\n50,90\n", HISTOGRAM, "is a strain"),
        ("x [m],M [kN-m]\n0,0\n9,5\n18,0\n", LINE % "effect: stress", "check 'effect'"),
        ("", "constants:\n  adtt: 1,000", "write 1000, or"),
        ("", """sn_curves: {c: {code: CSA-S6, class: "E'"}}""", "did you mean 'E1'"),
    ],
)
def test_the_cure_is_the_right_one(tmp_path, table, model, words):
    with pytest.raises(ModelError, match=words):
        explained(tmp_path, table, model)
