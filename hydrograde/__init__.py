"""Personal hydraulics assignments for a whole class, marked step by step.

What this package exports is the public interface; docs/api.md describes it. The names load on first use, so that the
command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hydrograde.runtime.own_packages import import_own_packages
from hydrograde.version import __version__

import_own_packages()

from variants.messages import InputError  # noqa: E402

if TYPE_CHECKING:
    from hydrograde.api import (
        accept,
        assignments,
        audit,
        catalogue,
        catch_up,
        check,
        comment,
        confirm_students,
        deadline,
        edit_student,
        enrol,
        export,
        grade,
        history,
        init,
        issue,
        key,
        load,
        merge_students,
        moodle_assignments,
        moodle_connect,
        moodle_disconnect,
        moodle_link,
        moodle_sync,
        override,
        recover,
        regrade,
        release,
        remove_student,
        report,
        sheet,
        solve,
        status,
        students,
        table,
        verify,
        void,
        withdraw,
    )
    from hydrograde.authoring import (
        Assignment,
        Axis,
        Between,
        Chart,
        Curve,
        DataTable,
        Dimension,
        Draw,
        EarlierMethod,
        Heading,
        Label,
        Line,
        Method,
        NoSolution,
        OneOf,
        Panel,
        Pipe,
        Place,
        Point,
        Scheme,
        Stroke,
        Symbol,
        Tank,
        through,
    )

__all__ = [
    "Assignment",
    "Axis",
    "Between",
    "Chart",
    "Curve",
    "DataTable",
    "Dimension",
    "Draw",
    "EarlierMethod",
    "Heading",
    "InputError",
    "Label",
    "Line",
    "Method",
    "NoSolution",
    "OneOf",
    "Panel",
    "Pipe",
    "Place",
    "Point",
    "Scheme",
    "Stroke",
    "Symbol",
    "Tank",
    "__version__",
    "accept",
    "assignments",
    "audit",
    "catalogue",
    "catch_up",
    "check",
    "comment",
    "confirm_students",
    "deadline",
    "edit_student",
    "enrol",
    "export",
    "grade",
    "history",
    "init",
    "issue",
    "key",
    "load",
    "merge_students",
    "moodle_assignments",
    "moodle_connect",
    "moodle_disconnect",
    "moodle_link",
    "moodle_sync",
    "override",
    "recover",
    "regrade",
    "release",
    "remove_student",
    "report",
    "sheet",
    "solve",
    "status",
    "students",
    "table",
    "through",
    "verify",
    "void",
    "withdraw",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    authoring = import_module("hydrograde.authoring")
    return getattr(authoring if name in authoring.__all__ else import_module("hydrograde.api"), name)
