"""The detail that is inspected: when each sample of it fails, and how likely an inspection is to miss its crack."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_dsl.analyses.conditioning import space_with_evidence
from fatigue_dsl.analyses.planning.histories import Program
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.compiler import miner
from fatigue_dsl.compiler.domains import NOT_NEGATIVE, POSITIVE, Domain
from fatigue_dsl.compiler.fields import Fields, calendar_year_slip
from fatigue_dsl.compiler.graph import Node, Op, apply, constant
from fatigue_dsl.compiler.inspection.evidence import Finding
from fatigue_dsl.compiler.inspection.techniques import Technique
from fatigue_dsl.compiler.limit_states import LimitState
from fatigue_dsl.compiler.margin import Margin
from fatigue_dsl.compiler.model import CompiledScenario
from fatigue_dsl.compiler.operations import CONDITIONS, LOG, WHERE
from fatigue_dsl.compiler.pairing import spectrum_on
from fatigue_dsl.compiler.standard_space import StandardSpace
from fatigue_dsl.compiler.tags import Pairing, of_kind
from fatigue_dsl.language.mistakes import Mistake, Refusal, quoted
from fatigue_dsl.language.schema.techniques import ConstantPod
from fatigue_dsl.language.units import LENGTH, NUMBER, TIME

_STACK = Op("stack", lambda *rows: np.stack(np.broadcast_arrays(*map(np.atleast_1d, rows))))


@dataclass(frozen=True)
class Detail:
    model: CompiledScenario
    techniques: list[Technique]
    cycles: Node
    life: Node  # in cycles
    repairable: Node | None  # the cycles from which a crack that is found is repaired
    misses: list[Node]  # by technique
    severity: Node  # of the load
    visible_share: float | None  # for an S-N detail, in place of `repairable`
    limit_state: LimitState | None = None  # in place of the end of the life
    age: float = 0.0
    waiting: tuple[tuple[float, "Detail"], ...] = ()  # each life between the age and the start, with its end

    @property
    def start(self) -> float:
        return max(self.age, self.last_evidence)

    @property
    def inspections(self) -> list[Finding]:
        """Of this detail. An S-N detail is taken to be the model's crack, if there is just one."""
        own = [pairing.name for pairing in of_kind(self.life.tags, Pairing) if pairing.section == "cracks"]
        cracks = own or list(self.model.scope.entries("cracks"))
        return [each for each in self.model.evidence.findings if [each.crack] == cracks]

    @property
    def last_visit(self) -> float | None:
        """The time of this detail's last inspection or repair."""
        renewals = self.model.evidence.lives.renewals_of(self.life)
        return max([*(each.time or 0.0 for each in self.inspections), *(r.time for r in renewals)], default=None)

    @property
    def last_evidence(self) -> float:
        evidence = self.model.evidence
        return max([0.0, *(each.time or 0.0 for each in evidence.findings), *(r.time for r in evidence.lives.renewals)])

    @property
    def margin(self) -> Node:
        return self.limit_state.node if self.limit_state else apply(LOG, self.life) - apply(LOG, self.cycles)

    @property
    def failure(self) -> str | None:
        return self.limit_state.name if self.limit_state else None

    @cached_property
    def _nodes(self) -> list[Node]:
        margin = self.limit_state.node if self.limit_state else self.life - self.cycles
        return [
            margin,
            self.cycles,
            self.life,
            apply(_STACK, *self.misses),
            self.model.evidence.likelihood,
            self.severity,
        ]

    @cached_property
    def space(self) -> StandardSpace:
        return space_with_evidence(self.model, self._nodes)

    @cached_property
    def program(self) -> Program:
        return Program(Margin(self._nodes, self.space), self.limit_state is None, self.start, self.visible_share)

    def remarks(self) -> Remarks:
        return Remarks().cite(*self._nodes)


def read_service_life(fields: Fields, detail: Detail) -> float:
    years = fields.number("service_life", TIME, POSITIVE, default=math.inf)
    if fields.scope.has("constants", "opened") and (slip := calendar_year_slip(years)):
        raise fields.refusal("service_life", slip)
    if years <= detail.start:
        start = "the 'age'" if detail.age > detail.last_evidence else "the last evidence"
        cure = "it counts from when the structure was new"
        raise fields.refusal("service_life", f"must be later than {start}, at t = {detail.start:g}; {cure}")
    return years


def read_techniques(fields: Fields) -> list[Technique]:
    """Those to choose from, each with its cost."""
    names = (
        fields.spec.techniques
        or tuple(fields.scope.entries("techniques"))
        or (fields.only("techniques", "techniques", ""),)
    )
    listed = Fields(fields.scope, names, (*fields.path, "techniques"))
    techniques: list[Technique] = [listed.named(index, "techniques", "technique") for index in range(len(names))]
    for technique in (technique for technique in techniques if technique.cost is None):
        raise Refusal(Mistake(("techniques", technique.name), f"needs a 'cost', for '{fields.path[-1]}'"))
    return list({technique.name: technique for technique in techniques}.values())


def read_detail(fields: Fields, model: CompiledScenario, techniques: Sequence[Technique]) -> Detail:
    detail = _before(math.inf, fields, model, techniques)
    if not fields.has("age"):
        return detail
    detail = replace(detail, age=fields.number("age", TIME, NOT_NEGATIVE))
    ends = sorted(end for end in {detail.start, *(r.time for r in model.evidence.lives.renewals)} if end > detail.age)
    return replace(detail, waiting=tuple((end, _before(end, fields, model, techniques)) for end in ends))


def _before(time: float, fields: Fields, model: CompiledScenario, techniques: Sequence[Technique]) -> Detail:
    with fields.explaining("spectrum"):
        first = _in_scope(fields, model, techniques)
        detail = _in_scope(fields.within(model.evidence.lives.scope_of(first.life, time)), model, techniques)
    if not detail.cycles.uses_time:
        raise fields.refusal("spectrum", "its cycles must depend on t; give it 'cycles_per_year'")
    if name := _limit_state(fields, first):
        detail = replace(detail, limit_state=model.evidence.lives.limit_state(name, time))
    if not (detail.margin.variables and detail.margin.uses_time):
        raise fields.refusal(None, "failure must depend on t and on a random variable, or there is nothing to plan for")
    return detail


def _limit_state(fields: Fields, detail: Detail) -> str | None:
    if fields.has("limit_state"):
        return fields.only("limit_state", "limit_states", "limit state")
    pairings, names = set(of_kind(detail.life.tags, Pairing)), list(fields.scope.entries("limit_states"))
    using = [name for name in names if pairings & fields.scope.get("limit_states", name).node.tags]
    if fields.has("miner_sum") or not names:
        return None
    if len(using) > 1:
        raise fields.refusal(
            None, f"several limit states use this detail; say which with 'limit_state': {quoted(using)}"
        )
    return using[0] if using else None


def _in_scope(fields: Fields, model: CompiledScenario, techniques: Sequence[Technique]) -> Detail:
    section, key = ("sn_curves", "curve") if fields.has("curve") else ("cracks", "crack")
    spectrum = fields.scope.get("spectra", spectrum_on(fields, section, key))
    if fields.has("curve"):
        life = miner.life(
            fields.entry("curve", "sn_curves", "curve"), spectrum, fields.node("miner_sum", NUMBER, POSITIVE, 1.0)
        )
        repairable, share = None, fields.number("repair_at", NUMBER, Domain("from 0.01 to 1", 0.01, 1), 0.75)
        sizes = [_stated_size(fields, technique) for technique in techniques]
    else:
        growing = fields.entry("crack", "cracks", "crack").under(spectrum)
        life, share, sizes = growing.life(), None, [technique.log_size(growing) for technique in techniques]
        repairable = (
            growing.cycles_to(fields.node("repair_size", LENGTH, POSITIVE)) if fields.has("repair_size") else None
        )
    misses = [technique.miss(size) for technique, size in zip(techniques, sizes, strict=True)]
    if repairable:
        misses = [apply(WHERE, apply(CONDITIONS[">="], spectrum.cycles, repairable), miss, 1.0) for miss in misses]
    severity = spectrum.cycles * miner.equivalent_range(spectrum, constant(3.0)) ** 3
    return Detail(model, list(techniques), spectrum.cycles, life, repairable, misses, severity, share)


def _stated_size(fields: Fields, technique: Technique) -> Node:
    if fields.has("size"):
        return apply(LOG, fields.node("size", LENGTH, NOT_NEGATIVE, timed=True))
    is_constant = isinstance(fields.scope.entries("techniques")[technique.name].pod, ConstantPod)
    if not is_constant and fields.spec.model != "event_tree":
        cause = f"an S-N curve knows no crack size, and the POD of '{technique.name}' needs one"
        raise fields.refusal("curve", f"{cause}; give 'size', or a POD of type constant")
    return constant(0.0)
