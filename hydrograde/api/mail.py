"""Letters to students, and from them."""

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.mail import fetching, mailing
from hydrograde.runtime.progress import Progress, silently


def send_mail(
    kind: str,
    assignment: str | None = None,
    *,
    course: AnyPath,
    dry_run: bool = False,
    test: bool = False,
    student: str = "",
    again: bool = False,
    password: str = "",
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.MailedLetter]:
    """Send `links`, `handouts` or `feedback`. With `test`, the first letter goes to you, and none to a student."""
    with (call := Call(course, lang, progress)).open() as opened:
        wish = mailing.Mailing(kind, assignment, [call.student(student)] if student else (), again)
        done = mailing.mail(opened, INSTRUCTOR, wish, dry_run=True)
        if not dry_run:
            if not password and (test or done.preview) and mailing.needs_password(opened, INSTRUCTOR):
                password = call.audience.ask_secret(call.say(mailing.PASSWORD_QUESTION))
            if password:
                call.tell(*mailing.use_password(opened, INSTRUCTOR, password), aside=True)
            if test:
                call.tell(mailing.send_test(opened, INSTRUCTOR, wish), aside=True)
            else:
                done = mailing.mail(opened, INSTRUCTOR, wish, call.progress)
    if dry_run or not test:
        call.show(done)
    call.tell(*done.advice, aside=True)
    return call.answer_each(forms.MailedLetter, done.letters)


def fetch_mail(
    *,
    course: AnyPath,
    dry_run: bool = False,
    password: str = "",
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.FetchedLetter]:
    """Take students' new letters from the mailbox, mark their files, and answer them. Gives those letters."""
    with (call := Call(course, lang, progress)).open(dry_run=dry_run) as opened:
        if not password and opened.settings.mail.imap_host and mailing.needs_password(opened, INSTRUCTOR):
            password = call.audience.ask_secret(call.say(mailing.PASSWORD_QUESTION))
        if password:
            call.tell(*mailing.use_password(opened, INSTRUCTOR, password), aside=True)
        done = fetching.fetch(opened, INSTRUCTOR, call.progress, dry_run=dry_run)
        call.show(done, opened.settings.zone)
    call.warn(*done.troubles)
    return call.answer_each(forms.FetchedLetter, done.letters)
