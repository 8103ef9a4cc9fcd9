"""Bridges and trucks in the units in which people speak of them."""

from fatigue_dsl.output.numbers import figure

_EVERYDAY = {"mm": ("m", 1e3), "in": ("ft", 12.0), "N": ("kN", 1e3)}


def everyday_unit(unit: str) -> str:
    return _EVERYDAY.get(unit, (unit, 1.0))[0]


def everyday(value: float, unit: str) -> str:
    return figure(round(value / _EVERYDAY.get(unit, (unit, 1.0))[1], 3))


def with_everyday_unit(value: float, unit: str) -> str:
    return f"{everyday(value, unit)} {everyday_unit(unit)}"


def bar(share: float) -> str:
    return "#" * round(20 * share)
