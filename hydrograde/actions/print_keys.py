"""Prints worked solutions."""

from collections.abc import Sequence
from pathlib import Path

from generator.key import worked_key
from hydrograde.actions.review import require_issued
from hydrograde.actions.solve import solve_variants, task_of
from hydrograde.runtime.files import write_file
from hydrograde.runtime.parallel import in_parallel, succeeded
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from solutions.assignments import find_assignment
from solutions.model.solver import Solution, solve
from solutions.records.identity import Identity
from templates.language import Language
from variants.allocation import find_variant
from variants.messages import InputError, _


def write_keys(
    key: str,
    variants: Sequence[str],
    out: Path,
    say: Language,
    course: Path | None = None,
    progress: Progress = silently,
) -> list[Path]:
    """A key for each variant. With a course, a key for each student's task as issued, among the variants named."""
    if course:
        jobs = [(identity, out / f"{name} - {key}.pdf", say) for identity, name in _issued(key, variants, course)]
    else:
        tasks = (solution.task for solution in solve_variants(key, variants))
        jobs = [(Identity.of(task), out / f"{key}-{task.variant}-key.pdf", say) for task in tasks]
    for _job, outcome in progress(in_parallel(_write, jobs), _("Printing keys"), len(jobs)):
        succeeded(outcome)
    return [path for _identity, path, _say in jobs]


def key_pdf(identity: Identity, say: Language) -> bytes:
    return worked_key(_solution(identity), identity, say)


def _solution(identity: Identity) -> Solution:
    """A manual's example keeps the choices that the manual makes."""
    assignment = find_assignment(identity.assignment)
    return solve(assignment.task(identity.variant) if identity.variant in assignment.examples else task_of(identity))


def _issued(key: str, variants: Sequence[str], folder: Path) -> list[tuple[Identity, str]]:
    with Course(folder) as course:
        require_issued(course, key)
        tasks = course.current_tasks(key)
    held = list(dict.fromkeys(task.identity.variant for task in tasks))
    wanted = {wish: find_variant(wish, held) for wish in variants}
    if unknown := tuple(wish for wish, found in wanted.items() if found is None):
        raise InputError(
            _("Nobody in this course has variant {variant}. Issued: {valid}.", variant=unknown, valid=tuple(held))
        )
    return [(task.identity, task.file_name) for task in tasks if not wanted or task.identity.variant in wanted.values()]


def _write(job: tuple[Identity, Path, Language]) -> None:
    identity, path, say = job
    write_file(path, key_pdf(identity, say))
