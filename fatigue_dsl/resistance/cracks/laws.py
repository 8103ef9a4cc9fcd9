"""Growth per cycle against the stress intensity range. Every law is one or two power laws over bands of it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from fatigue_dsl.arrays import Values, is_everywhere, power, product
from fatigue_dsl.loads.ranges import Ranges
from fatigue_dsl.resistance.domains import not_negative

# A range exactly at the threshold grows nothing, however it was rounded.
_JUST_ABOVE = 1 + 1e-13


@dataclass(frozen=True)
class Band:
    """Adds coefficient * dK^exponent to the rate where lower <= dK < upper."""

    coefficient: Values
    exponent: Values
    lower: Values
    upper: Values = math.inf


@dataclass(frozen=True)
class GrowthLaw(ABC):
    """`closure` is the share of the range for which the crack is open: the law sees closure * dK."""

    closure: Values = field(default=1.0, kw_only=True)

    @abstractmethod
    def bands(self) -> tuple[Band, ...]:
        """At most two."""

    def plain_band(self) -> Band | None:
        """The one band of a law that is a single power of every range."""
        first, *others = self.bands()
        return first if not others and is_everywhere(first.lower, 0) else None

    def rate(self, ranges: Ranges, k: Values) -> Values:
        """The expected growth per cycle when dK = k * S."""
        k = np.maximum(k * self.closure, 0.0)
        divisor = np.maximum(k, 1e-150)
        total: Values = 0.0
        with np.errstate(over="ignore"):
            for band in self.bands():
                lower = 0.0 if is_everywhere(band.lower, 0) else band.lower / divisor
                upper = math.inf if is_everywhere(band.upper, math.inf) else band.upper / divisor
                moment = ranges.moment(band.exponent, lower, upper)
                total = total + band.coefficient * product(power(k, band.exponent), moment)
        return np.maximum(total, 0.0)


def _onset(threshold: Values) -> Values:
    return np.maximum(threshold, 0.0) * _JUST_ABOVE


@dataclass(frozen=True)
class Paris(GrowthLaw):
    """C dK^m above the threshold."""

    C: Values
    m: Values
    threshold: Values = 0.0

    def bands(self) -> tuple[Band, ...]:
        return (Band(not_negative(self.C), self.m, _onset(self.threshold)),)


@dataclass(frozen=True)
class Bilinear(GrowthLaw):
    """C1 dK^m1 from the threshold to the knee, C2 dK^m2 above. The knee is where they meet."""

    C1: Values
    m1: Values
    C2: Values
    m2: Values
    threshold: Values = 0.0

    def bands(self) -> tuple[Band, ...]:
        first, second, onset = not_negative(self.C1), not_negative(self.C2), _onset(self.threshold)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            ratio = np.where(first == second, 1.0, np.divide(second, first))
            knee = np.power(ratio, np.divide(1.0, np.subtract(self.m1, self.m2)))
        knee = np.maximum(knee, onset)
        return Band(first, self.m1, onset, knee), Band(second, self.m2, knee)


@dataclass(frozen=True)
class ThresholdSubtracted(GrowthLaw):
    """C (dK^m - threshold^m) above the threshold."""

    C: Values
    m: Values
    threshold: Values

    def bands(self) -> tuple[Band, ...]:
        coefficient, onset = not_negative(self.C), _onset(self.threshold)
        if is_everywhere(onset, 0):
            return (Band(coefficient, self.m, onset),)
        return Band(coefficient, self.m, onset), Band(-coefficient * power(onset, self.m), 0.0, onset)
