"""Any spectrum: its shape by kind, then its count and factor."""

from collections.abc import Callable
from dataclasses import replace

from fatigue_dsl.compiler.domains import GROWTH_RATE, NOT_NEGATIVE, NOT_NEGATIVE_OR_INFINITE, POSITIVE
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.graph import TIME, Node, apply, at_time, rewrite
from fatigue_dsl.compiler.operations import GROWTH, MAX, MIN, PRODUCT
from fatigue_dsl.compiler.scope import Scope
from fatigue_dsl.compiler.spectra import shapes
from fatigue_dsl.compiler.spectra.spectrum import Shape, Spectrum, Stage
from fatigue_dsl.compiler.tags import Counted, PeriodEnd
from fatigue_dsl.language import units
from fatigue_dsl.language.mistakes import KeyPath
from fatigue_dsl.language.schema import spectra as schema
from fatigue_dsl.lazy import lazy

_SHAPES: dict[str, Callable[[Fields], Shape]] = {
    "constant": shapes.constant_range,
    "weibull": shapes.weibull,
    "rayleigh": shapes.rayleigh,
    "lognormal": shapes.lognormal,
    "beta": shapes.beta,
    "gamma": shapes.gamma,
    "normal": shapes.normal,
    "polynomial": shapes.polynomial,
    "histogram": lazy("compiler.spectra.histogram", "histogram"),
    "psd": lazy("compiler.spectra.psd", "psd"),
    "record": lazy("compiler.spectra.record", "record"),
    "fitted": lazy("compiler.spectra.fitted", "fitted"),
    "traffic": lazy("compiler.traffic.spectrum", "traffic_spectrum"),
}


def build_spectrum(scope: Scope, spec: schema.Spectrum, path: KeyPath) -> Spectrum:
    fields = Fields(scope, spec, path)
    factor = fields.node("factor", units.NUMBER, NOT_NEGATIVE, default=1.0)
    if fields.spec.type == "periods":
        return _periods(fields, factor)
    shape = _SHAPES[fields.spec.type](fields)
    count = _count(fields, shape)
    count = count and count.tagged(Counted(), *scope.gathered)
    factor = factor * shape.model_factor if shape.model_factor else factor
    stage = Stage(
        shape.ranges.tagged(*scope.gathered),
        shape.size,
        factor,
        count and _since_renewal(scope, count, count),
        median_model_factor=fields.at_medians(factor),
    )
    return Spectrum(str(path[-1]), (stage,), count, shape.traffic, shape.is_gaussian)


def _count(fields: Fields, shape: Shape) -> Node | None:
    if fields.has("cycles"):
        return fields.node("cycles", units.NUMBER, NOT_NEGATIVE_OR_INFINITE, timed=True)
    rate = (
        fields.node("cycles_per_year", units.NUMBER, NOT_NEGATIVE) if fields.has("cycles_per_year") else shape.own_rate
    )
    if rate is None:
        return shape.own_count
    years = apply(GROWTH, TIME, fields.node("growth", units.NUMBER, GROWTH_RATE)) if fields.has("growth") else TIME
    return apply(PRODUCT, rate, years)


def _since_renewal(scope: Scope, cycles: Node, count: Node) -> Node:
    if scope.life.start is None or not count.uses_time:
        return cycles
    return apply(MAX, cycles - at_time(count, scope.life.start), 0.0)


def _periods(fields: Fields, factor: Node) -> Spectrum:
    stages, parts, start = [], [], 0.0
    for index in range(len(fields.spec.periods)):
        period = fields.inner("periods").inner(index)
        part: Spectrum = period.named("spectrum", "spectra", "spectrum")
        if part.since_new is None or not part.since_new.uses_time:
            raise period.refusal("spectrum", f"'{part.name}' must be a single spectrum with cycles per year")
        elapsed, length = apply(MAX, TIME - start, 0.0), None
        if period.has("until"):
            length = period.date("until", POSITIVE) - start
            if length <= 0:
                raise period.refusal("until", f"must be later than the end of the period before, {start:g}")
            elapsed = apply(MIN, elapsed, length)
        count = rewrite([part.since_new], {"t": elapsed})[0].tagged(*part.since_new.tags)
        count = count.tagged(PeriodEnd(start + length)) if length else count
        total = _since_renewal(fields.scope, at_time(part.since_new, length), count) if length else None
        own, both = _since_renewal(fields.scope, count, count), part.single.model_factor * factor
        stages.append(
            replace(part.single, model_factor=both, count=own, total=total, median_model_factor=fields.at_medians(both))
        )
        parts.append(part)
        start += length or 0.0
    return Spectrum(str(fields.path[-1]), tuple(stages), is_gaussian=all(part.is_gaussian for part in parts))
