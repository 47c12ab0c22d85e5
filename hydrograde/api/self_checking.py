"""The self-check page."""

from contextlib import ExitStack
from pathlib import Path

from hydrograde.api.calling import AnyPath, Call
from hydrograde.authoring.own_files import loaded_assignments
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.runtime.files import write_file, writing_to
from hydrograde.self_checking import page
from variants.messages import InputError, _

YES = ("y", "yes", "д", "да", "т", "так")


def selfcheck(
    *assignments: str,
    out: AnyPath,
    runtime: AnyPath = "",
    course: AnyPath | None = None,
    where: str | None = None,
    agreed: bool = False,
    lang: str | None = None,
) -> Path:
    """Write one HTML file in which students check their workbooks. It holds the assignments' methods.

    So for your own assignment, you must have `agreed`. The `course`'s sheets and letters will say `where` the page is.
    """
    call, path = Call(course, lang), Path(out)
    if where is not None and not course:
        raise InputError(_("--where needs --course."))
    with ExitStack() as stack:
        known = stack.enter_context(call.open()).assignments if course else loaded_assignments()
        if course:
            page.require_no_test(call.course, INSTRUCTOR, assignments)
        data = page.page_for(assignments, known, call.say, str(runtime), path)
        if (warning := page.disclosure(assignments, known)) and not agreed:
            question = _("{warning} Type yes to write the page", warning=warning)
            if call.audience.ask_anyone(call.say(question)).strip().casefold() not in YES:
                raise InputError(_("{warning} Nothing was written. To agree, add --yes.", warning=warning))
        with writing_to(path):
            write_file(path, data)
        if where is not None:
            page.announce(call.course, INSTRUCTOR, assignments, where)
    call.tell(_("The self-check page is written: {file}", file=str(path)))
    return path
