"""Students' letters, in a real IMAP server."""

import struct
from base64 import encodebytes
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.message import EmailMessage
from email.utils import make_msgid
from pathlib import Path
from secrets import token_hex

import pytest
from starlette.testclient import TestClient

import hydrograde
from benchmarks.writeups import LONG, written
from hydrograde.mail import fetching, imap, posting, smtp
from hydrograde.setup.opening import open_course
from hydrograde.store.tables import access
from hydrograde.web.app import create_app
from tests.helpers import pdf_text, rows_of
from tests.hydrograde.mail.dovecot import DOVECOT, PASSWORD, Dovecot
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.web.served import form_in, text_of, zip_of

pytestmark = pytest.mark.skipif(not DOVECOT, reason="Dovecot is not installed")
A, B, ME = "a@uni.example", "b@uni.example", "me@uni.example"


@pytest.fixture(scope="module")
def dovecot():
    with closing(Dovecot()) as server:
        yield server


class Post:
    """Students A and B have had their letters. Answers are what has been sent since."""

    def __init__(self, semester, dovecot, inbox):
        self.semester, self.dovecot, self.inbox, self.user = semester, dovecot, inbox, token_hex(4)
        for who, address in (("A", A), ("B", B)):
            hydrograde.edit_student(f"Sample {who}", course="course", email=address)
        sending = f'host = "127.0.0.1"\nport = {inbox.port}\nsender = "{ME}"\nuser = "{self.user}"'
        semester.set("[mail]", f'[mail]\n{sending}\nimap_host = "127.0.0.1"\nimap_port = {dovecot.port}')
        semester.run("mail", "handouts")
        self.ours = dict(inbox.letters)
        inbox.letters.clear()

    def work(self, who="A", **slips):
        return Path(self.semester.work(who, "work.xlsx", **slips)).read_bytes()

    def letter(self, *files, sender=A, to=A, text="Good day", **headers):
        """A reply to the letter that went `to` that address, if any."""
        letter, ours = EmailMessage(), self.ours.get(to)
        thread = {"Subject": f"Re: {ours['Subject']}", "In_Reply_To": ours["Message-ID"]} if ours else {}
        usual = {
            "From": sender,
            "To": ME,
            "Date": "1 Jan 2020 10:00 +0000",
            "Message_ID": make_msgid(domain="x.example"),
        }
        for name, value in (usual | thread | headers).items():
            letter[name.replace("_", "-")] = value
        letter.set_content(text)
        for data in files:
            letter.add_attachment(data, "application", "octet-stream", filename="работа.xlsx")
        return letter

    def put(self, letter, at=None, folder="INBOX"):
        with self.dovecot.signed_in(self.user) as client:
            client.folder_exists(folder) or client.create_folder(folder)
            client.append(folder, bytes(letter), msg_time=at)

    def send(self, *files, at=None, **options):
        self.put(self.letter(*files, **options), at)
        return self.fetch()

    def fetch(self, *more):
        return [each["status"] for each in self.semester.run("mail", "fetch", "--json", *more)]

    @property
    def answers(self):
        return [(address, letter.get_body().get_content()) for address, letter in self.inbox.letters]

    @property
    def stored(self):
        return len(rows_of("course/course.sqlite", "SELECT id FROM submissions"))


@pytest.fixture
def post(semester, dovecot, monkeypatch):
    monkeypatch.setenv("HYDROGRADE_MAIL_PASSWORD", PASSWORD)
    monkeypatch.setattr(smtp.PASSWORDS, "held", {})
    monkeypatch.setattr(posting, "PAUSES", (0.001,))
    with closing(Inbox()) as inbox:
        yield Post(semester, dovecot, inbox)


def test_a_reply_is_marked_by_the_servers_time_and_answered_once_at_the_address_on_record(semester, post):
    due = datetime.now(UTC) - timedelta(days=3)
    semester.run("deadline", "piston-speed", due.isoformat(timespec="minutes"))
    post.put(post.letter(post.work(), sender="home@mail.example", Reply_To="x@mail.example"), due - timedelta(hours=1))
    post.put(post.letter(post.work("B"), sender=B, to=B), due + timedelta(hours=1), "Junk")
    assert (post.fetch("--dry-run"), post.stored, post.answers) == (["handed_in"] * 2, 0, [])
    assert (post.fetch(), post.fetch()) == (["handed_in"] * 2, [])
    assert semester.marks() == {"A": 100, "B": 90, "C": None}
    assert [(address, "Your work is handed in." in text) for address, text in post.answers] == [(A, True), (B, True)]
    with post.dovecot.signed_in(post.user) as client:
        client.select_folder("INBOX", readonly=True)
        assert client.search("SEEN") == []


def test_the_letter_and_the_sheet_tell_only_the_ways_that_the_course_offers(post):
    body, (sheet, _workbook) = post.ours[A].get_body().get_content(), post.ours[A].iter_attachments()
    for text in (body, pdf_text(sheet.get_content())):
        assert f"write to {ME} from {A}" in text
        assert not [each for each in ("Moodle", "self-check", "personal", "back to your instructor") if each in text]


def test_moving_reading_and_a_new_uidvalidity_take_nothing_twice(post):
    assert post.send(post.work()) == ["handed_in"]
    with post.dovecot.signed_in(post.user) as client:
        client.create_folder("Работы")
        client.select_folder("INBOX")
        client.add_flags([1], [r"\Seen"])
        client.move([1], "Работы")
    assert post.fetch() == []
    post.put(post.letter(post.work(head=1.5)), folder="Работы")
    for path in (post.dovecot.folder / "mail" / post.user).rglob("dovecot[-.][ui][in]d[le]*"):
        path.unlink()
    assert (post.fetch(), post.stored, len(post.answers)) == (["handed_in"], 2, 2)


@pytest.mark.parametrize(
    "where", ["record.note_taken", "record.save_place", "finish_interrupted", "post", "record.note_answered"]
)
def test_a_kill_at_any_point_loses_and_repeats_nothing(post, monkeypatch, where):
    class Killed(BaseException):
        pass

    def die(*_arguments, **_options):
        raise Killed

    post.put(post.letter(post.work()), datetime.now(UTC) - timedelta(hours=1))
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(f"hydrograde.mail.fetching.{where}", die)
        hydrograde.fetch_mail(course="course")
    post.fetch()
    assert (post.stored, len(post.answers), post.semester.marks()["A"]) == (1, 1, 100)


def test_a_dropped_connection_and_a_refused_answer_are_made_up_for(post, monkeypatch):
    post.put(post.letter(post.work()))
    post.put(post.letter(post.work("B"), sender=B, to=B))
    whole = imap.Mailbox.whole
    with monkeypatch.context() as patch:
        patch.setattr(
            imap.Mailbox, "whole", lambda self, uid: (uid == 2 and self._client.shutdown()) or whole(self, uid)
        )
        post.inbox.on_recipient = lambda _address: "451 Later"
        assert (post.fetch(), post.answers) == (["handed_in"], [])
    post.inbox.on_recipient = lambda _address: None
    assert (post.fetch(), post.inbox.addresses) == (["handed_in"], [A, B])


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("Check", "checked"),
        ("перевірка", "checked"),
        ("На проверку", "handed_in"),
        ("Сдаю работу, проверка была вчера", "handed_in"),
        ("Hello!\n\nCheck.", "checked"),
    ],
)
def test_the_first_line_may_ask_for_a_check(post, words, status):
    assert post.send(post.work(head=1.5), text=f"\n{words}\n> check") == [status]
    assert post.semester.marks()["A"] == (None if status == "checked" else 77)
    assert "Score: 77 out of 100" in post.answers[0][1]
    assert "check" not in post.inbox.letters[0][1]["Subject"].lower()


def test_the_limit_on_checks_holds_for_checks_and_hand_ins(semester, post):
    semester.set("checks = 5", "checks = 1")
    assert [post.send(post.work(head=each), text="check") for each in (1.5, 1.6)] == [["checked"], ["refused"]]
    assert post.send(post.work()) == ["handed_in"]
    assert ["Score" in text or "mark:" in text for _address, text in post.answers] == [True, False, False]


def test_a_course_whose_name_says_check_still_takes_hand_ins(semester, post):
    semester.set('name = ""', 'name = "Check valves"')
    assert post.send(post.work(), Subject=f"RE: Check valves: {post.ours[A]['Subject']}") == ["handed_in"]


def test_an_address_alone_never_lowers_a_mark(semester, post):
    semester.set('attempts = "best"', 'attempts = "last"')
    post.send(post.work(), to=None, at=datetime.now(UTC) - timedelta(hours=1))
    post.send(post.work(head=1.5), to=None)
    assert (semester.marks()["A"], "would lower the mark" in semester.run("status")) == (100, True)
    semester.run("accept", "Sample A", "piston-speed")
    assert semester.marks()["A"] == 77


@pytest.mark.parametrize("sender", ["stranger@mail.example", B])
def test_anothers_letter_with_a_workbook_waits_for_review_and_gets_no_answer(semester, post, sender):
    forged = "Re: [HG1-AAAAAAAAAAAA]"
    assert post.send(post.work(), sender=sender, to=None, Subject=forged) == ["review"]
    assert (semester.marks()["A"], post.answers, sender in semester.run("status")) == (None, [], True)
    semester.run("accept", "Sample A", "piston-speed")
    assert semester.marks()["A"] == 100


def test_other_letters_are_neither_downloaded_nor_stored(post, monkeypatch):
    post.dovecot.fill(post.user, (b"From: %s\r\nSubject: %d\r\n\r\nHello" % (A.encode(), each) for each in range(300)))
    downloads, whole = [], imap.Mailbox.whole
    monkeypatch.setattr(imap.Mailbox, "whole", lambda self, uid: downloads.append(uid) or whole(self, uid))
    assert (post.send(b"a;b\n1;2", sender="dean@uni.example", to=None), post.stored, len(downloads)) == ([], 0, 1)
    monkeypatch.setattr(imap.Mailbox, "envelopes", None)
    assert post.fetch() == []


def winmail(data):
    def attribute(name, kind, value):
        return struct.pack("<BHHI", 2, name, kind, len(value)) + value + struct.pack("<H", sum(value) % 65536)

    parts = attribute(0x9002, 6, bytes(14)), attribute(0x8010, 1, b"work.xlsx\0"), attribute(0x800F, 6, data)
    return b"\x78\x9f\x3e\x22\x01\x00" + b"".join(parts)


@pytest.mark.parametrize("kind", ["nameless", "cp1251", "forwarded", "winmail", "zip", "subject alone"])
def test_attachments_as_mail_programs_send_them(post, kind):
    data, letter = post.work(), post.letter()
    if kind in ("nameless", "cp1251"):
        name = b'; name="%s"' % "работа.xlsx".encode("cp1251") * (kind == "cp1251")
        head = bytes(letter).partition(b"Content-Type")[0]
        letter = head + b"Content-Type: application/octet-stream%s\nContent-Transfer-Encoding: base64\n\n" % name
        letter += encodebytes(data)
    elif kind == "forwarded":
        letter.add_attachment(post.letter(data))
        letter.add_attachment(
            next(post.ours[A].iter_attachments()).get_content(), "application", "pdf", filename="a.pdf"
        )
    elif kind == "subject alone":
        letter = post.letter(data, sender="home@mail.example", In_Reply_To="<replaced@mail.example>")
    else:
        letter = post.letter(winmail(data) if kind == "winmail" else zip_of(**{"work.xlsx": data}))
    post.put(letter)
    assert (post.fetch(), post.stored, post.semester.marks()["A"]) == (["handed_in"], 1, 100)
    assert kind != "cp1251" or "работа.xlsx" in post.answers[0][1]


@pytest.mark.parametrize("is_a_reply", [True, False])
def test_a_write_up_comes_by_mail_as_a_workbook_does(semester, post, is_a_reply):
    first, *_others = semester.run("issue", "piston-duty", "roster.csv", "--json")
    letter = post.letter(to=A if is_a_reply else None)
    kind = "vnd.openxmlformats-officedocument.wordprocessingml.document"
    letter.add_attachment(written(first["writeup"], {2: LONG}), "application", kind, filename="note.docx")
    post.put(letter)
    assert (post.fetch(), post.fetch()) == (["handed_in"], [])
    assert rows_of("course/course.sqlite", "SELECT student, assignment FROM writeups") == [(1, "piston-duty")]
    assert ["write-up is handed in" in text for _address, text in post.answers] == [True]


def test_a_letter_with_no_file_is_told_what_to_send_and_no_loop_follows(post):
    assert post.send(text="https://drive.example/work") == ["no_file"]
    ((_address, advice),) = post.inbox.letters
    assert "a link to a cloud drive is not opened" in advice.get_content()
    assert advice["Auto-Submitted"] == "auto-replied"
    post.send(In_Reply_To=advice["Message-ID"])
    for headers in ({"Auto_Submitted": "auto-replied"}, {"Precedence": "bulk"}, {"sender": "MAILER-DAEMON@x.example"}):
        post.send(**headers)
    post.put(advice)
    post.put(post.letter(post.work(), sender=ME))
    assert (post.fetch(), len(post.answers), post.stored) == ([], 1, 0)
    for _robot in range(8):
        post.send()
    assert len(post.answers) <= fetching.ADVICE_A_DAY


def test_a_letter_that_came_before_the_solutions_counts_and_a_later_one_does_not(semester, post):
    post.put(post.letter(post.work()), datetime.now(UTC) - timedelta(minutes=5))
    semester.run("release", "piston-speed")
    post.put(post.letter(post.work("B"), sender=B, to=B), datetime.now(UTC) + timedelta(seconds=2))
    post.fetch()
    assert semester.marks() == {"A": 100, "B": None, "C": None}


def test_the_statement_is_interim_until_the_mailbox_is_read(semester, post):
    assert "Not final" in semester.run("export", "--statement")
    post.fetch()
    assert "Not final" not in semester.run("export", "--statement")


def test_a_wrong_password_is_named(semester, post, monkeypatch):
    monkeypatch.setenv("HYDROGRADE_MAIL_PASSWORD", "wrong")
    assert "allow IMAP" in semester.run("mail", "fetch", status=2)


@pytest.mark.slow
def test_the_server_reads_the_mailbox_by_itself_and_its_button_tests_it(semester, post):
    post.put(post.letter(post.work()))
    with open_course(Path("course")) as course:
        token = access.token(course, 0)
    with TestClient(app := create_app(Path("course").resolve()), base_url="http://127.0.0.1") as web:
        web.get(f"/i/{token}")
        address, fields = form_in(web.get("/course/mail"), "imap_host")
        assert "The mailbox can be read" in text_of(web.post(address, data=fields | {"action": "try"}))
        app.state.site.jobs.close(60)
        assert "Sample A" in text_of(web.get("/course/mail")).partition("Fetch works now")[2]
    assert (semester.marks()["A"], len(post.answers)) == (100, 1)
