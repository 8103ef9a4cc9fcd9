"""Tables as an Excel with decimal commas saves and opens them."""

import csv

import pytest

from fatigue_dsl import ModelError, load
from tests.support import fdsl, write

MODEL = """
    constants: {category: 80, g: 0}
    sn_curves:
      real: {code: EN1993-1-9, class: %s}
      design: {code: EN1993-1-9, class: %s}
    analyses: {a: {type: evaluate, expressions: {strength: "fatigue_strength(real, 2e6)", g: g}}}
    scenarios: {rows: {table: rows.csv, name: Detail, columns: {%s: Categorie, g: Groei}}}
"""


@pytest.fixture
def folder(tmp_path):
    write(tmp_path, "Detail;Categorie;Groei\nA, west;50;2,5%\n", "rows.csv")
    return tmp_path


def test_one_column_sets_the_class_of_both_curves(folder):
    result = load(write(folder, MODEL % ("category", "category", "category"))).solve()["rows/A, west"]["a"]
    assert (result.values, result.warnings) == (pytest.approx({"strength": 50, "g": 0.025}, rel=1e-3), [])


def test_a_curve_that_the_column_leaves_behind_is_named(folder):
    results = load(write(folder, MODEL % (80, 80, "sn_curves.design.class"))).solve()
    assert results["rows/A, west"]["a"].warnings == ["The class of 'design' is changed here, but 'real' keeps 80."]
    assert not results["base"]["a"].warnings


@pytest.mark.parametrize("more", ["N;N;N;N", "12%;5 m;;"])
def test_a_first_row_without_a_plain_number_is_no_row_of_units(tmp_path, more):
    write(tmp_path, f"Detail;Categorie;Groei;a;b;c;d\nA;shear-80;2%;{more}\nB;shear-100;1%;{more}\n", "rows.csv")
    results = load(write(tmp_path, MODEL % (80, 50, "sn_curves.real.class"))).solve()
    assert [results[f"rows/{name}"]["a"].values["g"] for name in "AB"] == [0.02, 0.01]


def test_the_class_of_another_code_is_not_taken_for_a_constant(tmp_path):
    with pytest.raises(ModelError, match="no class 'F'"):
        load(write(tmp_path, "constants: {F: 100}\nsn_curves: {c: {code: EN1993-1-9, class: F}}"))


def test_a_constant_that_is_no_class_is_refused(folder):
    with pytest.raises(ModelError, match="no class '81'"):
        load(write(folder, MODEL % ("category", 80, "category")), overrides={"category": 81})


def test_tables_with_decimal_commas(folder):
    model = write(folder, MODEL % ("category", 80, "category"))
    assert fdsl("solve", model, "--decimal-comma").exit_code == 2
    fdsl("solve", model, "--tables", folder, "--decimal-comma")
    text = (folder / "results-a.csv").read_text(encoding="utf-8-sig")
    assert list(csv.DictReader(text.splitlines(), delimiter=";"))[1]["scenario"] == "rows/A, west"
    assert ";0,025" in text


def test_set_says_which_scenarios_it_does_not_reach(tmp_path):
    model = load(write(tmp_path, "constants: {W: 1}\nscenarios: {own: {constants: {W: 2}}}"), overrides={"W": 3})
    assert model.explain().constants["W"].value == 3
    assert model.warnings == ("--set W does not reach the scenarios that give their own: own",)
