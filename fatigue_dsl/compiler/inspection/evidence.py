"""Evidence, compiled to its likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import TYPE_CHECKING

from scipy import special

from fatigue_dsl.compiler.domains import POSITIVE
from fatigue_dsl.compiler.families import normal_law
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.graph import Node, Op, apply, at_time, constant
from fatigue_dsl.compiler.inspection.lives import Lives, read_renewal
from fatigue_dsl.compiler.lowering import LOCAL
from fatigue_dsl.compiler.operations import CONDITIONS, EXP, LOG, MAX, MIN, WHERE
from fatigue_dsl.compiler.pairing import spectrum_on
from fatigue_dsl.compiler.scope import Scope
from fatigue_dsl.compiler.variables import declare
from fatigue_dsl.language.schema import evidence as schema
from fatigue_dsl.language.units import LENGTH

if TYPE_CHECKING:
    from fatigue_dsl.compiler.inspection.techniques import Technique

CHANCE = f"{LOCAL}chance"
_SCORE_OF_LOG = Op("score_of_log", special.ndtri_exp)


@dataclass(frozen=True)
class Finding:
    """Either a likelihood, or something that holds for certain."""

    time: float | None
    kind: str
    log_likelihood: Node | None = None
    holds: Node | None = None
    margin: Node | None = None  # falls towards where it holds
    survivor: str | None = None
    technique: str | None = None
    crack: str | None = None  # that was inspected


@dataclass(frozen=True)
class Evidence:
    lives: Lives
    findings: tuple[Finding, ...] = ()
    likelihood: Node = field(default_factory=lambda: constant(1.0))  # at most 1
    guide: Node = field(default_factory=lambda: constant(-1.0))  # zero or less with that probability

    def __bool__(self) -> bool:
        return bool(self.findings or self.lives.renewals)


def _seen(fields: Fields, lives: Lives) -> tuple["Technique", Node]:
    """The technique, and the logarithm of the size that it meets."""
    technique: Technique = fields.entry("technique", "techniques", "technique")
    crack, spectrum = fields.only("crack", "cracks", "crack"), spectrum_on(fields, "cracks", "crack")

    def log_size(scope: Scope) -> Node:
        return technique.log_size(scope.get("cracks", crack).under(scope.get("spectra", spectrum)))

    with fields.explaining("spectrum"):
        if not fields.scope.get("spectra", spectrum).cycles.uses_time:
            raise ValueError(f"the cycles of '{spectrum}' do not depend on t, so 'time' has no meaning; give a rate")
        time = fields.date("time")
        return technique, at_time(lives.node(log_size, time), time)


def _look(fields: Fields, technique: "Technique", log_likelihood: Node) -> Finding:
    crack = fields.only("crack", "cracks", "crack")
    return Finding(fields.date("time"), fields.spec.type, log_likelihood, technique=technique.name, crack=crack)


def _inspection(fields: Fields, lives: Lives) -> Finding:
    technique, log_size = _seen(fields, lives)
    chance = technique.miss(log_size) if isinstance(fields.spec, schema.NoFind) else technique.hit(log_size)
    return _look(fields, technique, apply(LOG, chance))


def _measured(fields: Fields, lives: Lives) -> Finding:
    technique, log_size = _seen(fields, lives)
    size = fields.number("size", LENGTH, POSITIVE)
    if technique.sizing_std:
        error = (apply(EXP, log_size) - size) / technique.sizing_std
    elif technique.sizing_cov:
        error = (log_size - math.log(size)) / math.sqrt(math.log1p(technique.sizing_cov**2))
    else:
        raise fields.refusal("size", f"no reading is exact; give '{technique.name}' a 'sizing_std' or 'sizing_cov'")
    return _look(fields, technique, apply(LOG, technique.hit(log_size)) - error**2 / 2)


def _survived(fields: Fields, lives: Lives) -> Finding:
    name, time = fields.only("limit_state", "limit_states", "limit state"), fields.date("time")
    margin = at_time(lives.limit_state(name, time).node, time)
    return Finding(time, "survived", holds=apply(CONDITIONS[">"], margin, 0.0), margin=-margin, survivor=name)


def _condition(fields: Fields, lives: Lives) -> Finding:
    term = fields.term("holds")
    if not term.is_condition:
        raise fields.refusal("holds", "must be a comparison, such as crack_size(toe, stress) < 5 mm")
    if term.node.uses_time and not fields.has("time"):
        raise fields.refusal(None, "this depends on t, so it needs a 'time' in years")
    if not term.node.variables:
        raise fields.refusal("holds", "uses no random variable, so nothing can be learnt from it")
    if not fields.has("time") and any(renewal.variables & set(term.node.variables) for renewal in lives.renewals):
        raise fields.refusal(
            None, "a renewal draws its variables afresh, so it needs a 'time' to say which it is about"
        )
    time = fields.date("time") if fields.has("time") else None
    scope = lives.scope_of(term.node, time or 0.0, term.node.variables)
    term = fields.within(scope).term("holds")
    holds, margin = (at_time(node, time or 0.0) for node in (term.node, term.margin or 0.5 - term.node))
    return Finding(time, "condition", holds=holds, margin=margin)


_FINDINGS: dict[type[schema.Evidence], Callable[[Fields, Lives], Finding]] = {
    schema.NoFind: _inspection,
    schema.Found: _inspection,
    schema.Measured: _measured,
    schema.Survived: _survived,
    schema.Condition: _condition,
}


def build_evidence(scope: Scope) -> Evidence:
    """Faults are added to the scope's mistakes."""
    specs = {("evidence", index): spec for index, spec in enumerate(scope.variant.spec.evidence)}
    renewals = [
        scope.attempt(lambda *entry: read_renewal(Fields(*entry)), spec, path)
        for path, spec in specs.items()
        if isinstance(spec, schema.Renewal)
    ]
    lives = Lives(scope, tuple(filter(None, renewals)))
    attempts = (
        scope.attempt(lambda *entry: _FINDINGS[type(entry[1])](Fields(*entry), lives), spec, path)
        for path, spec in specs.items()
        if type(spec) in _FINDINGS
    )
    # In order of time, so that the order of the file changes no rounding.
    findings = tuple(sorted(filter(None, attempts), key=lambda each: (each.time or 0.0, each.kind)))
    if not findings:
        return Evidence(lives)
    log_likelihood = sum((each.log_likelihood for each in findings if each.log_likelihood), constant(0.0))
    certain = [(each.holds, each.margin) for each in findings if each.holds and each.margin]
    likelihood = reduce(lambda product, each: product * each[0], certain, apply(EXP, log_likelihood))
    chance = declare(scope, CHANCE, normal_law(0.0, 1.0), 0.0) - apply(_SCORE_OF_LOG, log_likelihood)
    # A tie must fall on the side that the comparison gives it.
    guides = [apply(WHERE, holds, apply(MIN, margin, 0.0), apply(MAX, margin, 1e-300)) for holds, margin in certain]
    return Evidence(lives, findings, likelihood, apply(MAX, chance, *guides))
