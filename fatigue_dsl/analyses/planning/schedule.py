"""`inspection_schedule`: the number and dates of inspections with the least expected cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise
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

_QUICK_SAMPLES, _USUAL_SAMPLES = 8192, 2**16
_CHECKS = 3
_FEW_SAMPLES = "The failure probability rests on few samples; use more 'samples'."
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
    sampling = Sampling.read(fields, 2 * 10**6, _USUAL_SAMPLES)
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

    def _models(self, run: Run, remarks: Remarks) -> Iterator[tuple[CostModel, dict[str, Any]]]:
        """A quick one for the search, the full one, and then ones with ever more samples; with what is told of each."""
        detail, calendar = self.detail, self.calendar
        if self.model == "event_tree":
            tree = EventTree.for_detail(detail, self.costs, calendar.end, remarks)
            remarks.note("The event tree averages beta and ignores the POD. It is no sound measure of risk.")
            yield from [(tree, {})] * 2
            return
        from fatigue_dsl.analyses.planning.life_cycle import LifeCycle, Tabulated, tabulate

        steps = math.ceil(calendar.end / calendar.step - 1e-9)
        grid = np.linspace(0, calendar.end, steps * max(USUAL_SLOTS // 2 // steps, 1) + 1)
        density = covering(detail, calendar.end, run)
        table, support = tabulate(detail, density, grid, self.sampling, run, "schedule")
        about = {"seed": run.seed, "evidence": weigh_evidence(detail.model.evidence, support, remarks)}
        period = self.cited.target.reference_period if self.cited else None

        def model(table: Tabulated) -> tuple[CostModel, dict[str, Any]]:
            costed = LifeCycle.of(table, grid, self.costs, calendar.start, period, bool(detail.model.evidence.findings))
            return costed, about | {"samples": len(table.lives)}

        yield model(table.thinned(_QUICK_SAMPLES))
        yield model(table)
        fresh = replace(self.sampling, samples=min(self.sampling.samples, _USUAL_SAMPLES))
        for check in range(_CHECKS):
            table = Tabulated.joined([table, tabulate(detail, density, grid, fresh, run, f"check {check}")[0]])
            yield model(table)

    def _searched(self, run: Run, remarks: Remarks) -> tuple[list[float], list[int], CostModel, dict[str, Any]]:
        """A search finds the plan whose failures the samples happen to lack, so fresh ones must bear it out."""
        models = self._models(run, remarks)
        (quick, _), (full, about) = next(models), next(models)
        rough, calendar = self._search(quick, run, 0.0), self.calendar
        candidates, tried = rough.candidates(), set(rough.scores)
        while True:
            fine = self._search(full, run, _MARGIN)
            plan = fine.best_of(candidates)
            dates, techniques = calendar.dates(plan), [technique for _, technique in plan]
            tried |= set(fine.scores)
            if not self.cited or self.model == "event_tree" or not self._keeps_target(full(dates, techniques)):
                break
            if (wider := next(models, None)) is None:
                remarks.doubt("Fresh samples keep finding failures that the search did not see; use more 'samples'.")
                break
            if self._keeps_target(checked := wider[0](dates, techniques)):
                self._doubt_if_close(checked, remarks)
                break
            full, about = wider
        return dates, techniques, full, about | {"plans_tried": len(tried)}

    def _given(self, run: Run, remarks: Remarks) -> tuple[list[float], list[int], CostModel, dict[str, Any]]:
        assert self.times is not None
        _, (full, about) = islice(self._models(run, remarks), 2)
        return self.times, self._best_technique(full, self.times), full, about | {"plans_tried": 1}

    def _keeps_target(self, outcome: Outcome) -> bool:
        return not self._score(outcome, 0.0)[0]

    def _doubt_if_close(self, outcome: Outcome, remarks: Remarks) -> None:
        is_close = self.cited and abs(outcome.beta - self.cited.target.beta) < 3 * outcome.beta_std
        if is_close and outcome.beta_std > _ROUGH_BETA:
            remarks.doubt(_FEW_SAMPLES)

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
            feasible=self._keeps_target(outcome) and self.calendar.allows(dates),
        )

    def __call__(self, run: Run) -> InspectionScheduleResult:
        run, calendar = run.seeded(self.sampling.seed), self.calendar
        remarks = self.detail.remarks().cite(*([self.cited.source] if self.cited else []))
        dates, techniques, full, about = (self._searched if self.times is None else self._given)(run, remarks)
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
        self._doubt_if_close(full(dates, techniques), remarks)
        if (chosen.cov or 0) * chosen.failure_cost > _ROUGH_COST * chosen.cost:
            remarks.doubt(_FEW_SAMPLES)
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
            **remarks.fields(),
        )
