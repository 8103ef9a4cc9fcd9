"""Ways of writing traffic that must not lower the damage without a word."""

import pytest

from fatigue_dsl import load
from tests.support import answer, data

MODEL = """
    influence_lines:
      f: {type: beam, spans: [34 m], effect: moment, at: 17 m, section_modulus: 0.08 m^3}
      shear: {type: beam, spans: [30 m], effect: shear, at: 15 m, area: 0.01 m^2}
      near: {type: table, load: 100 kN, positions: [0 m, 20 m, 40 m], ordinates: [0, 8, 0]}
      far: {type: table, load: 100 kN, positions: [0 m, 8 m, 20 m, 32 m, 40 m], ordinates: [0, 3.1, 3, 3.1, 0]}
    vehicles:
      point: {axle_loads: [100 kN]}
      permit: {axle_loads: [2000 kN]}
    traffic: {road: %s}
    spectra: {s: {type: traffic, traffic: road}}
    sn_curves: {en: {code: EN1993-1-9, class: 80}, us: {code: AASHTO, class: E}}
"""


def lane(line="f", flow=2e5, mix="EN1991-2/FLM3", **more):
    return {"influence_line": line, "mix": mix, "vehicles_per_year": flow, **more}


def asked(lanes, interaction=None, **analysis):
    road = {"lanes": lanes} | ({"interaction": interaction} if interaction else {})
    return answer(MODEL % road, **{"type": "spectrum"} | analysis)


@pytest.mark.parametrize(("factor", "status"), [(-0.33, "doubtful"), (-0.005, "ok"), (0.33, "ok")])
def test_a_weak_lane_of_the_other_sign_is_doubted(factor, status):
    assert asked([lane(), lane(factor=factor)]).status == status


def test_lorries_meet_at_the_same_place_whichever_lane_comes_first():
    lanes = [lane("near", mix="point"), lane("far", mix="point", direction="reverse")]
    found = [asked(each, {"type": "side_by_side", "share": 0.2}).max_range for each in (lanes, lanes[::-1])]
    assert found == pytest.approx([8 + 3, 8 + 3])


def test_queueing_on_three_lanes_is_doubted():
    result = asked([lane(), lane(), lane()], {"type": "queueing", "speed": "80 km/h"})
    assert (result.status, "more than two lanes" in result.warnings[0]) == ("doubtful", True)


@pytest.mark.parametrize(("share", "status"), [(1e-9, "doubtful"), (0.5, "ok")])
def test_a_simulation_that_a_heavy_vehicle_never_entered_is_doubted(share, status):
    lanes = [lane(mix={"point": 1 - share, "permit": share})]
    assert asked(lanes, {"type": "simulation", "speed": "80 km/h", "years": 0.1}).status == status


def test_a_scan_tells_the_doubts_of_the_positions_that_it_visits():
    lanes = [lane("shear"), lane("shear", factor=-1)]
    assert (asked(lanes).status, asked(lanes, type="scan", curve="en").status) == ("ok", "doubtful")


def test_more_lorries_never_ease_the_lambda_check():
    """At the cap of 2.0, FLM3 on the fast lane gives 3216 kN m over 0.08 m^3."""
    lanes = ([lane(flow=flow, mix="EN1991-2/FLM4/long", factor=0.65), lane()] for flow in (1e6, 2e6, 4e6))
    found = [asked(each, type="lambda_check", curve="en", gamma_mf=1.35).utilisation for each in lanes]
    assert found == pytest.approx([2 * 40.2 / (80 / 1.35)] * 3, rel=1e-3)


def test_lanes_that_may_be_one_are_doubted_if_that_turns_the_verdict():
    def checked(**options):
        return asked([lane(flow=365 * 300, factor=1.5)] * 2, type="aashto_check", curve="us", **options)

    apart, together = checked(), checked(adtt=600)
    assert (apart.adtt_single_lane, apart.verdict, apart.status) == (300, "meets", "doubtful")
    assert (together.verdict, together.status) == ("misses", "ok")
    assert f"{apart.utilisation * 2 ** (1 / 3):.3f}" in apart.warnings[0]
    assert checked(years=10).status == "ok"


def test_a_code_check_takes_the_design_curve_of_a_random_one():
    text = MODEL % {"lanes": [lane()]}
    design, random = (
        answer(model, type="aashto_check", curve="us") for model in (text, text.replace("E}", "E, basis: random}"))
    )
    assert (random.utilisation, "takes the design curve" in random.warnings[-1]) == (design.utilisation, True)


def test_a_code_check_leaves_out_the_scatter_and_names_a_factor():
    def checked(keys):
        model = (MODEL % {"lanes": [lane()]}).replace("class: 80}", f"class: 80{keys}}}")
        model += """    variables:
          scatter: {distribution: normal, mean: 0.4, std: 0.2}
          loss: {distribution: normal, mean: -0.3, std: 0.1}"""
        return answer(model, type="lambda_check", curve="en", gamma_mf=1.35)

    design, scattered, factored = map(checked, ("", ", shift: scatter", ", strength_factor: 0.5"))
    assert (scattered.utilisation, factored.utilisation) == pytest.approx((design.utilisation, 2 * design.utilisation))
    assert checked(", shift: loss").utilisation == pytest.approx(design.utilisation * 10**0.1)
    assert checked(", shift: loss + scatter").status == "doubtful"
    assert "without its random 'shift'" in " ".join(scattered.warnings)
    assert "includes the 'strength_factor'" in " ".join(factored.warnings)


@pytest.mark.parametrize(("volume", "status"), [("1", "doubtful"), ("1.03^48", "ok")])
def test_a_period_that_forgets_the_growth_before_it_is_doubted(volume, status):
    spectra = f"""
      past: {{type: traffic, traffic: road, growth: 3%}}
      future: {{type: traffic, traffic: road, growth: 1%, volume_factor: {volume}}}
      s: {{type: periods, periods: [{{spectrum: past, until: 48}}, {{spectrum: future}}]}}"""
    model = (MODEL % {"lanes": [lane()]}).replace(" {s: {type: traffic, traffic: road}}", spectra)
    result = answer(model, type="life", damage="damage(us, s)")
    assert (result.status, f"by {1.03**48:.3g}." in " ".join(result.warnings)) == (status, status == "doubtful")


def test_the_lane_that_governs_a_lambda_check_brings_its_own_length():
    short = "\n      short: {type: beam, spans: [10 m], effect: moment, at: 5 m, section_modulus: 0.01 m^3}"
    model = (MODEL % {"lanes": [lane(flow=2e6), lane("short", flow=1e3)]}).replace("lines:", f"lines:{short}")
    assert answer(model, type="lambda_check", curve="en", gamma_mf=1.35).critical_length == 10


def test_a_doubt_where_the_damage_is_slight_does_not_touch_a_scan():
    girder = "\n      two: {type: beam, spans: [12 m, 12 m], effect: moment, at: 12 m, section_modulus: 0.009 m^3}"
    model = (MODEL % {"lanes": [lane("two", mix="EN1991-2/FLM4/long")]}).replace("lines:", f"lines:{girder}")
    assert answer(model, type="scan", curve="en").status == "ok"


@pytest.mark.parametrize(("factor", "status"), [("25%", "doubtful"), (0.85, "ok"), (1.25, "ok")])
def test_an_allowance_given_as_the_dynamic_factor_is_doubted(factor, status):
    assert answer(MODEL % {"lanes": [lane()], "dynamic_factor": factor}, type="spectrum").status == status


@pytest.mark.parametrize("section", ["W", "'where(x < 8 m, 0.03 m^3, 0.08 m^3)'"])
def test_a_scan_that_leaves_the_section_behind_is_doubted(section):
    model = (MODEL % {"lanes": [lane()]}).replace("17 m, section_modulus: 0.08 m^3", f"x, section_modulus: {section}")
    model += """    constants: {x: 17 m, W: "where(x < 8 m, 0.03 m^3, 0.08 m^3)"}"""
    plain, varied = (answer(model, type="scan", **more) for more in ({}, {"vary": "x", "between": ["0 m", "34 m"]}))
    assert (plain.status, varied.status, varied.position) == ("doubtful", "ok", pytest.approx(8000, abs=10))


def test_explain_gives_the_axles():
    (own,) = load(data(MODEL % {"lanes": [lane()]})).explain().traffic["road"].lanes
    truck = own.vehicles["EN1991-2/FLM3"]
    assert (truck.axle_loads, truck.spacings) == (pytest.approx([120e3] * 4), pytest.approx([1200, 6000, 1200]))
