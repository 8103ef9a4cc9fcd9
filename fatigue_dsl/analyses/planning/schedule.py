"""`inspection_schedule`: the number and dates of inspections with the least expected cost."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fatigue_dsl.analyses.conditioning import weigh_evidence
from fatigue_dsl.analyses.draws import Sampling
from fatigue_dsl.analyses.plan import Plan, Setting
from fatigue_dsl.analyses.planning.calendar import USUAL_SLOTS, Calendar, read_calendar
from fatigue_dsl.analyses.planning.density import covering
from fatigue_dsl.analyses.planning.detail import Detail, read_detail, read_techniques
from fatigue_dsl.analyses.planning.event_tree import EventTree
from fatigue_dsl.analyses.planning.outcome import CostModel, Costs, Outcome
from fatigue_dsl.analyses.planning.search import Inspections, Score, Search
from fatigue_dsl.analyses.planning.until_start import UntilStart
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.analyses.targets import CitedTarget, read_target
from fatigue_dsl.compiler.domains import NOT_NEGATIVE, Domain
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.graph import at_time
from fatigue_dsl.language.mistakes import quoted
from fatigue_dsl.language.units import TIME
from fatigue_dsl.results.inspections import InspectionScheduleResult, PlanCost
from fatigue_dsl.solvers.run import Run

_QUICK_SAMPLES = 8192
_ROUGH_BETA, _ROUGH_COST = 0.04, 0.03
_MARGIN = 1.0  # standard errors of beta that a plan keeps in hand, since the search favours lucky noise


def prepare(fields: Fields, setting: Setting) -> Plan:
    detail = read_detail(fields, setting.model, read_techniques(fields))
    calendar = read_calendar(fields, detail)
    if fields.spec.model == "event_tree":
        counts = [fields.at_medians(at_time(detail.cycles, time)) / time for time in (calendar.end / 7, calendar.end)]
        if setting.model.evidence or not math.isclose(*counts, rel_tol=1e-9):
            raise fields.refusal("model", "the event tree knows only ages; with evidence or growth, use life_cycle")
    times = fields.numbers("times", TIME) if fields.has("times") else None
    if times is not None and any(a >= b for a, b in pairwise([calendar.start, *times, calendar.end])):
        raise fields.refusal("times", f"must rise, and lie after t = {calendar.start:g} and before {calendar.end:g}")
    costs = Costs(
        [technique.cost or 0.0 for technique in detail.techniques],
        fields.number("repair_cost", domain=NOT_NEGATIVE),
        fields.number("failure_cost", domain=NOT_NEGATIVE),
        fields.number("discount_rate", domain=Domain("from 0 to 1 (2% is 0.02)", 0, 1), default=0.0),
    )
    sampling = Sampling.read(fields, 2 * 10**6, 2**16)
    return _Scheduler(detail, fields.spec.model, calendar, costs, read_target(fields), times, sampling)


@dataclass(frozen=True)
class _Scheduler:
    detail: Detail
    model: str
    calendar: Calendar
    costs: Costs
    cited: CitedTarget | None
    times: list[float] | None
    sampling: Sampling

    def _score(self, outcome: Outcome, margin: float = _MARGIN) -> Score:
        shortfall = self.cited.target.beta - outcome.beta + margin * outcome.beta_std if self.cited else 0.0
        return min(max(shortfall, 0.0), 1e3), outcome.cost

    def _models(self, run: Run, remarks: Remarks) -> tuple[CostModel, CostModel, dict[str, Any]]:
        """A quick one for the search, the full one, and what the result says of them."""
        detail, calendar = self.detail, self.calendar
        if self.model == "event_tree":
            tree = EventTree.for_detail(detail, self.costs, calendar.end, remarks)
            remarks.note("The event tree averages beta and ignores the POD. It is no sound measure of risk.")
            return tree, tree, {}
        from fatigue_dsl.analyses.planning.life_cycle import LifeCycle, tabulate

        steps = math.ceil(calendar.end / calendar.step - 1e-9)
        grid = np.linspace(0, calendar.end, steps * max(USUAL_SLOTS // 2 // steps, 1) + 1)
        table, support = tabulate(detail, covering(detail, calendar.end, run), grid, self.sampling, run)
        about = {
            "samples": self.sampling.samples,
            "seed": run.seed,
            "evidence": weigh_evidence(detail.model.evidence, support, remarks),
        }
        period = self.cited.target.reference_period if self.cited else None
        quick, full = (
            LifeCycle.of(t, grid, self.costs, calendar.start, period) for t in (table.thinned(_QUICK_SAMPLES), table)
        )
        return quick, full, about

    def _search(self, model: CostModel, run: Run, margin: float) -> Search:
        def scoring(plan: Inspections) -> Score:
            run.progress(0, 0)
            return self._score(model(self.calendar.dates(plan), [technique for _, technique in plan]), margin)

        return Search(self.calendar.slots, len(self.detail.techniques), scoring)

    def _best_technique(self, model: CostModel, dates: list[float]) -> list[int]:
        plans = ([technique] * len(dates) for technique in range(len(self.detail.techniques)))
        return min(plans, key=lambda techniques: self._score(model(dates, techniques)))

    def _costed(self, model: CostModel, dates: list[float], techniques: list[int]) -> PlanCost:
        outcome = model(dates, techniques)
        return PlanCost(
            times=dates,
            techniques=[self.detail.techniques[index].name for index in techniques],
            **{key: getattr(outcome, key) for key in ("cost", "inspection_cost", "repair_cost", "failure_cost", "cov")},
            expected_repairs=outcome.repairs,
            pf=outcome.pf or None,
            beta=outcome.beta if outcome.pf else None,
            feasible=not self._score(outcome, 0.0)[0] and self.calendar.allows(dates),
        )

    def __call__(self, run: Run) -> InspectionScheduleResult:
        run, calendar = run.seeded(self.sampling.seed), self.calendar
        remarks = self.detail.remarks().cite(*([self.cited.source] if self.cited else []))
        quick, full, about = self._models(run, remarks)
        if self.times is None:
            rough, fine = self._search(quick, run, 0.0), self._search(full, run, _MARGIN)
            plan = fine.best_of(rough.candidates())
            dates, techniques, tried = calendar.dates(plan), [t for _, t in plan], len({*rough.scores, *fine.scores})
        else:
            dates, techniques, tried = self.times, self._best_technique(full, self.times), 1
        chosen = self._costed(full, dates, techniques)
        if not chosen.feasible:
            given = "This plan misses the target or the bounds on the interval."
            remarks.note(given if self.times is not None else "No plan keeps the target. This is the nearest.")
        if calendar.is_overdue:
            since = f"The last inspection was {calendar.waited:g} years before the plan starts"
            remarks.note(f"{since}, so 'max_interval' asks for the next at once; the earliest date counts as in time.")
        if self.detail.last_visit is None and calendar.start and math.isfinite(calendar.greatest_gap):
            cause = "The evidence holds no inspection of this detail"
            remarks.note(f"{cause}, so 'max_interval' counts from t = {calendar.start:g}, where the plan starts.")
        outcome = full(dates, techniques)
        is_close = self.cited and abs(outcome.beta - self.cited.target.beta) < 3 * outcome.beta_std
        if (is_close and outcome.beta_std > _ROUGH_BETA) or (
            chosen.cov or 0
        ) * chosen.failure_cost > _ROUGH_COST * chosen.cost:
            remarks.doubt(f"The failure probability rests on few samples (cov {chosen.cov:.0%}); use more 'samples'.")
        if loose := sorted(set(self.detail.margin.variables) - set(self.detail.life.variables)):
            cure = "a variable of the load belongs in the spectrum's 'factor'"
            remarks.note(f"Each repair draws {quoted(loose, 'and')} afresh; {cure}.")
        target = self.cited.target if self.cited else None
        biennial = np.arange(calendar.start + 2, calendar.end - 1e-9, 2.0).tolist()
        return InspectionScheduleResult(
            **dict(chosen),
            **about,
            limit_state=self.detail.failure,
            start=calendar.start,
            missed_before_start=UntilStart(self.detail, target, self.sampling).first_miss(run, remarks),
            model=self.model,
            service_life=calendar.end,
            target=target,
            every_two_years=self._costed(full, biennial, self._best_technique(full, biennial)),
            no_inspection=self._costed(full, [], []),
            plans_tried=tried,
            **remarks.fields(),
        )
