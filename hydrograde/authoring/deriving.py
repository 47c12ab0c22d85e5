"""The instructor makes an assignment of sections or steps of others."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from hydrograde.authoring import previews, saving
from hydrograde.course.actors import Actor
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from solutions.assignments.own_file import DERIVED
from solutions.derived.building import assignment_from
from solutions.derived.recipe import Portion, Recipe, recipe_from_json
from solutions.model.assignment import Assignment
from solutions.model.guidance import Guidance
from templates.language import Language
from variants.messages import InputError, Text, _

MOST_PORTIONS = 9


@dataclass(frozen=True)
class Derived:
    """Where variants differ, it has the givens and the steps of them all."""

    assignment: Assignment

    @property
    def givens(self) -> list[str]:
        return list(dict.fromkeys(key for method in self.assignment.methods for key in method.printed_givens))

    @property
    def steps(self) -> list[str]:
        return list(dict.fromkeys(key for method in self.assignment.methods for key in method.steps))


def portion(course: Course, actor: Actor, typed: str) -> Portion:
    """From `ASSIGNMENT` or `ASSIGNMENT:PARTS`. It is of the newest edition."""
    actor.require_instructor()
    key, colon, listed = (each.strip() for each in typed.partition(":"))
    source, parts = course.assignments.find(key), tuple(dict.fromkeys(listed.replace(",", " ").split()))
    if colon and not parts:
        raise InputError(_("Choose at least one step of “{assignment}”.", assignment=source.title))
    return Portion(key, source.edition, parts)


def recipe_for(
    course: Course, actor: Actor, key: str, sources: Sequence[str], title: str, guidance: str | None
) -> Recipe:
    """One that replaces another keeps its rewordings and points, while it has the same sources."""
    actor.require_instructor()
    portions = tuple(portion(course, actor, each) for each in sources)
    if guidance and guidance not in tuple(Guidance):
        raise InputError(_("{key} takes {allowed}", key="guidance", allowed=_("one of {values}", values=(*Guidance,))))
    kept, level = kept_recipe(course, actor, key), Guidance(guidance) if guidance else None
    if kept and [each.assignment for each in kept.portions] == [each.assignment for each in portions]:
        return replace(kept, portions=portions, title=title or kept.title, guidance=level or kept.guidance)
    return Recipe(key, portions, title, guidance=level)


def kept_recipe(course: Course, actor: Actor, key: str) -> Recipe | None:
    actor.require_instructor()
    with suppress(ValueError):
        return recipe_from_json(saving.kept_file(course, key, DERIVED))
    return None


def unused_key(course: Course, actor: Actor, source: str) -> str:
    actor.require_instructor()
    keys = (f"{source[:24]}-{number}" for number in count(1))
    return next(key for key in keys if key not in course.assignments.keys and not kept_recipe(course, actor, key))


def derived(course: Course, actor: Actor, recipe: Recipe) -> Assignment:
    actor.require_instructor()
    saving.require_free(course, recipe.key, DERIVED)
    if not 0 < len(recipe.portions) <= MOST_PORTIONS:
        raise InputError(_("An assignment is made of one to {limit} others.", limit=MOST_PORTIONS))
    if recipe.sources & {recipe.key, *saving.derived_from(course, recipe.key)}:
        raise InputError(_("An assignment cannot be made of itself. Give the new one another key."))
    return assignment_from(replace(recipe, earlier=None), course.assignments.find)


def sheet_of(course: Course, actor: Actor, recipe: Recipe, say: Language) -> bytes:
    return previews.first_sheet(course, derived(course, actor, recipe), say)


def picture_of(course: Course, actor: Actor, recipe: Recipe, say: Language) -> bytes:
    return previews.as_one_picture(sheet_of(course, actor, recipe, say))


def require_sound(course: Course, actor: Actor, recipe: Recipe, say: Language) -> None:
    for variant, fault in previews.faults_in(derived(course, actor, recipe), say):
        cause = _("{subject}: {cause}", subject=_("variant {variant}", variant=variant), cause=fault)
        raise InputError(_("{cause} {advice}", cause=_("Nothing was saved."), advice=cause))


def keep(course: Course, actor: Actor, recipe: Recipe) -> list[Text]:
    """A change to a task that is held, or that another assignment is made of, makes a new edition."""
    key, assignment = recipe.key, derived(course, actor, recipe)
    notes = [
        _("“{assignment}” is ready to issue.", assignment=assignment.title),
        *_cautions(course, recipe, assignment),
    ]
    with act(course, actor):
        kept = kept_recipe(course, actor, key)
        if (recipe := replace(recipe, earlier=kept and kept.earlier)) == kept:
            return notes
        edition = assignment_from(kept, course.assignments.find).edition if kept else 0
        is_held_otherwise = saving.would_change(course, key, edition, assignment)
        if is_held_otherwise or saving.derived_from(course, key):
            recipe = replace(recipe, earlier=kept)
        saving.write_assignment(course, key, DERIVED, recipe.to_json())
        sources = tuple(map(str, recipe.portions))
        add_event(
            course,
            actor,
            None,
            _("“{assignment}” was made of {sources}.", assignment=assignment.title, sources=sources),
        )
    return notes + [saving.NEW_EDITION] * is_held_otherwise


def _cautions(course: Course, recipe: Recipe, assignment: Assignment) -> list[Text]:
    notes, method = [], assignment.methods[0]
    if bound := tuple(
        dict.fromkeys(step.label for key, step in method.steps.items() if f"{key}_taken" in method.givens)
    ):
        notes.append(
            _(
                "These choices are now given, and earn no points, since other givens follow from them: {steps}.",
                steps=bound,
            )
        )
    source = course.assignments.find(recipe.portions[0].assignment)
    if not recipe.portions[1:] and (lost := tuple(each for each in source.variants if each not in assignment.variants)):
        notes.append(_("These variants have none of its steps, and are left out: {variants}.", variants=lost))
    return notes
