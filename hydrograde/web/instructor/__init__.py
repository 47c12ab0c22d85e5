"""The instructor's pages. Every route takes an `Instructor`, or `Staff` where an assistant may come too."""

from hydrograde.web.instructor import (
    class_lists,
    classes,
    colleagues,
    defence,
    drawings,
    exports,
    folder,
    history,
    issuing,
    keeping,
    mail,
    moodle,
    progress,
    settings,
    students,
    works,
)

ROUTERS = [
    module.router
    for module in (
        class_lists,
        classes,
        colleagues,
        defence,
        drawings,
        folder,
        keeping,
        mail,
        exports,
        history,
        issuing,
        moodle,
        progress,
        settings,
        students,
        works,
    )
]
