"""When a point (Lr, Kr) means fracture, and the toughness that Kr is measured against."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from fatigue_dsl.arrays import Floats, Values, power


class Diagram(ABC):
    @abstractmethod
    def load_ratio(self, reference_stress: Values) -> Values:
        """Lr"""

    @abstractmethod
    def margin(self, lr: Values, kr: Values) -> Values:
        """Positive inside the diagram."""

    @property
    @abstractmethod
    def extent(self) -> tuple[Values, Values]:
        """The largest safe Lr and Kr."""

    @abstractmethod
    def boundary(self, points: int = 101) -> tuple[Floats, Floats]:
        """Lr and Kr along the failure line, for a plot; the points are on the last axis."""


@dataclass(frozen=True)
class ToughnessOnly(Diagram):
    """Fracture when K reaches the toughness. There is no collapse, so Lr and the plasticity correction are zero."""

    def load_ratio(self, reference_stress: Values) -> Values:
        return 0.0 * reference_stress

    def margin(self, lr: Values, kr: Values) -> Values:
        return 1 - kr

    @property
    def extent(self) -> tuple[Values, Values]:
        return 1.0, 1.0

    def boundary(self, points: int = 101) -> tuple[Floats, Floats]:
        return np.linspace(0, 1, points), np.ones(points)


@dataclass(frozen=True)
class _WithCollapse(Diagram):
    yield_stress: Values

    def load_ratio(self, reference_stress: Values) -> Values:
        return reference_stress / np.maximum(self.yield_stress, 1e-100)


@dataclass(frozen=True)
class Level2A(_WithCollapse):
    """The margin is the lesser of the distances to the curve, in Kr, and to the cut-off, in Lr."""

    tensile_strength: Values

    @staticmethod
    def curve(lr: Values) -> Values:
        square = lr * lr
        return (1 - 0.14 * square) * (0.3 + 0.7 * np.exp(-0.65 * power(np.minimum(square, 9.0), 3)))

    def margin(self, lr: Values, kr: Values) -> Values:
        return np.minimum(self.curve(lr) - kr, self.extent[0] - lr)

    @property
    def extent(self) -> tuple[Values, Values]:
        return self.load_ratio((self.yield_stress + self.tensile_strength) / 2), 1.0

    def boundary(self, points: int = 101) -> tuple[Floats, Floats]:
        lr = np.multiply.outer(self.extent[0], np.append(np.linspace(0, 1, points - 1), 1.0))
        return lr, self.curve(lr) * (np.arange(points) < points - 1)


@dataclass(frozen=True)
class Circular(_WithCollapse):
    """The margin is radius^2 - Kr^2 - Lr^2."""

    radius: Values = 1.0

    def margin(self, lr: Values, kr: Values) -> Values:
        return self.extent[0] ** 2 - kr * kr - lr * lr

    @property
    def extent(self) -> tuple[Values, Values]:
        radius = np.maximum(self.radius, 0.0)
        return radius, radius

    def boundary(self, points: int = 101) -> tuple[Floats, Floats]:
        angle = np.linspace(0, np.pi / 2, points)
        return np.multiply.outer(self.radius, np.sin(angle)), np.multiply.outer(self.radius, np.cos(angle))


def full_correction(chi: Values) -> Values:
    """rho_1, the plasticity correction up to Lr = 0.8, for chi = Ks Lr / Kp."""
    held = np.clip(chi, 0.0, 5.2)
    return np.where(chi > 5.2, 0.25, 0.1 * held**0.714 - 0.007 * held * held + 3e-5 * power(held, 5))[()]


def correction_share(lr: Values) -> Values:
    """rho / rho_1"""
    share: Values = np.minimum(np.maximum(4.2 - 4 * lr, 0.0), 1.0)
    return share
