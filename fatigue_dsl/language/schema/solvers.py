"""The choice of a solver, and the options of the built-in ones.

Options are validated once their expressions have been worked out, so a solver sees plain numbers.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Union

from pydantic import Field

from fatigue_dsl.language.mistakes import Mistake
from fatigue_dsl.language.schema.base import Spec
from fatigue_dsl.language.schema.forms import by_tag, read_by
from fatigue_dsl.language.schema.rejections import rejection

Samples = Annotated[int, Field(ge=10, le=10**13)]
TargetCov = Annotated[float, Field(gt=0, lt=1)]
Seed = Annotated[int, Field(ge=0, lt=2**53)]
Engine = Literal["fdsl", "openturns"]


class SolverOptions(Spec):
    """Base class of every solver's options."""

    method: str
    """The name of the solver."""

    @classmethod
    def unknown_key(cls, key: str) -> str:
        others = [name for name, options in BUILT_IN_OPTIONS.items() if key in options.model_fields]
        if others:
            return f"this method would ignore '{key}'; remove it, or use {' or '.join(others)}"
        return super().unknown_key(key)


class SeededOptions(SolverOptions):
    seed: Seed | None = None
    """Seed of the random numbers. Default: a fixed one. `--seed` replaces it."""


class AutoOptions(SeededOptions):
    """Chooses a sampling method, cross-checks it, and reports what it did. The default."""

    method: Literal["auto"]
    """The name of the solver."""
    target_cov: TargetCov = 0.02
    """Coefficient of variation of Pf to reach."""
    samples: Annotated[int, Field(ge=1000, le=10**13)] = 50_000_000
    """The budget: the most evaluations of the limit state, all stages together."""


class FormOptions(SolverOptions):
    """First-order reliability method, with a cheap check of its own answer."""

    method: Literal["form"]
    """The name of the solver."""
    engine: Engine = "fdsl"
    """`openturns` finds the design point with OpenTURNS' FORM, as a cross-check."""


class SormOptions(SolverOptions):
    """Second-order reliability method (OpenTURNS), at a checked design point."""

    method: Literal["sorm"]
    """The name of the solver."""
    formula: Literal["hohenbichler", "breitung", "tvedt"] = "hohenbichler"
    """The correction for curvature."""


class SamplingOptions(SeededOptions):
    samples: Samples | None = None
    """Number of samples; with `target_cov`, the most to draw. Default: up to 1e7."""
    target_cov: TargetCov | None = None
    """Stop at this coefficient of variation of Pf. Default: 0.02, unless `samples` is given."""
    engine: Engine = "fdsl"
    """`openturns` runs OpenTURNS' own, slower sampler, as a cross-check."""


class MonteCarloOptions(SamplingOptions):
    """Plain sampling. It assumes nothing, and needs about 2500/Pf samples for a cov of 2%."""

    method: Literal["monte_carlo"]
    """The name of the solver."""
    points: Literal["random", "latin_hypercube", "sobol"] = "random"
    """How the points are spread. The last two come in independent sets, whose scatter gives the interval."""

    def rules(self) -> list[Mistake]:
        if self.engine == "openturns" and self.points != "random":
            return [Mistake(("points",), "the openturns engine would ignore 'points'; remove one of them")]
        return []


class ImportanceSamplingOptions(SamplingOptions):
    """Sampling around every design point found."""

    method: Literal["importance_sampling"]
    """The name of the solver."""


class SubsetOptions(SeededOptions):
    """Subset simulation (OpenTURNS), in independent runs whose scatter gives the interval."""

    method: Literal["subset"]
    """The name of the solver."""
    samples: Annotated[int, Field(ge=1000, le=10**9)] | None = None
    """Samples per level, all runs together; with `target_cov`, the most. Default: 1e5, or up to 1e7."""
    target_cov: TargetCov | None = None
    """Add runs until Pf has this coefficient of variation."""


BUILT_IN_OPTIONS: dict[str, type[SolverOptions]] = by_tag(
    "method", (AutoOptions, FormOptions, SormOptions, MonteCarloOptions, ImportanceSamplingOptions, SubsetOptions)
)


class PlugInOptions(Spec, extra="allow"):
    """A solver that another package adds, with the options that it defines."""

    method: str = Field(json_schema_extra={"not": {"enum": list(BUILT_IN_OPTIONS)}})
    """The name under which the solver is registered."""


@dataclass(frozen=True)
class SolverChoice:
    method: str = "auto"
    options: tuple[tuple[str, Any], ...] = ()


def _read_solver(data: Any) -> SolverChoice:
    if isinstance(data, str):
        return SolverChoice(data)
    if isinstance(data, dict) and isinstance(method := data.get("method", "auto"), str):
        return SolverChoice(method, tuple((key, value) for key, value in data.items() if key != "method"))
    raise rejection(Mistake((), "expected a name such as form, or {method: monte_carlo, samples: 1e6}"))


_SOLVER_NAME = Annotated[str, Field(examples=list(BUILT_IN_OPTIONS))]
AnySolver = Annotated[
    SolverChoice, read_by(_read_solver, Union[_SOLVER_NAME, *BUILT_IN_OPTIONS.values(), PlugInOptions])
]
