import json
import statistics

import pytest

from fatigue_dsl import compare, load
from fatigue_dsl.output import comparison_summary
from fatigue_dsl.output.terminal import Terminal
from fatigue_dsl.results.comparison import ResultChange
from tests.support import data, fdsl, write

MODEL = """
    constants: {load: 3}
    variables: {R: {distribution: normal, mean: 5, std: 1}}
    limit_states: {g: R - load * t}
    analyses:
      exact: {type: reliability, time: 1, solver: form}
      sampled: {type: reliability, time: [0.9, 1], solver: {method: monte_carlo, samples: 1e5}}
      life: {type: life, target_beta: 2, solver: {method: monte_carlo, samples: 1e5}}
"""


def solved(seed=1, **overrides):
    return load(data(MODEL), overrides=overrides).solve(seed=seed)


def judged(comparison):
    return {f"{c.analysis}.{c.path}": c.judgement for c in comparison.results if not c.is_detail}


def test_each_year_meets_itself_when_one_is_inserted(capsys):
    def at(times, load_=3):
        analyses = {"r": {"type": "reliability", "time": times, "solver": "form"}}
        return load(data(MODEL) | {"analyses": analyses, "constants": {"load": load_}}).solve()

    def betas(comparison):
        return {c.time: (c.old, c.new) for c in comparison.results if c.path.startswith("beta")}

    assert betas(compare(at([0.5, 1]), at([0.5, 0.75, 1]))) == {0.75: (None, pytest.approx(2.75))}
    heavier = compare(at([0.5, 1]), at([1], load_=4))
    assert betas(heavier) == {1: pytest.approx((2, 1)), 0.5: (pytest.approx(3.5), None)}
    comparison_summary.show_comparison(Terminal(), heavier)
    assert "base.r.beta at 0.5 years" in capsys.readouterr().out


def test_another_seed_is_noise():
    comparison = compare(solved(), solved(seed=2))
    assert [(change.kind, change.path) for change in comparison.inputs] == [("run", "seed")]
    assert {"sampled.pf.1", "sampled.beta.0", "life.years"} <= set(judged(comparison))
    assert set(judged(comparison).values()) == {"within_noise"} and not comparison.moved


def test_the_noise_is_the_scatter_between_seeds():
    model = load(data(MODEL.replace("1e5", "1e4")))
    runs = [compare(model.solve(seed=seed), model.solve(seed=seed + 50)).results for seed in range(25)]
    for figure in ("sampled.pf.1", "sampled.beta.1", "life.years"):
        changes = [c for run in runs for c in run if f"{c.analysis}.{c.path}" == figure]
        assert 0.6 < statistics.pstdev([(c.new - c.old) / c.noise for c in changes], 0) < 1.4


def test_a_small_change_shows_only_in_an_exact_result():
    small, large = (judged(compare(solved(), solved(**{"constants.load": load}))) for load in (3.003, 3.3))
    assert (small["exact.beta"], small["sampled.beta.1"]) == ("moved", "within_noise")
    assert large["sampled.beta.1"] == large["life.years"] == "moved"


def test_no_failure_seen_against_many():
    assert judged(compare(solved(**{"constants.load": -1}), solved()))["sampled.pf.1"] == "moved"


def test_an_analysis_that_one_side_lacks():
    (change,) = compare(solved(), load(data(MODEL)).solve(analyses=["exact", "life"])).results
    assert (change.analysis, change.path, change.old, change.new) == ("sampled", "status", "ok", None)


def test_saved_results_against_a_model_whose_table_changed(tmp_path):
    model, saved = write(tmp_path, MODEL + "    scenarios: {d: {table: d.csv, name: id}}"), tmp_path / "old.json"
    write(tmp_path, "id,load\nA,3\nB,3.5\n", "d.csv")
    saved.write_text(fdsl("solve", model, "--json").stdout, encoding="utf-16")
    same = fdsl("diff", saved, model, "--exit-code")
    assert (same.exit_code, same.stdout) == (0, "No input changed.\n\nNo result differs.\n")
    write(tmp_path, "id,load\nA,3.0\nB,4\n", "d.csv")
    outcome = fdsl("diff", saved, model, "--json", "--exit-code")
    found = json.loads(outcome.stdout)
    assert [(each["kind"], each["path"]) for each in found["inputs"]] == [("row", "d/B.load"), ("file", "d.csv")]
    assert (outcome.exit_code, {each["scenario"] for each in found["results"]}) == (1, {"d/B"})
    assert ["d/B.exact.beta", "1.5", "1", "-", "moved"] in map(
        str.split, fdsl("diff", saved, model).stdout.splitlines()
    )


@pytest.mark.parametrize(
    ("text", "words"), [('{"fdsl": 1, "provenance": {"ti', "damaged"), ('{"provenance": {}}', "cannot read")]
)
def test_a_bad_file_of_results(tmp_path, text, words):
    outcome = fdsl("diff", write(tmp_path, text, "r.json"), write(tmp_path, MODEL))
    assert (outcome.exit_code, words in outcome.stderr) == (2, True)


def test_a_long_histogram_does_not_push_an_answer_off_the_screen():
    def moved(analysis, path):
        return ResultChange(
            scenario="base", analysis=analysis, path=path, old=1, new=2, noise=0, judgement="moved", is_detail=False
        )

    changes = [*(moved("spectrum", f"counts.{index}") for index in range(100)), moved("scan", "damage")]
    table, _ = comparison_summary._results(changes)
    assert "base.scan.damage" in [row[0] for row in table.rows]


def test_an_entry_that_is_put_into_the_evidence_shows_alone():
    def run(*times):
        evidence = [{"type": "survived", "time": time} for time in times]
        life = {"type": "evaluate", "expressions": {"x": "load"}}
        return load(data(MODEL) | {"evidence": evidence, "analyses": {"a": life}}).solve()

    (change,) = compare(run(0.1, 0.3), run(0.1, 0.2, 0.3)).inputs
    assert (change.path, change.old, change.new) == ("evidence.1", None, "{time: 0.2, type: survived}")
    assert [change.path for change in compare(run(0.1), run(0.1, 0.1, 0.3)).inputs] == ["evidence.1", "evidence.2"]


def test_long_texts_show_where_they_differ(tmp_path):
    model = "analyses: {a: {type: evaluate, expressions: {x: 1}}}\ntitle: " + "word " * 30
    old, new = (write(tmp_path, model + end, f"{end}.yaml") for end in ("north", "south"))
    assert [end in fdsl("diff", old, new).stdout for end in ("word north", "word south")] == [True, True]
