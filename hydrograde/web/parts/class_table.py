"""The class by steps, arranged for its page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hydrograde.marks.assessment import Assessment
from hydrograde.marks.reasons import result_of
from hydrograde.works import step_tables
from solutions.assignments import method_of
from solutions.model.method import Method
from solutions.records.identity import Identity
from solutions.records.step_results import Verdict
from templates.language import Language
from variants.students import in_class_order


@dataclass(frozen=True)
class Row:
    """A student in the table of the class. `verdicts` are by the key of a line."""

    identity: Identity
    score: float | None
    verdicts: dict[str, Verdict]
    late: bool
    to_review: bool
    manual: bool
    sent_back: bool
    defence: float | None


def class_table(works: Sequence[Assessment], say: Language) -> tuple[dict[str, step_tables.Line], list[Row]]:
    """Variants may differ in their steps, so the columns are those of them all."""
    columns: dict[str, step_tables.Line] = {}
    lines_of: dict[Method, list[step_tables.Line]] = {}
    rows = []
    for work in works:
        identity, counted = replace(work.task.identity, variant=work.variant), work.counted
        result = counted.file.result if counted else None
        result = result_of(work, counted.file.number) if counted and work.manual else result
        if (method := method_of((result and result.identity) or identity)) not in lines_of:
            lines_of[method] = step_tables.lines(method, say)
            columns |= {line.key: line for line in lines_of[method] if line.key not in columns}
        step_results = dict(result.step_results.items()) if result else {}
        rows.append(
            Row(
                identity,
                work.mark,
                {line.key: line.verdict(step_results) for line in lines_of[method]} if step_results else {},
                work.late,
                work.review,
                work.manual,
                bool(work.owed),
                work.defence,
            )
        )
    rows.sort(key=lambda row: in_class_order(row.identity.student))
    return dict(sorted(columns.items(), key=lambda column: column[1].number)), rows
