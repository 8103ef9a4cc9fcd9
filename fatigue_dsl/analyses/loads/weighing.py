"""`screening` and `weighing_accuracy`: how good the data of a weigh-in-motion scale are."""

import math

import numpy as np

from fatigue_dsl.analyses.plan import Plan, Setting, finished
from fatigue_dsl.analyses.remarks import Remarks
from fatigue_dsl.arrays import Floats
from fatigue_dsl.compiler.data.columns import Role, expanded, read_values
from fatigue_dsl.compiler.data.files import named_file
from fatigue_dsl.compiler.domains import POSITIVE
from fatigue_dsl.compiler.fields import Fields
from fatigue_dsl.compiler.traffic.vehicles import named_truck
from fatigue_dsl.language.mistakes import Mistake, Refusal, quoted, suggestion
from fatigue_dsl.language.unit_text import unit_of
from fatigue_dsl.language.units import FORCE
from fatigue_dsl.loads.traffic.fleet import equivalent_truck, equivalent_weight
from fatigue_dsl.loads.weigh_in_motion.accuracy import check_accuracy
from fatigue_dsl.results.loads import CodeVerdict
from fatigue_dsl.results.trucks import QuantityAccuracy, ScreeningResult, ScreeningStep, WeighingAccuracyResult

_UNITS = dict.fromkeys(("gross_weight", "axle_load", "group_load", "wheel_load"), "kN") | {
    "speed": "km/h",
    "spacing": "m",
}


def prepare_screening(fields: Fields, setting: Setting) -> Plan:
    weighed = fields.named("vehicles", "vehicles", "vehicle").weighed
    if weighed is None:
        raise fields.refusal("vehicles", "must name an entry with a 'file' of trucks")
    screening, m = weighed.screening, fields.number("m", domain=POSITIVE, default=3.0)
    truck = equivalent_truck(weighed.fleet, named_truck(fields, "pattern"), m)
    steps = [
        ScreeningStep(
            rule=step.description,
            rejected=step.rejected,
            survivors=step.survivors,
            skipped=step.skipped,
            rows=weighed.rows[screening.rejected_at == index].tolist() if fields.spec.rejected_rows else None,
        )
        for index, step in enumerate(screening.steps)
    ]
    return finished(
        ScreeningResult(
            source=weighed.source,
            received=screening.received,
            kept=steps[-1].survivors,
            steps=steps,
            gross_errors={cause: len(rows) for cause, rows in screening.gross_errors.items() if len(rows)},
            force_unit=FORCE.unit(fields.scope.units),
            mean_weight_before=None if math.isnan(weighed.mean_weight_before) else weighed.mean_weight_before,
            mean_weight=equivalent_weight(weighed.fleet, 1.0),
            equivalent_weight=truck.weight,
            equivalent_axle_loads=list(truck.axle_loads),
            equivalent_spacings=list(truck.spacings),
            **Remarks.gathered(fields.scope).fields(),
        )
    )


def prepare_accuracy(fields: Fields, setting: Setting) -> Plan:
    spec, store, system, file = fields.spec, fields.scope.store, fields.scope.units, named_file(fields)
    for name in (name for name in spec.pairs if name not in _UNITS):
        raise Refusal(
            Mistake((*fields.path, "pairs", name), f"unknown quantity '{name}'{suggestion(name, _UNITS)}", True)
        )

    def read() -> dict[str, tuple[Floats, Floats]]:
        pairs = {}
        with file.opened(store) as table:
            for name, pair in spec.pairs.items():
                size, dimension = unit_of(_UNITS[name], system)
                first, second = expanded(table, pair.in_motion), expanded(table, pair.reference)
                if len(first) != len(second):
                    raise ValueError(f"{name} has {len(first)} columns in motion and {len(second)} for reference")
                roles = [Role("", dimension, bare=None)] * 2 * len(first)
                values = np.split(read_values(table, [*first, *second], roles, system, gaps=True) / size, 2)
                pairs[name] = values[0].T, values[1].T
        return pairs

    with fields.explaining("file"):
        accuracy = check_accuracy(store.once((file, *spec.pairs.items()), read), spec.system_type)
    remarks = Remarks()
    if accuracy.unchecked:
        remarks.note(f"The standard also limits {quoted(accuracy.unchecked, 'and')}, which the verdict leaves out.")
    quantities = {
        each.quantity: QuantityAccuracy(**{key: getattr(each, key) for key in QuantityAccuracy.model_fields})
        for each in accuracy.quantities
    }
    verdict: CodeVerdict = "meets" if accuracy.passed else "misses"
    return finished(
        WeighingAccuracyResult(verdict=verdict, system_type=spec.system_type, quantities=quantities, **remarks.fields())
    )
