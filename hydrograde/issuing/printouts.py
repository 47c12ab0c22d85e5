"""Prints a class's handouts, and joins their sheets into the PDFs to print."""

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path

from generator.pdf.merging import merged
from hydrograde.course.folders import HANDOUTS
from hydrograde.issuing.handouts import Handout, course_handout, remove_handouts, rename_handouts
from hydrograde.runtime.files import write_or_beside, writing_to
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.owed_files import language_of_file, note_language
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import Printout, add_printouts, note_printed, outdated_printouts, owed_handouts
from hydrograde.store.tables.students import people, present_id
from hydrograde.store.tables.tasks import ever_given, present_holders, tasks
from solutions.assignments import method_of, task_of
from templates.language import Language
from variants.messages import InputError, Text, _


def write_handouts(
    handouts: Sequence[Handout], volumes: Mapping[Path, Collection[int]], progress: Progress
) -> tuple[list[Path], list[Text]]:
    """Everyone's own files, and the PDFs to print, each with its students' sheets. Gives those, and what was locked."""
    notes, paths = list[Text](), []
    made = make_all(_write_what_is_free, list(handouts), _("Printing sheets"), progress, _likeness)
    coming, written = zip(handouts, made, strict=True), dict[int, Path]()

    def sheet_of(student: int) -> bytes:
        """Sheets are merged while later ones are still being made."""
        while student not in written:
            handout, (sheet, causes) = next(coming)
            written[handout.identity.student_id] = sheet
            notes.extend(causes)
        return written[student].read_bytes()

    for path, students in volumes.items():
        printed = [each for each in handouts if each.identity.student_id in students]
        sheets = (sheet_of(each.identity.student_id) for each in printed)
        with writing_to(path):
            paths.append(write_or_beside(path, _to_print(printed, sheets, progress), notes))
    return paths, [*notes, *(cause for _handout, (_sheet, causes) in coming for cause in causes)]


def _to_print(handouts: Sequence[Handout], sheets: Iterable[bytes], progress: Progress) -> bytes:
    if not (handouts and handouts[0].is_printed_short):
        return merged(sheets, own_leaves=True)
    from generator.handout import short_print

    deque(sheets, 0)  # The students' own files are written on the way.
    tasks = [task_of(each.identity) for each in handouts]
    common = short_print.common_figures(tasks)
    jobs = [(each, common[task.method]) for each, task in zip(handouts, tasks, strict=True)]
    # The guide has only what the class shares, so it names no student, and no deadline.
    guide = make_all(_guide, [list(handouts)], _("Printing sheets"), silently)
    return merged(chain(guide, make_all(_slip, jobs, _("Printing sheets"), progress)), own_leaves=True)


def _guide(handouts: Sequence[Handout]) -> bytes:
    from generator.handout.short_print import guide

    return guide([task_of(each.identity) for each in handouts], handouts[0].identity, handouts[0].shares)


def _slip(job: tuple[Handout, Collection[int]]) -> bytes:
    from generator.handout.short_print import slip

    handout, common = job
    return slip(task_of(handout.identity), handout.identity, handout.link, handout.ways, common)


def print_what_is_owed(course: Course, usual: Language, progress: Progress) -> dict[Path, Text | None]:
    """The PDFs to print that are outdated, with the handouts in them that are. Gives each one's outcome."""
    outcomes: dict[Path, Text | None] = {}
    for key, printout in outdated_printouts(course) if course.is_writable else ():
        code, path = language_of_file(course, f"{HANDOUTS}/{printout.file}"), course.folder / HANDOUTS / printout.file
        try:
            outcomes[path] = _print_again(course, key, printout, Language(code) if code else usual, progress)
        except InputError as error:
            outcomes[path] = error.text
    return outcomes


def _print_again(course: Course, key: str, printout: Printout, say: Language, progress: Progress) -> Text | None:
    with course.locked():
        wanted = {present_id(course, each) for each in printout.students}
        numbers = [number for number in present_holders(course, key) if number in wanted]
        owed = owed_handouts(course, key) & {*numbers}
        left_behind = rename_handouts(course, key, owed)
        handouts = [course_handout(course, tasks(course, key, each)[each][-1], say) for each in numbers]
    if key not in course.assignments.keys or any(
        each.identity.change_in(course.assignments.find(key)) for each in handouts
    ):
        return None  # It waits until the instructor's own file is as it was.
    due = [each for each in handouts if each.identity.student_id in owed or not each.sheet.is_file()]
    made = make_all(_write_what_is_free, due, _("Printing sheets"), progress, _likeness) if due else ()
    notes, path = [cause for _sheet, causes in made for cause in causes], course.folder / HANDOUTS / printout.file
    if handouts:
        with writing_to(path):
            write_or_beside(path, _to_print(handouts, (each.sheet.read_bytes() for each in handouts), progress), notes)
    remove_handouts([*left_behind, *[path] * (not handouts)])
    if not notes:
        note_printed(course, key, printout, owed)
    return next(iter(notes), None)


def _likeness(handout: Handout) -> tuple[int, str]:
    """Tasks with one method share their tables and formulas, and those with one variant their charts too."""
    return id(method_of(handout.identity)), handout.identity.variant


def _write_what_is_free(handout: Handout) -> tuple[Path, list[Text]]:
    """Gives the sheet's path and not its bytes, for which a worker would wait at a full pipe."""
    notes: list[Text] = []
    write_or_beside(handout.workbook, handout.workbook_xlsx(), notes)
    if handout.writeup:
        write_or_beside(handout.writeup, handout.writeup_docx(), notes)
    return write_or_beside(handout.sheet, handout.sheet_pdf(), notes), notes


def plan_printouts(course: Course, key: str, on_paper: Sequence[int], say: Language) -> list[Printout]:
    known = people(course)

    def label(numbers: set[int]) -> str:
        first, *others = printed = [known[number].details for number in numbers]
        joins_others = sum(known[each].details.group == first.group for each in ever_given(course, key)) > 1
        return first.name if joins_others and not others else ", ".join(sorted({each.group for each in printed} - {""}))

    printouts = add_printouts(course, key, on_paper, label)
    for each in printouts:
        note_language(course, f"{HANDOUTS}/{each.file}", say.code)
    return printouts
