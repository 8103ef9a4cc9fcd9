"""`life`: the years until a reliability target is reached."""

import contextlib
import math
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_dsl.analyses import damage_life
from fatigue_dsl.analyses.crossing import Search
from fatigue_dsl.analyses.estimate_remarks import remark_on
from fatigue_dsl.analyses.in_service import LifePlan, from_age
from fatigue_dsl.analyses.influence import influence
from fatigue_dsl.analyses.plan import Plan, Setting, with_prior
from fatigue_dsl.analyses.question import SOUND, Question
from fatigue_dsl.analyses.question_fields import read_question
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.analyses.targets import verdict
from fatigue_dsl.analyses.validity import outside_validity
from fatigue_dsl.compiler.domains import NOT_NEGATIVE, Domain
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.model import CompiledScenario
from fatigue_dsl.compiler.tags import PeriodEnd, of_kind
from fatigue_dsl.errors import AnalysisError
from fatigue_dsl.language.units import NUMBER, TIME
from fatigue_dsl.results.analyses import LifeResult
from fatigue_dsl.solvers.estimate import Z95, Estimate
from fatigue_dsl.solvers.run import Run

_SHORTEST = 1e-6
_FIRST_GUESS = 50.0
_SCAN_STEP = math.log(1.25)
_EARLIER_TIMES = 32
_NEAR_TARGET, _FINEST_STEP = 0.3, 0.01  # in beta, and in the logarithm of time


def prepare(fields: Fields, setting: Setting) -> Plan:
    age = fields.number("age", TIME, NOT_NEGATIVE) if fields.has("age") else None
    if fields.has("damage"):
        renewals = setting.model.evidence.lives.renewals_of(fields.term("damage", NUMBER).node)
        return from_age(renewals, age, partial(damage_life.prepare, fields, setting))
    question = read_question(fields, setting)
    if not question.limit_state.node.uses_time:
        cure = "give its spectrum 'cycles_per_year', or use t in 'cycles'"
        raise fields.refusal(
            None, f"a life needs a limit state that depends on t, and '{question.name}' does not; {cure}"
        )
    horizon = fields.number("horizon", TIME, Domain("from 0.01 to 1e12", 0.01, 1e12), 1e3 if question.period else 1e6)

    def plan_for(model: CompiledScenario) -> Plan:
        def before(end: float) -> LifePlan:
            return partial(_run, replace(question, model=model, before=end), horizon, age)

        return from_age(model.evidence.lives.renewals_of(question.limit_state.node), age, before)

    return with_prior(setting.model, plan_for)


def _search(question: Question, run: Run, period: float | None) -> Search:
    def estimate_at(log_years: float) -> Estimate:
        times = [math.exp(log_years)]
        if times[0] <= question.all_renewed_at:
            return replace(SOUND, periods={period or 1.0: SOUND})
        return question.ask_of_latest(times, run, period).estimates[0]

    assert question.target is not None
    return Search(estimate_at, question.target, period)


def _since_new(question: Question, horizon: float, run: Run) -> Search:
    search = _search(question, run, None)
    guesses = [min(guess, horizon) for guess in (_FIRST_GUESS, 100 * _FIRST_GUESS, _FIRST_GUESS / 100)]
    for guess in guesses:
        try:
            search.probe(math.log(guess))
            break
        except AnalysisError:
            if guess is guesses[-1]:
                raise
    search.widen(math.log(_SHORTEST), math.log(horizon), falling=True)
    end = math.exp(search.bracket[1].x if search.bracket else search.probes[-1].x)
    samples = run.rng("trend").standard_normal((question.problem.dimension, 256))
    if not question.problem.hold(samples).never_rises(_SHORTEST, end):
        # Beta may dip and recover, and the life ends at the first dip.
        earlier = sorted(
            {*np.linspace(0, end, _EARLIER_TIMES)[1:], *np.geomspace(min(end, 1) / 2, end, _EARLIER_TIMES)}
        )
        earlier = [time for time in earlier if time > question.all_renewed_at]
        for time, estimate in zip(earlier, question.ask_of_latest(earlier, run).estimates, strict=True):
            with contextlib.suppress(AnalysisError):
                search.probe(math.log(time), estimate)
        if not search.probes[0].meets:
            search.probes = search.probes[:1]
            search.widen(math.log(_SHORTEST), math.log(horizon), falling=True)
    return search


def _by_period(question: Question, start: float, horizon: float, run: Run) -> Search:
    """The yearly risk rises and then falls, so it is followed in short steps from where it could first matter."""
    search = _search(question, run, question.period)
    x, last = start - _SCAN_STEP, math.log(horizon)
    # Where the load eases, the risk peaks at the very end of the period before.
    ends = [math.log(end.time) for end in of_kind(question.limit_state.node.tags, PeriodEnd)]
    while search.probe(x).meets:
        _look_into_dip(search)
        if search.bracket or x >= last:
            break
        x = min(x + _SCAN_STEP, last, *(end for end in ends if end > x))
    return search


def _look_into_dip(search: Search) -> None:
    """If beta has just turned upwards close to the target, it may have crossed it between two steps."""
    if len(search.probes) < 3:
        return
    early, lowest, late = search.probes[-3:]
    if not lowest.gap < min(early.gap, late.gap, _NEAR_TARGET):
        return
    while lowest.meets and late.x - early.x > _FINEST_STEP:
        new = search.probe((lowest.x + max(early, late, key=lambda end: abs(end.x - lowest.x)).x) / 2)
        ordered = sorted([early, lowest, late, new], key=lambda probe: probe.x)
        middle = 1 if ordered[1].gap <= ordered[2].gap else 2
        early, lowest, late = ordered[middle - 1 : middle + 2]


def _least_beta(search: Search, question: Question, remarks: Remarks) -> float | None:
    assert question.target is not None
    if search.period != question.period:
        return None
    # The yearly risk may have peaked before it could matter, which is where the search began.
    while (lowest := min(search.probes, key=lambda probe: probe.gap)) is search.probes[0] and search.period:
        if math.isinf(lowest.gap) or lowest.x - _SCAN_STEP < math.log(search.period):
            break
        try:
            search.probe(lowest.x - _SCAN_STEP)
        except AnalysisError:
            break
    if lowest.gap < Z95 * lowest.std:
        remarks.doubt(f"Near t = {math.exp(lowest.x):.3g}, beta is within its sampling error of the target.")
    return question.target.beta + lowest.gap if math.isfinite(lowest.gap) else None


def _run(question: Question, horizon: float, age: float | None, run: Run) -> LifeResult:
    question = question.afresh()
    remarks = question.remarks()
    if 0 < question.renewed_at <= (math.inf if age is None else age) and question.target:
        (old,) = question.ask([question.renewed_at], run, question.period).estimates
        if verdict(old.over(question.period), question.target) == "misses":
            remarks.note(f"The old detail misses the target before it is renewed at t = {question.renewed_at:g}.")
    search = _since_new(question, horizon, run)
    if question.period and search.bracket and math.exp(search.bracket[1].x) > question.period:
        search = _by_period(question, search.bracket[0].x, horizon, run)
    if search.bracket is None:
        lasts = search.probes[0].meets
        end = search.probes[-1 if lasts else 0]
        remark_on(question, end.estimate, math.exp(end.x), remarks)
        remarks.note(
            f"The target is still met after {horizon:,.0f} years." if lasts else "The target is missed from the start."
        )
        return LifeResult(
            years=None if lasts else 0.0,
            at_least=horizon if lasts else None,
            least_beta=_least_beta(search, question, remarks) if lasts else None,
            **question.common_fields([end.estimate], run, remarks),
            **remarks.fields(),
        )
    crossing = search.refine()
    years, estimate = math.exp(crossing.x), crossing.nearest.estimate
    remark_on(question, estimate, math.exp(crossing.nearest.x), remarks)
    if any(probe.estimate.recovers for probe in search.probes):
        remark_on(question, Estimate(pf=None, recovers=True), years, remarks)
    if crossing.jumps:
        remarks.note("Beta jumps past the target at this time.")
    if question.period and years < question.period:
        remarks.note(f"The life is shorter than the target's reference period of {question.period:g} years.")
    return LifeResult(
        years=years,
        interval=crossing.interval and (math.exp(crossing.interval[0]), math.exp(crossing.interval[1])),
        importance=influence(question, estimate).importance,
        outside_validity=outside_validity(question, years, estimate, remarks),
        **question.common_fields([estimate], run, remarks),
        **remarks.fields(),
    )
