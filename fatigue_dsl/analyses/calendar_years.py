"""A calendar year in an analysis would pass for centuries of service."""

from functools import partial

from fatigue_dsl.analyses.plan import Plan
from fatigue_dsl.analyses.times import read_years
from fatigue_dsl.compiler.fields import Fields, calendar_year_slip
from fatigue_dsl.results.document import AnyResult
from fatigue_dsl.solvers.run import Run


def doubting_calendar_years(fields: Fields, plan: Plan) -> Plan:
    """Not refused, since a study may well ask about 2,000 years."""
    years = {key: read_years(fields, key) for key in ("time", "age", "service_life") if fields.has(key)}
    slips = {key: [calendar_year_slip(year) for year in values] for key, values in years.items()}
    doubts = [f"'{key}': {found[0]}." for key, found in slips.items() if all(found)]
    return partial(_doubted, plan, doubts) if doubts else plan


def _doubted(plan: Plan, doubts: list[str], run: Run) -> AnyResult:
    result = plan(run)
    return result.model_copy(update={"status": "doubtful", "warnings": [*doubts, *result.warnings]})
