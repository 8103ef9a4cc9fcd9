"""A passage worked out step by step, to check the closed form against."""

import numpy as np

from fatigue_dsl.loads.traffic.fleet import as_fleet


def passage_history(vehicle, line, samples=400):
    """Positions of the front axle and the effect there; both sides of every kink and jump are added."""
    behind = np.cumsum(as_fleet(vehicle).behind)
    kinks = np.add.outer(line.breaks, behind).ravel()
    hair = 1e-9 * line.length
    front = np.unique(np.concatenate([np.linspace(line.start, kinks[-1], samples), kinks - hair, kinks + hair]))
    return front, line(np.subtract.outer(front, behind)) @ np.asarray(vehicle.axle_loads)
