"""What the commands show to a person."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from generator.lessons import lessons
from generator.notation import plain
from generator.verdicts import LOOKS, STATUS_WORDS, carried_note, step_name, value_text
from hydrograde.cli.terminal import print_columns, print_table
from solutions.assignments import task_of
from solutions.records.step_marks import Verdict
from templates.language import Language, printable
from variants.messages import Text, _

if TYPE_CHECKING:  # Some of these load the PDF and workbook libraries.
    from hydrograde.actions.demo import Demo
    from hydrograde.actions.issue import Issue
    from hydrograde.actions.publish import Publisher
    from hydrograde.actions.view_drawings import Card
    from hydrograde.json_forms import AuditNote, CourseStatus, EnrolledStudent, HistoryEntry, MarkChange
    from solutions.model.assignment import Assignment
    from solutions.model.solver import Solution
    from solutions.records.results import Result


SETTLE_DOUBLES = _(
    'If two are one person, run: student merge "#KEEP" "#OTHER". If they are two, run: student confirm "#ONE" "#OTHER".'
)


def show_table(
    say: Language, headings: Sequence[Text | str], rows: Sequence[Sequence[object]], title: str = ""
) -> None:
    print_table(list(map(say, headings)), (list(map(say, row)) for row in rows), title)


def warn(texts: Sequence[Text], say: Language) -> None:
    for text in texts:
        print(printable(say(text)), file=sys.stderr)


def command_for(name: str, course: Path) -> str:
    return f"hydrograde {name} --course " + (str(course) if re.fullmatch(r"[\w./-]+", str(course)) else f'"{course}"')


def show_assignments(assignments: Sequence[Assignment], say: Language) -> None:
    rows = [(each.key, each.title, each.variant_list()) for each in assignments]
    show_table(say, (_("Assignment"), _("Title"), _("Variants")), rows)


def show_solutions(solutions: Sequence[Solution], out: Path | None, say: Language) -> None:
    if out:
        print(say(_("Table of answers: {path}", path=str(out))))
        return
    for solution in solutions:
        task, method = solution.task, solution.task.method
        rows = [
            (key, plain(say(each.label)), say.number(task.given[key], 6), each.unit.label)
            for key, each in method.givens.items()
        ]
        for key, value in solution.answers().items():
            step = method.steps[key]
            rows.append((key, plain(step_name(method, step, say)), value_text(step, value, say), step.unit.label))
        title = f"{task.assignment.key}, " + say(_("variant {variant}", variant=task.variant))
        print_columns(title, [list(map(say, row)) for row in ((_("Key"), _("Quantity"), _("Value"), _("Unit")), *rows)])
        for note in solution.notes():
            print(plain(say(note)))


def show_audit(notes: Sequence[AuditNote], say: Language) -> None:
    if notes:
        show_table(say, (_("Assignment"), _("Variant"), _("Notes")), [tuple(note.values()) for note in notes])
    else:
        print(say(_("No variant is troubled.")))


def show_issue_notes(issued: Issue, say: Language) -> None:
    warn([*issued.notes, *(handout.note for handout in issued.handouts if handout.note)], say)


def show_issue(issued: Issue, say: Language) -> None:
    rows = [
        (each.identity.student.name, each.identity.student.group, each.identity.variant) for each in issued.handouts
    ]
    show_table(say, (_("Student"), _("Group"), _("Variant")), rows)
    print(say(_("Sheets and workbooks: {path}", path=str(issued.handouts[0].sheet.parent))))
    print(say(_("All sheets in one file, to print: {path}", path=str(issued.to_print))))


def show_grading(results: Sequence[Result], published: Publisher, say: Language) -> None:
    rows = [
        (
            result.identity.student.name or result.file if result.identity else result.file,
            result.identity.variant if result.identity else "",
            result.score,
            STATUS_WORDS[result.status],
            " ".join(filter(None, (_tally(result, say), *map(say, result.messages)))),
        )
        for result in results
    ]
    show_table(say, (_("Student"), _("Variant"), _("Score"), _("Status"), _("Notes")), rows)
    if signs := [(result.file, text) for result in results for text in result.evidence]:
        show_table(say, (_("File"), _("Notes")), signs, say(_("Signs of copying")))
    print(say(_("Gradebook: {path}", path=str(published.gradebook))))
    if published.feedback:
        print(say(_("Feedback for students: {path}", path=str(published.require_gradebook().parent / "feedback"))))


def show_drawings(cards: Sequence[Card], say: Language) -> None:
    from generator.drawn_charts import DECISION_WORDS

    rows = []
    for card in cards:
        drawing, sketch = card.drawing, card.drawing.sketch
        state = DECISION_WORDS[sketch.decision] if sketch.decision else _("needs review") if card.doubtful else ""
        found = sketch.problem or _(
            "Curves found: {count} of {total}.", count=len(sketch.found), total=len(sketch.curves)
        )
        rows.append((drawing.number, drawing.identity.student.name, drawing.assignment, found, state))
    show_table(say, ("№", _("Student"), _("Assignment"), _("Notes"), _("Status")), rows)


def _show_curves(result: Result, say: Language) -> None:
    from generator.drawn_charts import SOURCE_WORDS, VERDICT_WORDS, legend

    for sketch in (each for each in result.sketches if each.identity):
        assert sketch.identity is not None
        rows = [
            (plain(say(label)), VERDICT_WORDS[each])
            for _number, label, each in legend(sketch, task_of(sketch.identity).method)
        ]
        show_table(say, (_("Your drawing: {source}", source=SOURCE_WORDS[sketch.source]), _("Verdict")), rows)


def _tally(result: Result, say: Language, *, whole: bool = False) -> str:
    marks = result.marks if whole else result.notable_marks
    verdicts = [mark.verdict for mark in marks.values() if mark.verdict is not Verdict.CORRECT or whole]
    counts = (f"{say(look.word)}: {verdicts.count(verdict)}" for verdict, look in LOOKS.items() if verdict in verdicts)
    return ", ".join(counts) + ("." if verdicts else "")


def show_check(result: Result, say: Language) -> None:
    if result.identity and result.marks:
        task = task_of(result.identity)
        taught = lessons(task, result, say, released=False)
        main = [
            (each.number, plain(each.name), each.entered, LOOKS[each.verdict].word, each.accuracy)
            for each in taught.main_answers
        ]
        if main and taught.lost_steps:
            accuracy = _("Points for accuracy") if task.method.awards_accuracy else ""
            show_table(say, ("№", _("Main answers"), _("Your answer"), _("Verdict"), accuracy), main)
        for each in taught.lost_steps:
            answer = ": ".join(filter(None, (say(LOOKS[each.verdict].word), each.entered)))
            lost = say(_("Points lost: {points}", points=each.lost))
            lines = (f"{each.number}. {plain(each.name)} – {answer}. {lost}", *each.causes, *map(plain, each.working))
            print("\n    ".join(map(printable, lines)), end="\n\n")
        if taught.lost_for_accuracy:
            print(say(_("Points lost for accuracy: {points}.", points=taught.lost_for_accuracy)))
        if carried := carried_note(task.method, result.marks):
            print(say(carried))
        print(_tally(result, say, whole=True) if _tally(result, say) else say(_("Every step is right.")))
        print(say(_("Score: {score} out of 100", score=result.score)))
    if result.sketches:
        _show_curves(result, say)
    for message in result.messages:
        print(say(message))


def show_changes(changes: Sequence[MarkChange], say: Language, *, dry_run: bool) -> None:
    if changes:
        show_table(
            say,
            (_("Student"), _("Group"), _("Assignment"), _("Before"), _("After")),
            [tuple(each.values()) for each in changes],
        )
    print(
        say(
            _("Marks that would change: {count}. Nothing was saved.", count=len(changes))
            if dry_run
            else _("Marks changed: {count}.", count=len(changes))
        )
    )


def show_status(status: CourseStatus, say: Language) -> None:
    headings = [_("Student"), _("Group"), _("Assignment"), _("File"), _("Notes")]
    for title, lines, columns in (
        (_("Not submitted"), status["missing"], slice(0, 3)),
        (_("Awaiting review"), status["review"], slice(0, 5)),
        (_("Sent back"), status["sent_back"], slice(0, 3)),
        (_("Rejected files"), status["rejected"], slice(3, 5)),
    ):
        print(f"{say(title)}: {len(lines)}")
        if lines:
            show_table(say, headings[columns], [tuple(line.values())[columns] for line in lines])
    for line in status["lost"]:
        print(printable(line["message"]))
    show_doubles(status["doubles"], say)
    if status["regrade_due"]:
        from hydrograde.actions.view_class import due_note

        print(say(due_note(status["regrade_due"])))


def show_history(entries: Sequence[HistoryEntry], say: Language) -> None:
    rows = [
        (each["time"][:16].replace("T", " "), each["actor"], each["student"], each["assignment"], each["event"])
        for each in entries
    ]
    show_table(say, (_("Time"), _("Author"), _("Student"), _("Assignment"), _("Change")), rows)


def show_doubles(pairs: Sequence[Sequence[EnrolledStudent]], say: Language) -> None:
    if pairs:
        print(say(_("They may be one person")) + f": {len(pairs)}")
        rows = [
            [f"#{each['id']} {each['student']} {each['group']} {each['record_book']}" for each in pair]
            for pair in pairs
        ]
        show_table(say, (_("Student"), _("Student")), rows)
        print(say(SETTLE_DOUBLES))


def show_demo(demo: Demo, say: Language) -> None:
    print(say(_("Five simulated students were given a task each, and returned their workbooks.")))
    print(say(_("Three of them also sent a simulated photo of their chart.")))
    show_grading(demo.results, demo.published, say)
    first = demo.issued.handouts[0]
    print(say(_("A task sheet: {path}", path=str(first.sheet))))
    print(say(_("Its workbook: {path}", path=str(first.workbook))))
    print(say(_("All sheets in one file, to print: {path}", path=str(demo.issued.to_print))))
    print(say(_("Open these files to see what you and your students would get.")))
    command = command_for("serve", demo.issued.to_print.parents[1])
    print(say(_("To open this course in the browser, run: {command}", command=command)))
