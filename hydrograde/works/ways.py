"""The ways to check and hand in that a course offers, beside a student's own page."""

from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.students import details_of
from variants.messages import Text, _

TO_THE_INSTRUCTOR = _("Give the filled workbook back to your instructor.")


def other_ways(course: Course, student: int, key: str) -> tuple[Text, ...]:
    rules, account, ways = course.settings.rules(key), course.settings.mail, []
    if rules.selfcheck and not rules.closes:
        ways.append(
            _("You can check your workbook as often as you like on the self-check page: {place}", place=rules.selfcheck)
        )
    if account.imap_host and (details := details_of(course, student)) and details.email:
        ways.append(
            _(
                "To hand in by mail, reply to the letter with your task, or write to {mailbox} from {address}, and "
                "attach "
                "your files. The time when your letter arrives counts. The receipt comes once your instructor's "
                "computer is on.",
                mailbox=account.address,
                address=details.email,
            )
        )
        only_a_check = _(
            "For verdicts without handing in, make the first line of your letter the word “check”. You have {count} "
            "such checks.",
            count=rules.checks,
        )
        ways += [only_a_check] * bool(rules.checks)
    if any(link.assignment == key for link in moodle.links(course)):
        ways.append(_("You can hand in your work in Moodle."))
    return tuple(ways)


def takes_work(course: Course, student: int, key: str) -> bool:
    """Whether any of those ways is one to hand in."""
    rules = course.settings.rules(key)
    return len(other_ways(course, student, key)) > bool(rules.selfcheck and not rules.closes)
