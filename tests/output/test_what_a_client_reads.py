from fatigue_dsl import load
from tests.support import fdsl, write

MODEL = """
    constants: {opened: 1968}
    variables:
      Delta: {distribution: lognormal, mean: 1, cov: 0.3}
      idle: {distribution: normal, mean: 1, std: 1}
    spectra:
      deck: {type: constant, range: 20, cycles_per_year: 2.5e6}
      elsewhere: {type: constant, range: 9, cycles_per_year: 1e6}
    sn_curves: {weld: {log_a: 12, m: 3}, spare: {code: DNV-RP-C203, class: E, basis: random}}
    evidence: [{type: survived, time: 1990 - opened, description: Bridge book p. 4.}]
    limit_states: {g: "Delta - damage(weld, deck)"}
    analyses:
      life: {type: life, damage: "damage(weld, deck)", age: 2026 - opened}
      beta: {type: reliability, time: [30, 40], target_beta: 3, solver: {method: monte_carlo, samples: 1e4}}
"""


def test_ages_come_with_their_calendar_years(tmp_path):
    output = fdsl("solve", write(tmp_path, MODEL)).stdout
    assert "SPENT 8 years ago (in 2018)." in output
    assert "first at 30 years (in 1998) of the times asked" in output


def test_a_report_leaves_out_what_an_include_holds_in_vain(tmp_path):
    write(tmp_path, MODEL, "office.yaml")
    model = load(write(tmp_path, "include: office.yaml\nconstants: {own: 3}"))
    inputs, written = model.report(model.solve()).split('id="written"')
    assert [name in inputs for name in ("Delta", "weld", "deck", ">own<")] == [True] * 4
    assert [(name in inputs, name in written) for name in ("idle", "spare", "elsewhere")] == [(False, True)] * 3
    assert "<td>22</td><td>1990</td>" in inputs.replace("\n", "")
    assert "The detail had not failed. Bridge book p. 4." in inputs


def test_a_probability_stays_on_one_line_and_no_markup_shows(tmp_path):
    model = load(write(tmp_path, MODEL))
    page = model.report(model.solve())
    assert '(Pf <span class="number">1.35e-3</span>)' in page
    assert "&lt;span" not in page


def test_a_verdict_over_a_period_names_its_years(tmp_path):
    model = """
        constants: {opened: 1978}
        variables: {R: {distribution: lognormal, log_mean: 5, log_std: 0.3}}
        limit_states: {g: log(R / t)}
        analyses: {r: {type: reliability, time: 2026 - opened, target_beta: 2.5, reference_period: 30, solver: form}}
    """
    assert "covers year 18 (in 1996) to 48 (in 2026), and nothing later" in fdsl("solve", write(tmp_path, model)).stdout
