from tests.inspection_case import MODEL
from tests.support import fdsl, write


def rows(output, group):
    return [line.split() for line in output.splitlines() if line.strip().startswith(f"{group}/")]


def test_an_annual_target_ranks_by_the_annual_beta(tmp_path):
    """By closed form, beta is 3.22 since new and 3.92 in the year for the old one; 3.43 and 3.57 for the young."""
    model = """
        constants: {age: 100, life: 500}
        variables: {R: {distribution: lognormal, log_mean: 0, log_std: 0.5}}
        limit_states: {g: log(R * life / t)}
        analyses: {r: {type: reliability, time: age, target_beta: 3.7, reference_period: 1, solver: form}}
        scenarios: {s: {sweep: {age: [100, 9], life: [500, 50]}, combine: together}}
    """
    assert [row[1:] for row in rows(fdsl("solve", write(tmp_path, model)).stdout, "s")] == [
        ["3.43", "3.57", "misses"],
        ["3.22", "3.92", "meets"],
    ]


def test_a_ranking_shows_the_life_beside_what_remains(tmp_path):
    model = """
        constants: {life: 80}
        analyses: {l: {type: life, damage: t / life, age: 50}}
        scenarios: {s: {sweep: {life: [70, 40]}}}
    """
    outcome = fdsl("solve", write(tmp_path, model), "--report", tmp_path / "r.html")
    assert rows(outcome.stdout, "s") == [["s/life=40", "40", "-10", "spent"], ["s/life=70", "70", "20", "-"]]
    assert "remaining (years)" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_plans_that_fail_come_first_and_are_counted(tmp_path):
    plan = "{type: next_inspections, technique: ultrasonic, service_life: 20, target_pf: 1e-3, age: age, samples: 5e3}"
    more = f"    constants: {{age: 1}}\n    analyses: {{p: {plan}}}\n    scenarios: {{s: {{sweep: {{age: [2, 15]}}}}}}"
    output = fdsl("solve", write(tmp_path, MODEL + more)).stdout
    assert (rows(output, "s")[0][:2], "Verdicts: overdue 1." in output) == (["s/age=15", "15"], True)


def test_a_row_that_is_certain_to_fail_comes_first(tmp_path):
    model = """
        constants: {life: 300}
        variables: {R: {distribution: lognormal, log_mean: 0, log_std: 0.3}}
        limit_states: {g: log(R * life / t)}
        analyses: {r: {type: reliability, time: [0.5, 100], target_beta: 3.7, reference_period: 1}}
        scenarios: {s: {sweep: {life: [200, 3]}}}
    """
    assert [row[0] for row in rows(fdsl("solve", write(tmp_path, model)).stdout, "s")][:2] == ["s/life=3", "s/life=200"]


def test_lives_beyond_the_horizon_rank_by_their_lowest_beta(tmp_path):
    """At the horizon, beta is log(life / 100) / 0.5."""
    model = """
        constants: {life: 500}
        variables: {R: {distribution: lognormal, log_mean: 0, log_std: 0.5}}
        limit_states: {g: log(R * life / t)}
        analyses: {l: {type: life, target_beta: 2, horizon: 100, solver: form}}
        scenarios: {s: {sweep: {life: [1000, 400]}}}
    """
    found = rows(fdsl("solve", write(tmp_path, model)).stdout, "s")[:2]
    assert found == [["s/life=400", ">", "100", "2.77"], ["s/life=1000", ">", "100", "4.61"]]
