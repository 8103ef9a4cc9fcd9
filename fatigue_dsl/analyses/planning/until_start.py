"""The years between now and a plan that starts later, such as after a repair that is still to come."""

from dataclasses import dataclass

import numpy as np

from fatigue_dsl.analyses.draws import Sampling
from fatigue_dsl.analyses.planning.density import covering
from fatigue_dsl.analyses.planning.detail import Detail
from fatigue_dsl.analyses.planning.population import Population
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.results.analyses import Target
from fatigue_dsl.solvers.run import Run


@dataclass(frozen=True)
class UntilStart:
    detail: Detail
    target: Target | None
    sampling: Sampling

    def first_miss(self, run: Run, remarks: Remarks) -> float | None:
        """The year from which the detail that is then in service misses the target."""
        if not self.detail.waiting:
            return None
        since = age = self.detail.age
        starts = f"The plan starts at t = {self.detail.start:g}, with the last evidence"
        if self.target is None:
            remarks.note(f"{starts}, and does not cover the years from t = {age:g} until then.")
            return None
        for end, earlier in self.detail.waiting:
            population = Population.drawn(earlier, covering(earlier, end, run), self.sampling, run, f"until {end:g}")
            if (missed := population.last_date(self.target, since, end)) is not None:
                cure = "act sooner, or restrict the load"
                remarks.doubt(f"{starts}. The detail in service misses the target from t = {missed:g}; {cure}.")
                return missed
            period = self.target.reference_period
            risk, cov = float(population.risk(np.array([end]), period)[0]), population.cov(end, period)
            if risk and risk * (1 + 3 * cov) > self.target.pf:
                remarks.doubt(f"{starts}. Whether the target holds until then is unclear; use more 'samples'.")
                return None
            since = end
        remarks.note(f"{starts}. From t = {age:g} until then the target holds without an inspection.")
        return None
