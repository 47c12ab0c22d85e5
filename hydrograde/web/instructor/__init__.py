"""The instructor's pages. Every route takes an `Instructor`."""

from hydrograde.web.instructor import (
    class_lists,
    classes,
    exports,
    history,
    issuing,
    moodle,
    progress,
    settings,
    students,
    works,
)

ROUTERS = [
    module.router
    for module in (class_lists, classes, exports, history, issuing, moodle, progress, settings, students, works)
]
