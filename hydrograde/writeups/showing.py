"""What a student wrote on a part, as pieces of text and pictures."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from hydrograde.course.actors import Actor, NotFound
from hydrograde.marks.writeups import WriteUp
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drawings import drawings_in
from hydrograde.store.tables.submissions import stored_submission
from hydrograde.store.tables.writeups import find_writeup, writeups_in
from hydrograde.store.visible_students import VisibleStudents, person
from solutions.records.identity import Identity
from solutions.records.writeups import END, MARK, PAGE, PICTURE, UNSHOWN, words_of
from variants.messages import _

MOST_PICTURES = 40
NOT_SHOWN = _("Here is a drawing or a formula that only the file itself shows.")


class Piece(NamedTuple):
    """A text, if it has no `kind`; or else the picture or the page that `text` names."""

    kind: str
    text: str
    writeup: WriteUp

    @property
    def is_a_picture(self) -> bool:
        return self.kind in (PICTURE, PAGE)

    @property
    def is_a_page(self) -> bool:
        return self.kind == PAGE


def pieces_on(part: str, writeups: Sequence[WriteUp], identity: Identity) -> list[Piece]:
    """The latest typed version, and every photo of paper, since those come a page at a time."""
    own = [each for each in writeups if each.identity.is_the_task(identity) and each.manuscript.on(part)]
    typed = [each for each in own if part in each.manuscript.parts or words_of(each.manuscript.on(part))]
    shown = {each.digest: each for each in own if each not in typed[:-1]}
    return [piece for each in shown.values() for piece in _pieces(each, part)]


def picture(course: Course, actor: Actor, number: int, name: str) -> bytes:
    """Only what this write-up shows, since a scanned pile has other students' pages too."""
    writeup = _seen(course, actor, number)
    kind, texts = PAGE if name.isdecimal() else PICTURE, writeup.manuscript.parts.values()
    if not any(f"{kind}{name}{END}" in each for each in texts) or not (
        data := as_jpeg(course, Piece(kind, name, writeup))
    ):
        raise NotFound
    return data


def file_of(course: Course, actor: Actor, number: int) -> tuple[bytes, str]:
    """An assistant gets no pile, which may hold other groups' pages."""
    from grader.drawing.location import served

    file, visible = stored_submission(course, _seen(course, actor, number).receipt), VisibleStudents(course, actor)
    tasks = [each.identity for each in writeups_in(course, file.number)]
    tasks += [each.identity for each in drawings_in(course, file.number)]
    if not all(visible.has(each.student_id) for each in tasks) or not (course.folder / file.path).is_file():
        raise NotFound
    return served((course.folder / file.path).read_bytes(), visible.file_name(file.name, str(file.number)))


def _seen(course: Course, actor: Actor, number: int) -> WriteUp:
    actor.require_staff()
    if not (writeup := find_writeup(course, number)):
        raise NotFound
    person(course, actor, writeup.identity.student_id)
    return writeup


def as_jpeg(course: Course, piece: Piece) -> bytes | None:
    from grader.writeups.pages import picture_of

    with suppress(OSError):
        data = (course.folder / stored_submission(course, piece.writeup.receipt).path).read_bytes()
        return picture_of(data, piece.kind, piece.text)
    return None


def _pieces(writeup: WriteUp, part: str) -> Iterator[Piece]:
    """A PDF's pages show its text too."""
    first, *rest = MARK.split(writeup.manuscript.on(part))
    marks, last = list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))[:MOST_PICTURES], ""
    yield from [Piece("", first.strip(), writeup)] * bool(first.strip())
    for kind, name, text in marks:
        yield from [Piece(kind, name, writeup)] * (kind != UNSHOWN or last != UNSHOWN)
        yield from [Piece("", text.strip(), writeup)] * (bool(text.strip()) and kind != PAGE)
        last = "" if text.strip() else kind
