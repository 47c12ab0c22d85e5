from .api.access import colleagues as colleagues, invite as invite, revoke as revoke
from .api.authoring import (
    assignments as assignments,
    audit as audit,
    catalogue as catalogue,
    derive as derive,
    import_model as import_model,
    load as load,
    solve as solve,
    table as table,
    verify as verify,
)
from .api.calling import InputError as InputError, MarksMoved as MarksMoved
from .api.defences import defence as defence, defended as defended, sitting as sitting
from .api.drawing import decide_drawing as decide_drawing, drawings as drawings
from .api.enrolment import (
    confirm_students as confirm_students,
    edit_student as edit_student,
    enrol as enrol,
    merge_students as merge_students,
    remove_student as remove_student,
    students as students,
)
from .api.exports import column as column, export as export, report as report
from .api.handing_in import check as check, grade as grade, regrade as regrade, watch as watch
from .api.issuing import catch_up as catch_up, issue as issue, key as key, reissue as reissue, sheet as sheet
from .api.mail import fetch_mail as fetch_mail, send_mail as send_mail
from .api.moodle import (
    moodle_assignments as moodle_assignments,
    moodle_connect as moodle_connect,
    moodle_disconnect as moodle_disconnect,
    moodle_link as moodle_link,
    moodle_sync as moodle_sync,
)
from .api.review import accept as accept, comment as comment, override as override, status as status, void as void
from .api.self_checking import selfcheck as selfcheck
from .api.semester import backup as backup, init as init, recover as recover, restore as restore
from .api.vocabulary import (
    Assignment as Assignment,
    Axis as Axis,
    Between as Between,
    Chart as Chart,
    Curve as Curve,
    DataTable as DataTable,
    Dimension as Dimension,
    Draw as Draw,
    EarlierMethod as EarlierMethod,
    Explain as Explain,
    Heading as Heading,
    Label as Label,
    Line as Line,
    Method as Method,
    NoSolution as NoSolution,
    OneOf as OneOf,
    Panel as Panel,
    Pipe as Pipe,
    Place as Place,
    Point as Point,
    Scheme as Scheme,
    Stroke as Stroke,
    Symbol as Symbol,
    Tank as Tank,
    through as through,
)
from .api.works import deadline as deadline, history as history, release as release, withdraw as withdraw
from .api.writeups import assess as assess, dossier as dossier
from .version import __version__ as __version__
