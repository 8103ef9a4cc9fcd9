"""A local stress, strain or energy, read from a table of analyses."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from fatigue_dsl.arrays import Floats, Mask, Values


@dataclass(frozen=True, eq=False)
class LocalTable:
    """A local stress or energy on a grid of one or two inputs: linear between points, and held beyond the ends."""

    axes: tuple[Floats, ...]
    values: Floats

    @classmethod
    def of(cls, axes: Sequence[ArrayLike], values: ArrayLike) -> "LocalTable":
        """values[i, j] belongs to axes[0][i] and axes[1][j]."""
        points, grid = tuple(np.asarray(axis, dtype=float) for axis in axes), np.asarray(values, dtype=float)
        shape = tuple(axis.size for axis in points)
        if grid.shape != shape or not grid.size:
            raise ValueError(
                f"the table has shape {grid.shape} but its axes make {shape}; give one value at each point"
            )
        if not all(np.isfinite(numbers).all() for numbers in (*points, grid)):
            raise ValueError("the table has a blank or infinite entry; give a number at each point")
        if any((np.diff(axis) <= 0).any() for axis in points):
            raise ValueError("the points along each axis of the table must rise; sort them and give each once")
        return cls(points, grid)

    def __call__(self, *inputs: Values) -> Values:
        neighbours = []
        for axis, value in zip(self.axes, inputs, strict=True):
            position = np.where(np.isnan(value), np.nan, np.interp(value, axis, np.arange(len(axis))))
            below = np.nan_to_num(position).astype(np.intp)
            neighbours.append(
                [(below, 1 - (position - below)), (np.minimum(below + 1, len(axis) - 1), position - below)]
            )
        total: Values = 0.0
        for corner in product(*neighbours):
            term = self.values[tuple(index for index, _ in corner)]
            for _, weight in corner:
                term = term * weight
            total = total + term
        return total

    def outside(self, *inputs: Values) -> Mask:
        """Where an input lies beyond its axis, so that the value was held."""
        beyond = np.zeros((), dtype=bool)
        for axis, value in zip(self.axes, inputs, strict=True):
            beyond = beyond | (value < axis[0]) | (value > axis[-1])
        return beyond

    def understates(self, *inputs: Values) -> Mask:
        """Where the value was held at an end towards which the table rises."""
        rising, held = np.zeros((), dtype=bool), self(*inputs)
        for index, (axis, value) in enumerate(zip(self.axes, inputs, strict=True)):
            inner = np.where(value > axis[-1], axis[-2:][0], np.where(value < axis[0], axis[:2][-1], value))
            rising = rising | (held > self(*inputs[:index], inner, *inputs[index + 1 :]))
        return rising
