"""The instructor's pages. Every route takes an `Instructor`, or `Staff` where an assistant may come too."""

from hydrograde.web.instructor import (
    access,
    defences,
    drawing,
    exports,
    handing_in,
    history,
    issuing,
    mail,
    moodle,
    progress,
    review,
    self_checking,
    semester,
    setup,
    works,
    writeups,
)
from hydrograde.web.instructor.authoring import deriving, importing
from hydrograde.web.instructor.enrolment import class_lists, students

ROUTERS = [
    module.router
    for module in (
        *(class_lists, works, access, defences, drawing, handing_in, semester, mail, self_checking, writeups),
        *(exports, history, deriving, importing, issuing, moodle, progress, setup, students, review),
    )
]
