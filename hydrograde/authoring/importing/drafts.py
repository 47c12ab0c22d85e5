"""The instructor imports a model workbook: a draft to look at and edit, which is then kept as an assignment."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from io import BytesIO
from itertools import accumulate, chain, count, islice
from pathlib import Path
from types import SimpleNamespace

from PIL import Image

from grader.reading.tabular import file_bytes
from hydrograde.authoring.importing.grid import agree
from hydrograde.authoring.importing.lines import in_latin
from hydrograde.authoring.importing.understanding import Doubt, understand
from hydrograde.course.actors import Actor
from hydrograde.course.folders import ASSIGNMENTS
from hydrograde.runtime.files import write_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import tasks
from hydrograde.store.transaction import act
from solutions.assignments.own_file import IMPORTED, KEY
from solutions.imported.building import assignment_from
from solutions.imported.calculating import Calculator
from solutions.imported.cell_values import Values
from solutions.imported.model import Line, Model, model_from_json
from solutions.model.assignment import Assignment
from solutions.model.solver import solve
from templates.language import Language
from variants.messages import InputError, Text, _

PAGES_SHOWN = 8
PRINTED_IN_CHECKING = 2
"""So many variants also have their sheet, workbook and key made. `verify` does that for all."""


@dataclass(frozen=True)
class Draft:
    """It `replaces` an imported assignment with its key, and keeps that one's edits."""

    model: Model | None
    doubts: Sequence[Doubt] = ()
    replaces: bool = False

    @cached_property
    def assignment(self) -> Assignment | None:
        return assignment_from(self.model) if self.model else None

    @property
    def lines(self) -> Sequence[Line]:
        return self.model.edited().lines if self.model else ()

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Draft, (self.model, self.doubts, self.replaces)


@dataclass(frozen=True)
class Outcome:
    """An import, as its command tells it."""

    draft: Draft
    doubts: Sequence[Doubt]
    saved: bool

    @property
    def assignment(self) -> str | None:
        return self.draft.model.key if self.draft.model else None

    @property
    def variants(self) -> list[str]:
        return list(self.draft.model.variants) if self.draft.model else []

    @property
    def givens(self) -> list[Line]:
        return [line for line in self._data if line.role == "given" or line.fresh]

    @property
    def constants(self) -> list[Line]:
        return [line for line in self._data if line not in self.givens]

    @property
    def steps(self) -> list[SimpleNamespace]:
        lines, assignment = {line.key: line for line in self.draft.lines}, self.draft.assignment
        steps = assignment.methods[0].steps if assignment else {}
        return [SimpleNamespace(**vars(lines[key]), kind=str(step.kind)) for key, step in steps.items()]

    @cached_property
    def _data(self) -> list[Line]:
        assignment = self.draft.assignment
        return [line for line in self.draft.lines if assignment and line.key in assignment.methods[0].givens]


def read_draft(course: Course, actor: Actor, path: Path, key: str = "") -> Draft:
    actor.require_instructor()
    try:
        found = understand(file_bytes(path), key, path.name)
    except InputError as error:
        raise InputError(_("{file}: {cause}", file=path.name, cause=error.text)) from error
    key = key or _key_for(course, path, found.model)
    if not KEY.fullmatch(key) or (key in course.assignments.keys and not _kept(course, key)):
        raise InputError(_("the key “{key}” is taken, or is not of small Latin letters, digits and hyphens", key=key))
    found = replace(found, model=found.model and replace(found.model, key=key))
    if found.model and (kept := _kept(course, key)):
        return Draft(replace(found.model, edits=_edits_for(found.model, kept)), found.doubts, replaces=True)
    return Draft(found.model, found.doubts)


def draft_of(course: Course, actor: Actor, key: str) -> Draft:
    """To edit an assignment that was imported, without its workbook."""
    actor.require_instructor()
    course.assignments.find(key)
    if not (kept := _kept(course, key)):
        raise InputError(_("Only an assignment that came from a workbook can be edited here."))
    return Draft(replace(kept, earlier=None), replaces=True)


def sheet_of(course: Course, actor: Actor, draft: Draft, say: Language) -> bytes:
    from generator.handout.sheet import task_sheet
    from solutions.records.identity import Identity

    actor.require_instructor()
    assert draft.assignment is not None
    task = draft.assignment.task(next(iter(draft.assignment.variants)))
    return task_sheet(task, Identity.of(task, language=say.code, marking=course.settings.common))


def picture_of(course: Course, actor: Actor, draft: Draft, say: Language) -> bytes:
    """The sheet's first pages, one below another."""
    from pypdfium2 import PdfDocument

    with PdfDocument(sheet_of(course, actor, draft, say)) as document:
        pages = [page.render(scale=1.3).to_pil() for page in islice(document, PAGES_SHOWN)]
    picture = Image.new("RGB", (max(page.width for page in pages), sum(page.height + 8 for page in pages)), "silver")
    for page, top in zip(pages, accumulate((page.height + 8 for page in pages), initial=0), strict=False):
        picture.paste(page, (0, top))
    picture.save(png := BytesIO(), "PNG", compress_level=2)
    return png.getvalue()


def faults_of(course: Course, actor: Actor, draft: Draft, say: Language) -> list[Doubt]:
    """What keeps it from being kept. Each fault is told once, for the first variant that has it."""
    actor.require_instructor()
    found: dict[str, Doubt] = {}
    for variant, fault in chain(differences(draft), _faults(draft.assignment, say)) if draft.assignment else ():
        named = {key for _name, value in fault.values for key in (value if isinstance(value, tuple) else (value,))}
        cell = next((line.cell for line in draft.lines if line.key in named), draft.lines[-1].cell)
        text = _("{subject}: {cause}", subject=_("variant {variant}", variant=variant), cause=fault)
        found.setdefault(fault.message + cell, Doubt(cell, text))
    return list(found.values())


def keep(course: Course, actor: Actor, draft: Draft, *, for_the_class: bool = False) -> list[Text]:
    """A change to a task that is held makes a new edition, unless it is a correction `for_the_class`."""
    actor.require_instructor()
    assert draft.model is not None and draft.assignment is not None
    key, title = draft.model.key, draft.assignment.title
    with act(course, actor):
        kept, held = _kept(course, key), [task.identity for own in tasks(course, key).values() for task in own]
        earlier, notes = kept and kept.earlier, [_("“{assignment}” is ready to issue.", assignment=title)]
        editions = {each.edition for each in held}
        if kept and held and for_the_class:
            while earlier and assignment_from(earlier).edition >= min(editions):
                earlier = earlier.earlier
            notes.append(
                _("It replaces what the class holds. If its answers have changed, regrade and accept the changes.")
            )
        elif kept and (newest := assignment_from(kept).edition) in editions:
            now = [replace(each, edition=1) for each in held if each.edition == newest]
            if any(each.change_in(draft.assignment) for each in now):
                earlier = kept
                notes.append(_("This class keeps the assignment as it was issued. Later classes get the changes."))
        if model_from_json(data := replace(draft.model, earlier=earlier).to_json()) == kept:
            return notes[:1]
        write_file(course.folder / ASSIGNMENTS / f"{key}{IMPORTED}", data)
        add_event(
            course,
            actor,
            None,
            _("“{assignment}” was imported from {file}.", assignment=title, file=draft.model.source),
        )
    return notes


def differences(draft: Draft) -> Iterator[tuple[str, Text]]:
    """The steps go through units, helpers and options. Their answers must still be those of the bare cells."""
    assert draft.model is not None and draft.assignment is not None
    calculator, lines = Calculator(dict(draft.model.cells)), {line.key: line for line in draft.lines}
    plan = calculator.plan(line.place for line in lines.values() if line.is_asked)
    for variant, row in draft.model.variants.items():
        with suppress(InputError):  # The other checks tell of a variant that cannot be solved.
            answers = solve(draft.assignment.task(variant)).answers()
            typed = row | {key: value for key, value in answers.items() if lines[key].choice}
            cells = calculator.run(plan, Values({lines[key].place: value for key, value in typed.items()}))
            theirs = {key: cells[lines[key].place] for key in answers}
            if keys := tuple(
                key for key, it in theirs.items() if not isinstance(it, bool) and not agree(answers[key], it)
            ):
                yield variant, _("Our answers differ from the workbook's in these steps: {steps}.", steps=keys)


def _faults(assignment: Assignment, say: Language) -> Iterator[tuple[str, Text]]:
    from hydrograde.authoring import verifying  # It loads the PDF and workbook libraries.

    for number, variant in enumerate(assignment.variants):
        checks = (
            (*verifying.CHECKS, verifying.key_prints)
            if number < PRINTED_IN_CHECKING
            else (verifying.three_digits_suffice,)
        )
        try:
            solution = solve(assignment.task(variant))
            yield from ((variant, fault) for check in checks for fault in check(solution, say))
        except InputError as error:
            yield variant, error.text


def _kept(course: Course, key: str) -> Model | None:
    """From the disk, which another tab may have written since the course was opened."""
    with suppress(OSError, ValueError):
        return model_from_json((course.folder / ASSIGNMENTS / f"{key}{IMPORTED}").read_bytes())
    return None


def _key_for(course: Course, path: Path, model: Model | None) -> str:
    """A download's “(1)” does not make another assignment, but another problem under the same name does."""
    stem = in_latin(re.sub(r" ?\(\d+\)$", "", path.stem)).replace("_", "-").rstrip("-") or "own"

    def suits(key: str) -> bool:
        if not (model and (kept := _kept(course, key))):
            return key not in course.assignments.keys
        old, new = ({line.label for line in each.lines} for each in (kept, model))
        return 2 * len(old & new) > len(old | new)

    return next(filter(suits, chain([stem], (f"{stem}-{number}" for number in count(2)))))


def _edits_for(model: Model, kept: Model) -> dict[str, dict[str, object]]:
    """An edit goes with the line that has its name, or else with the one now in its cell and with its label."""
    before = {line.name: line for line in kept.lines[::-1]}
    edits = {name: each for name, each in kept.edits.items() if not name}
    for line in model.lines:
        alike = (each for each in before.values() if line.label == each.label and line.role == each.role)
        old = next((each for each in alike if line.name == each.name or line.cell == each.cell), before.get(line.name))
        if old and old.name in kept.edits and (old.role == "step") == (line.role == "step"):
            edits.setdefault(line.name, kept.edits[old.name])
    return edits
