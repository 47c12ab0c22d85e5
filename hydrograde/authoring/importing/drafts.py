"""The instructor imports a model workbook: a draft to look at and edit, which is then kept as an assignment."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

from grader.reading.tabular import file_bytes
from hydrograde.authoring import previews, saving
from hydrograde.authoring.importing.grid import agree
from hydrograde.authoring.importing.lines import in_latin
from hydrograde.authoring.importing.understanding import Doubt, understand
from hydrograde.course.actors import Actor
from hydrograde.store.outlines import require_still_asked
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from solutions.assignments.own_file import IMPORTED
from solutions.imported.building import assignment_from
from solutions.imported.calculating import Calculator
from solutions.imported.cell_values import Values
from solutions.imported.model import Line, Model, model_from_json
from solutions.model.assignment import Assignment
from solutions.model.solver import solve
from templates.language import Language
from variants.messages import InputError, Text, _

CORRECTED = _(
    "The students' sheets are printed again: hand them out anew. Answers by the earlier formulas are still accepted."
)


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


class Kept(NamedTuple):
    """`to_regrade` are the assignments whose works a correction bears on."""

    notes: list[Text]
    to_regrade: list[str]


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
    saving.require_free(course, key, IMPORTED)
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
    actor.require_instructor()
    assert draft.assignment is not None
    return previews.first_sheet(course, draft.assignment, say)


def picture_of(course: Course, actor: Actor, draft: Draft, say: Language) -> bytes:
    return previews.as_one_picture(sheet_of(course, actor, draft, say))


def faults_of(course: Course, actor: Actor, draft: Draft, say: Language) -> list[Doubt]:
    """What keeps it from being kept. Each fault is told once, for the first variant that has it."""
    actor.require_instructor()
    found: dict[str, Doubt] = {}
    for variant, fault in (
        chain(differences(draft), previews.faults_in(draft.assignment, say)) if draft.assignment else ()
    ):
        named = {key for _name, value in fault.values for key in (value if isinstance(value, tuple) else (value,))}
        cell = next((line.cell for line in draft.lines if line.key in named), draft.lines[-1].cell)
        text = _("{subject}: {cause}", subject=_("variant {variant}", variant=variant), cause=fault)
        found.setdefault(fault.message + cell, Doubt(cell, text))
    return list(found.values())


def keep(course: Course, actor: Actor, draft: Draft, *, for_the_class: bool = False) -> Kept:
    """A change to a task that is held makes a new edition. A correction `for_the_class` changes theirs too."""
    actor.require_instructor()
    assert draft.model is not None and draft.assignment is not None
    key, title, model = draft.model.key, draft.assignment.title, draft.model
    notes = [_("“{assignment}” is ready to issue.", assignment=title)]
    with act(course, actor):
        kept, held = _kept(course, key), saving.held_tasks(course, key)
        others = [each for other in saving.derived_from(course, key) for each in saving.held_tasks(course, other)]
        model = replace(model, earlier=kept and kept.earlier)
        if is_a_correction := bool(kept and for_the_class and (held or others)):
            assert kept is not None
            for task in held:
                require_still_asked(task, replace(task, edition=1).task(draft.assignment))
            first = min(each.edition for each in held) if held and not others else 1
            model = replace(model, earlier=_corrected(kept, model, first))
            notes.append(CORRECTED)
        elif kept and saving.would_change(course, key, assignment_from(kept).edition, draft.assignment):
            model = replace(model, earlier=kept)
            notes.append(saving.NEW_EDITION)
        elif kept and saving.derived_from(course, key) and model_from_json(model.to_json()) != kept:
            model = replace(model, earlier=kept)
        if model_from_json(data := model.to_json()) == kept:
            return Kept(notes[:1], [])
        saving.write_assignment(course, key, IMPORTED, data, is_a_correction=is_a_correction)
        told = _("“{assignment}” was imported from {file}.", assignment=title, file=model.source)
        add_event(course, actor, None, told)
    return Kept(notes, sorted({each.assignment for each in (*held, *others)}) if is_a_correction else [])


def _corrected(kept: Model, model: Model, first: int) -> Model:
    """The kept editions, with those from the `first` on corrected."""
    if assignment_from(kept).edition < first:
        return kept
    earlier = kept.earlier and _corrected(kept.earlier, model, first)
    return replace(model, earlier=earlier, corrected=replace(kept, earlier=None))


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


def _kept(course: Course, key: str) -> Model | None:
    with suppress(ValueError):
        return model_from_json(saving.kept_file(course, key, IMPORTED))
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
    edits: dict[str, dict[str, object]] = {name: each for name, each in kept.edits.items() if not name}
    for line in model.lines:
        alike = (each for each in before.values() if line.label == each.label and line.role == each.role)
        old = next((each for each in alike if line.name == each.name or line.cell == each.cell), before.get(line.name))
        if old and old.name in kept.edits and (old.role == "step") == (line.role == "step"):
            edits.setdefault(line.name, kept.edits[old.name])
    return edits
