"""`lambda_check` and `aashto_check`: a code's own verdict on the lanes of a traffic spectrum."""

from dataclasses import asdict, dataclass

import numpy as np

from fatigue_dsl.analyses.evaluate import values_at
from fatigue_dsl.analyses.loads.snapshot import Snapshot
from fatigue_dsl.analyses.plan import Plan, Setting, finished
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.compiler.domains import NOT_NEGATIVE, POSITIVE
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.sn_curves import Curve
from fatigue_dsl.compiler.traffic.lines import Beam
from fatigue_dsl.compiler.traffic.vehicles import catalogue_vehicle
from fatigue_dsl.language.unit_text import unit_of
from fatigue_dsl.language.units import LENGTH, STRESS, TIME
from fatigue_dsl.loads.traffic.aashto_check import LimitCheck, aashto_check
from fatigue_dsl.loads.traffic.fleet import equivalent_weight
from fatigue_dsl.loads.traffic.lambda_check import LaneTraffic, lambda_check
from fatigue_dsl.loads.traffic.lanes import Lane
from fatigue_dsl.loads.traffic.road import passage_peaks
from fatigue_dsl.results.loads import AashtoCheckResult, AashtoLimit, LambdaCheckResult


@dataclass(frozen=True)
class _Detail:
    snapshot: Snapshot
    curve: Curve
    lanes: list[Lane]
    ranges: list[float]  # of the code's truck in each lane, with the spectrum's factor
    beams: list[Beam | None]  # of each lane whose line is a single beam's
    remarks: Remarks


def _read_detail(fields: Fields, code: str, truck_name: str) -> _Detail:
    spectrum, curve = fields.entry("spectrum", "spectra", "spectrum"), fields.entry("curve", "sn_curves", "curve")
    spec = fields.scope.entries("sn_curves")[curve.name]
    if not curve.entry or curve.entry.code != code or spec.basis != "design":
        raise fields.refusal("curve", f"must be a design curve with 'code: {code}'")
    if spectrum.traffic is None or any(lane.line is None for lane in spectrum.traffic.lanes):
        raise fields.refusal("spectrum", "must be of type traffic, with an influence line for each lane")
    snapshot = Snapshot(spectrum, curve, 3.0, 1.0, values_at(fields, [*spectrum.nodes, curve.shape, curve.strength]))
    lanes = [lane.at(snapshot.value).at_medians for lane in spectrum.traffic.lanes]
    truck, factor = catalogue_vehicle(fields.scope, truck_name), float(snapshot.value(spectrum.single.model_factor))
    ranges = [factor * float(np.ptp([0.0, *passage_peaks(truck, lane.line_as_driven)])) for lane in lanes]
    remarks = Remarks.gathered(fields.scope).cite(curve.shape, curve.strength)
    for key in fields.scope.entries("spectra")[spectrum.name].given(
        "growth", "volume_factor", "cycles", "cycles_per_year"
    ):
        remarks.note(f"The code check takes the flows of the lanes, and leaves out the spectrum's '{key}'.")
    beams = [lane.line.beams[0] if len(lane.line.beams) == 1 else None for lane in spectrum.traffic.lanes]
    return _Detail(snapshot, curve, lanes, ranges, beams, remarks)


def _governing_lane_first(detail: _Detail, kilonewton: float) -> tuple[list[LaneTraffic], Beam | None]:
    """From a lesser lane, lambda4 would have to make up the difference, and the cap on lambda would cut it off."""
    lanes = [
        LaneTraffic(lane.per_year, equivalent_weight(lane.fleet, 5) / kilonewton, own)
        for lane, own in zip(detail.lanes, detail.ranges, strict=True)
    ]
    worst = max(range(len(lanes)), key=lambda index: lanes[index].damage)
    if worst:
        detail.remarks.note(f"FLM3 runs on lane {worst + 1}, which does the most damage.")
    return [lanes.pop(worst), *lanes], detail.beams[worst]


def prepare_lambda(fields: Fields, setting: Setting) -> Plan:
    detail, units = _read_detail(fields, "EN1993-1-9", "EN1991-2/FLM3"), fields.scope.units
    snapshot, region, length = detail.snapshot, fields.spec.region, None
    (kilonewton, _), (metre, _) = unit_of("kN", units), unit_of("m", units)
    with fields.explaining(None):
        lanes, beam = _governing_lane_first(detail, kilonewton)
    if beam and beam.effect == "moment":
        span, at_support = beam.place(0.15)
        region = region or ("support" if at_support else "midspan")
        length = at_support if region == "support" else span
    length = fields.quantity("critical_length", LENGTH, POSITIVE) if fields.has("critical_length") else length
    if region is None or length is None:
        raise fields.refusal(None, "needs 'critical_length' and 'region', which follow only from a beam's moment line")
    assert snapshot.spectrum.traffic is not None
    stress = lanes[0].ordinate * float(snapshot.value(snapshot.spectrum.traffic.dynamic_factor))
    with fields.explaining(None):
        check = lambda_check(
            stress,
            float(snapshot.value(detail.curve.strength) * snapshot.value(detail.curve.shape).strength(2e6)),
            length / metre,
            region,
            lanes,
            gamma_mf=fields.number("gamma_mf", domain=POSITIVE),
            gamma_ff=fields.number("gamma_ff", domain=POSITIVE, default=1.0),
            years=fields.number("years", TIME, POSITIVE, default=100.0),
        )
    if beam and beam.effect != "moment":
        detail.remarks.doubt(f"lambda1 and its cap are those for moments, and this line is a {beam.effect}.")
    for remark in check.remarks:
        detail.remarks.note(remark) if check.within_scope else detail.remarks.doubt(remark)
    for figure in check.unconfirmed:
        detail.remarks.note(figure)
    return finished(
        LambdaCheckResult(
            verdict="meets" if check.passes else "misses",
            unit=STRESS.unit(units),
            stress_range=stress,
            critical_length=length / metre,
            region=region,
            lambda_factor=check.lambda_,
            **{key: value for key, value in asdict(check).items() if key in LambdaCheckResult.model_fields},
            **detail.remarks.fields(),
        )
    )


def _limit(check: LimitCheck) -> AashtoLimit:
    return AashtoLimit(factored_range=check.factored_range, resistance=check.resistance, utilisation=check.utilisation)


def prepare_aashto(fields: Fields, setting: Setting) -> Plan:
    detail = _read_detail(fields, "AASHTO", "AASHTO/fatigue-truck")
    value, curve = detail.snapshot.value, detail.curve
    assert curve.fatigue_limit is not None
    beam = detail.beams[int(np.argmax(detail.ranges))]
    if not beam and not fields.has("cycles_per_passage"):
        raise fields.refusal(None, "needs 'cycles_per_passage', which follows only from a single beam line")
    near_support = bool(beam and beam.place(0.1)[1])
    strength = float(value(curve.strength))
    with fields.explaining(None):
        check = aashto_check(
            max(detail.ranges),
            float(strength * value(curve.shape).strength(1.0)) ** 3,
            strength * float(value(curve.fatigue_limit)),
            fields.number("adtt", domain=NOT_NEGATIVE, default=max(lane.per_year for lane in detail.lanes) / 365),
            truck_lanes=fields.whole("truck_lanes", 1, 20, 1),
            per_passage=fields.number("cycles_per_passage", domain=POSITIVE, default=1.5 if near_support else 1.0),
            years=fields.number("years", TIME, POSITIVE, default=75.0),
            fracture_critical=fields.spec.fracture_critical,
        )
    if fields.scope.entries("traffic")[
        fields.scope.entries("spectra")[detail.snapshot.spectrum.name].traffic
    ].dynamic_factor:
        detail.remarks.note("The code's impact of 15% takes the place of the traffic's 'dynamic_factor'.")
    names = ("utilisation", "governing", "adtt_single_lane", "cycles_per_passage", "cycles", "life_years")
    return finished(
        AashtoCheckResult(
            verdict="meets" if check.passes else "misses",
            unit=STRESS.unit(fields.scope.units),
            stress_range=max(detail.ranges),
            infinite_life_adtt=check.infinite_life_adtt,
            infinite_life=_limit(check.infinite_life),
            finite_life=_limit(check.finite_life),
            **{name: getattr(check, name) for name in names},
            **detail.remarks.fields(),
        )
    )
