"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from collections.abc import Mapping

from solutions.assignments.control_valve import figures, method
from solutions.assignments.control_valve.pipework import Pipework
from solutions.figures.charts import Chart, DataTable
from solutions.model.choices import OneOf
from solutions.model.editions import EarlierMethod
from solutions.physics.curves import Curve
from variants.messages import _

WEIGHTS = {
    "cone_ratio_1": 0.5,
    "estimated_head": 0.2,
    "curve_flow": 6,
    "actual_flow": 2,
    "max_resistance": 0.5,
    "flow_step": 0.5,
    "duty_flow": 8,
    "valve": 1.5,
    "valve_place": 0.5,
    "shut_drop": 0.5,
    "opening": 5,
    "cone_ratio_2": 0.5,
    "end_pressure": 2,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.drawings.clear()
    earlier.worked_by("valve", large_enough, within_a_reading)
    earlier.revise("valve_place", note=_("The narrowest section whose bore is not less than the valve's DN."))
    earlier.forget("oversized_valve", "elbows_counted_once", "cones_left_out")
    earlier.said(
        "valve",
        _(
            "A valve will do if its $K_v$ at 85° is at least your $K_v$ at $Q_max$. Any such valve on the chart earns "
            "the points; the best is the smallest that also passes the check in the last part."
        ),
    )
    for key in [key for key, step in earlier.steps.items() if step.formula_hidden]:
        earlier.revise(key, formula_hidden=False, note="")
    earlier.showed(counted_parts, for_=figures.parts_by_section)
    weights = WEIGHTS | {"available_head": 0.5 if "pump_head" in earlier.givens else 0.2}
    earlier.steps_alone({key: weight for key, weight in weights.items() if key in {*earlier.steps, *earlier.rows}})


def large_enough(valve_curves: Mapping[str, Curve], kv_max: float) -> OneOf:
    return OneOf([name for name, curve in valve_curves.items() if curve(method.WIDEST_OPENING) >= kv_max])


def within_a_reading(valve_curves: Mapping[str, Curve], kv_max: float, valve_chart: Chart) -> OneOf:
    return large_enough(valve_curves, kv_max - valve_chart.axes["kv"].minor)


def counted_parts(pipework: Pipework) -> DataTable:
    return figures.parts_table(pipework.line, counted=True)
