"""The instructor prints worked solutions."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from generator.handout.key import worked_key
from hydrograde.authoring.solving import Sources, solve_variants
from hydrograde.course.actors import Actor
from hydrograde.runtime.files import write_or_beside
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import current_tasks, require_issued
from hydrograde.store.works import assessment
from hydrograde.works.one_work import view_work
from solutions.assignments import task_of
from solutions.model.solver import solve
from solutions.records.identity import Identity
from templates.language import Language
from variants.allocation import find_variant
from variants.messages import InputError, _


def print_keys(
    course: Course | None,
    actor: Actor,
    key: str,
    variants: Sequence[str],
    out: Path,
    say: Language,
    progress: Progress = silently,
    edition: int | None = None,
) -> list[Path]:
    """A key for each variant. With a course, a key for each student's task as issued, among the variants named."""
    actor.require_instructor()
    if course and edition:
        raise InputError(_("A course's tasks keep their own edition, so leave out --edition."))
    if course:
        jobs = [(identity, out / f"{name} - {key}.pdf", say) for identity, name in _issued(course, key, variants)]
    else:
        tasks = (solution.task for solution in solve_variants(key, variants, sources=Sources(edition=edition)))
        jobs = [(Identity.of(task), out / f"{key}-{task.variant}-key.pdf", say) for task in tasks]
    return list(make_all(_write, jobs, _("Printing keys"), progress))


def students_key(course: Course, actor: Actor, student: int, key: str, attempt: int, say: Language) -> bytes:
    """The key of the task that the attempt answers, as `view_work` shows it."""
    return key_pdf(_headed(course, view_work(course, actor, student, key, attempt).identity), say)


def key_pdf(identity: Identity, say: Language) -> bytes:
    """A manual's example keeps the choices that the manual makes."""
    task = task_of(identity)
    if task.variant in task.assignment.examples:
        task = task.assignment.task(task.variant)
    return worked_key(solve(task), identity, say)


def _headed(course: Course, identity: Identity) -> Identity:
    return replace(identity, head=assessment(course, identity.student_id, identity.assignment).letterhead)


def _issued(course: Course, key: str, variants: Sequence[str]) -> list[tuple[Identity, str]]:
    require_issued(course, key)
    tasks = current_tasks(course, key)
    held = list(dict.fromkeys(task.identity.variant for task in tasks))
    wanted = {wish: find_variant(wish, held) for wish in variants}
    if unknown := tuple(wish for wish, found in wanted.items() if found is None):
        raise InputError(
            _("Nobody in this course has variant {variant}. Issued: {valid}.", variant=unknown, valid=tuple(held))
        )
    return [
        (_headed(course, task.identity), task.file_name)
        for task in tasks
        if not wanted or task.identity.variant in wanted.values()
    ]


def _write(job: tuple[Identity, Path, Language]) -> Path:
    identity, path, say = job
    return write_or_beside(path, key_pdf(identity, say), [])
