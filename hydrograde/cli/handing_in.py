"""The commands that check, grade and regrade files."""

import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.api.calling import Call
from hydrograde.cli.options import COURSE, N_, OUT, AnyKey, Folder, OwnAssignment, OwnVariant, command, spoken
from hydrograde.cli.terminal import show_table, warn
from templates.language import Language, printable
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.handing_in.watch_folder import Watched
    from hydrograde.marks.history import Change
    from hydrograde.results.publish import Publisher
    from solutions.records.results import Result


PAUSE_AFTER_TROUBLE = 5


def show_grading(results: "Sequence[Result]", published: "Publisher", say: Language) -> None:
    from generator.feedback.verdicts import STATUS_WORDS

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


@command(N_("Mark returned workbooks, and write the gradebook and the feedback."), show_grading, load=True, json=True)
def grade(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help=N_("Files, folders or zip archives."))],
    course: Annotated[Path | None, COURSE] = None,
    out: Annotated[Path | None, OUT] = None,
    solutions: Annotated[
        bool, typer.Option("--show-solutions", help=N_("Put the expected values in the feedback."))
    ] = False,
    no_feedback: Annotated[bool, typer.Option("--no-feedback", help=N_("Write no feedback PDFs."))] = False,
    assignment: OwnAssignment = "",
    variant: OwnVariant = "",
    student: Annotated[str, typer.Option(metavar="NAME", help=N_("The student whose files these are."))] = "",
    sent: Annotated[
        str,
        typer.Option(
            metavar="TIME", help=N_("When the new files came. Without it or a time from Moodle, they count as on time.")
        ),
    ] = "",
    watch: Annotated[
        bool, typer.Option("--watch", help=N_("Mark files as they arrive in the folder, until you press Ctrl+C."))
    ] = False,
) -> None:
    from hydrograde.api.handing_in import batch_of, grade_once
    from hydrograde.handing_in.grade import Batch
    from hydrograde.handing_in.watch_folder import Watched

    def grade_files(files: Batch | Watched) -> None:
        grade_once(Call(course), files, out, feedback=not no_feedback, solutions=solutions)

    batch = batch_of(paths, assignment, variant, student, sent)
    if watch:
        _keep_grading(Watched(batch, out).require_folders(), grade_files)
    else:
        grade_files(batch)


def _keep_grading(watched: "Watched", look: "Callable[[Watched], None]") -> None:
    """Until Ctrl+C. Trouble after the first look, such as a share that goes away, is told once and waited out."""
    from hydrograde.handing_in.watch_folder import LOOK_SECONDS

    trouble = None
    with suppress(KeyboardInterrupt):
        look(watched)
        warn([_("Watching {paths}. Ctrl+C stops it.", paths=tuple(map(str, watched.batch.paths)))], spoken())
        while True:
            sys.stdout.flush()
            time.sleep(PAUSE_AFTER_TROUBLE if trouble else LOOK_SECONDS)
            try:
                look(watched)
                trouble = None
            except InputError as error:
                warn([error.text] * (error.text != trouble), spoken())
                trouble = error.text


def show_check(result: "Result", say: Language) -> None:
    from generator.feedback.lessons import lessons
    from generator.feedback.verdicts import LOOKS, carried_note
    from generator.formulas.notation import plain
    from solutions.assignments import task_of

    if result.identity and result.step_results:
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
        if carried := carried_note(task.method, result.step_results):
            print(say(carried))
        print(_tally(result, say, whole=True) if _tally(result, say) else say(_("Every step is right.")))
        print(say(_("Score: {score} out of 100", score=result.score)))
    if result.sketches:
        _show_curves(result, say)
    for message in result.messages:
        print(say(message))


@command(N_("Check your own workbook. It shows no expected value."), show_check, load=True, json=True)
def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=N_("The filled-in workbook."))],
    assignment: OwnAssignment = "",
    variant: OwnVariant = "",
) -> None:
    hydrograde.check(file, assignment=assignment, variant=variant)


def show_changes(changes: "Sequence[Change]", dry_run: bool, say: Language) -> None:
    if changes:
        show_table(
            say,
            (_("Student"), _("Group"), _("Assignment"), _("Before"), _("After")),
            [(each.who.name, each.who.group, each.assignment, each.before, each.after) for each in changes],
        )
    print(
        say(
            _("Marks that would change: {count}. Nothing was saved.", count=len(changes))
            if dry_run
            else _("Marks changed: {count}.", count=len(changes))
        )
    )


@command(N_("Mark the stored submissions again, under the present settings."), show_changes, json=True)
def regrade(
    course: Folder,
    assignment: AnyKey = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show whose marks would change."))] = False,
    accept_changes: Annotated[
        bool, typer.Option("--accept-changes", help=N_("Mark by your own assignment's file as it is now."))
    ] = False,
) -> None:
    hydrograde.regrade(course=course, assignment=assignment, dry_run=dry_run, accept_changes=accept_changes)


def _show_curves(result: "Result", say: Language) -> None:
    from generator.feedback.drawn_charts import SOURCE_WORDS, VERDICT_WORDS, legend
    from generator.formulas.notation import plain
    from solutions.assignments import task_of

    for sketch in (each for each in result.sketches if each.identity):
        assert sketch.identity is not None
        rows = [
            (plain(say(label)), VERDICT_WORDS[each])
            for _number, label, each in legend(sketch, task_of(sketch.identity).method)
        ]
        show_table(say, (_("Your drawing: {source}", source=SOURCE_WORDS[sketch.source]), _("Verdict")), rows)


def _tally(result: "Result", say: Language, *, whole: bool = False) -> str:
    from generator.feedback.verdicts import LOOKS
    from solutions.records.step_results import Verdict

    marks = result.step_results if whole else result.notable_steps
    verdicts = [mark.verdict for mark in marks.values() if mark.verdict is not Verdict.CORRECT or whole]
    counts = (f"{say(look.word)}: {verdicts.count(verdict)}" for verdict, look in LOOKS.items() if verdict in verdicts)
    return ", ".join(counts) + ("." if verdicts else "")
