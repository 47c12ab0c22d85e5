import io
import smtplib
import ssl
import sys
from contextlib import closing, suppress
from pathlib import Path

import pytest
import trustme

import hydrograde
from hydrograde.mail import posting, smtp
from tests.helpers import pdf_text
from tests.hydrograde.mail.server import PASSWORD, Inbox

A, B, C = EVERYONE = [f"{who}@uni.example" for who in "abc"]


@pytest.fixture
def send(semester, monkeypatch):
    monkeypatch.setattr(smtp.PASSWORDS, "held", {})
    monkeypatch.setattr(posting, "PAUSES", (0.001, 0.002, 0.003))
    for who, address in zip("ABC", EVERYONE, strict=True):
        hydrograde.edit_student(f"Sample {who}", course="course", email=address)
    semester.set("[course]", 'address = "https://hydro.example.org"\n[course]')
    return lambda *words: [each["status"] for each in semester.run("mail", *words, "--json")]


def use(semester, inbox, more=""):
    semester.set(
        "[mail]", f'[mail]\nhost = "127.0.0.1"\nport = {inbox.port}\nsender = "Доцент <me@uni.example>"\n{more}'
    )


@pytest.fixture
def inbox(semester):
    with closing(Inbox()) as server:
        use(semester, server)
        yield server


def attached(letter):
    return {Path(part.get_filename()).suffix: part.get_content() for part in letter.iter_attachments()}


def test_each_student_gets_their_own_once(semester, send, inbox):
    said = semester.run("mail", "handouts", "--dry-run")
    assert f"To: {A}" in said
    assert "Hello, Sample A!" in said
    semester.run("mail", "handouts", "--test")
    assert inbox.addresses == ["me@uni.example"]
    inbox.letters.clear()

    assert send("handouts", "piston-speed") == ["sent"] * 3
    for (address, letter), who in zip(inbox.letters, "ABC", strict=True):
        files = attached(letter)
        Path("own.xlsx").write_bytes(files[".xlsx"])
        assert (address[0], hydrograde.check("own.xlsx")["student"]) == (who.lower(), f"Sample {who}")
        assert f"Sample {who}" in pdf_text(files[".pdf"])
    assert send("handouts", "--lang", "ru") == ["already_sent"] * 3
    assert send("links") == ["sent"] * 3
    assert len({letter.get_content().split("/s/")[1][:32] for _address, letter in inbox.letters[3:]}) == 3

    semester.run("student", "edit", "Sample B", "--email", "new@uni.example")
    assert send("links") == ["already_sent", "sent", "already_sent"]
    assert send("links", "--student", "Sample C", "--again") == ["sent"]
    assert inbox.addresses[6:] == ["new@uni.example", C]
    assert "A letter went to new@uni.example" in semester.run("history", "Sample B")


def test_feedback_goes_again_only_when_it_has_changed_and_never_before_a_review(semester, send, inbox):
    semester.grade(semester.work("A", "a.xlsx", head=1.5))
    semester.grade(semester.work("C", "c.xlsx"), "--student", "Sample B")
    assert send("feedback") == ["sent", "held"]
    assert "77 out of 100" in inbox.letters[0][1].get_body().get_content()
    semester.run("regrade")
    assert send("feedback") == ["already_sent", "held"]
    semester.run("release", "piston-speed")
    assert send("feedback") == ["sent", "held"]
    assert ["Expected values" in pdf_text(attached(letter)[".pdf"]) for _to, letter in inbox.letters] == [False, True]


def test_a_refused_or_missing_address_stops_nothing(semester, send, inbox):
    hydrograde.edit_student("Sample B", course="course", email="b@uni.example,c.uni.example")
    inbox.on_recipient = lambda address: address == A and "550 5.1.1 No such user"
    assert send("links") == ["refused", "no_address", "sent"]
    inbox.on_recipient = lambda _address: None
    inbox.on_data = lambda _address: "552 5.2.2 Mailbox full"
    assert send("links") == ["refused", "no_address", "already_sent"]
    inbox.on_data = lambda _address: None
    assert send("links")[0] == "sent"


@pytest.mark.parametrize("hook", ["on_recipient", "on_data"])
@pytest.mark.parametrize("reply", ["421 4.7.0 Try later", "451 Rate limit"])
def test_a_rate_limit_pauses_the_run_which_then_resumes(send, inbox, hook, reply):
    replies = iter([None, reply, reply, None])
    setattr(inbox, hook, lambda _address: next(replies, reply))
    assert send("links") == ["sent", "sent", "waiting"]
    setattr(inbox, hook, lambda _address: None)
    assert send("links") == ["already_sent", "already_sent", "sent"]
    assert inbox.addresses == EVERYONE


@pytest.mark.parametrize("stop", [KeyboardInterrupt, smtplib.SMTPServerDisconnected])
def test_a_letter_that_was_cut_off_is_not_sent_twice(send, inbox, monkeypatch, stop):
    data, stopped = smtplib.SMTP.getreply, []

    def dying(*arguments):
        reply = data(*arguments)
        if inbox.addresses == [A, B] and not stopped:
            stopped.append(stop)
            raise stop
        return reply

    with monkeypatch.context() as patch, suppress(KeyboardInterrupt):
        patch.setattr(smtplib.SMTP, "getreply", dying)
        hydrograde.send_mail("links", course="course")
    assert send("links")[:2] == ["already_sent", "unconfirmed"]
    assert inbox.addresses == EVERYONE


@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")
@pytest.mark.parametrize("security", ["starttls", "ssl"])
@pytest.mark.skipif(sys.platform != "linux", reason="Only there does a variable add to the system's certificates")
def test_with_tls_and_a_password(semester, send, monkeypatch, security):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    options = (
        {"tls_context": context} if security == "starttls" else {"ssl_context": context, "auth_require_tls": False}
    )
    with closing(Inbox(auth_required=True, **options)) as inbox:
        use(semester, inbox, f'user = "lecturer"\nsecurity = "{security}"')
        monkeypatch.setenv("HYDROGRADE_MAIL_PASSWORD", "wrong")
        assert "not trusted" in semester.run("mail", "links", status=2)
        authority.cert_pem.write_to_path("trusted.pem")
        monkeypatch.setenv("SSL_CERT_FILE", "trusted.pem")
        assert "does not accept the user name" in semester.run("mail", "links", status=2)
        monkeypatch.delenv("HYDROGRADE_MAIL_PASSWORD")
        monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD))
        assert send("links") == ["sent"] * 3
    assert not any(PASSWORD.encode() in path.read_bytes() for path in Path("course").rglob("*") if path.is_file())


def test_another_computer_is_never_spoken_to_without_tls(semester, send, inbox, monkeypatch):
    monkeypatch.setattr(smtp, "is_this_computer", lambda _host: False)
    assert "offers no encryption" in semester.run("mail", "links", status=2)
    assert not inbox.letters


def test_what_is_lacking_is_named(semester):
    assert "does not know its address" in semester.run("mail", "links", status=2)
    assert "links, handouts, feedback" in semester.run("mail", "marks", status=2)
    hydrograde.edit_student("Sample A", course="course", email=A)
    assert "Give the mail server" in semester.run("mail", "handouts", status=2)
    semester.set("[mail]", '[mail]\npassword = "x"')
    assert "no setting “password”" in semester.run("mail", "handouts", status=2)


def test_a_letter_whose_end_never_went_is_not_sent_and_goes_again(send, inbox, monkeypatch):
    monkeypatch.setattr(smtp, "LOOK", 0.5)
    inbox.hang_ups = 99
    assert send("links") == ["waiting"] * 3
    inbox.hang_ups = 1
    assert send("links") == ["sent"] * 3
    assert sorted(inbox.addresses) == EVERYONE


@pytest.mark.parametrize("then", [(), ("--again",)])
def test_the_waiting_letters_of_a_resend_are_remembered(send, inbox, then):
    send("links")
    inbox.on_recipient = lambda address: address != A and "451 Rate limit"
    assert send("links", "--again") == ["sent", "waiting", "waiting"]
    inbox.on_recipient = lambda address: address == C and "550 5.1.1 No such user"
    assert send("links", *then) == ["already_sent", "sent", "refused"]
    assert inbox.addresses == [A, B, C, A, B]
    assert send("links", "--again") == ["sent", "sent", "refused"]


@pytest.mark.parametrize("hook", ["on_sender", "on_recipient", "on_data"])
@pytest.mark.parametrize(
    "reply",
    [
        "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException; Failed to process message",
        "554 5.7.1 Message rejected under suspicion of SPAM",
        "550 5.4.5 Daily sending quota exceeded",
    ],
)
def test_a_block_of_the_sender_stops_the_run_at_once(semester, send, inbox, hook, reply):
    tries = []
    setattr(inbox, hook, lambda address: tries.append(address) or (tries[1:] and reply))
    said = semester.run("mail", "links")
    assert (len(tries), inbox.addresses) == (2, [A])
    assert "addresses are not at fault" in said and "Check the addresses" not in said
    setattr(inbox, hook, lambda _address: None)
    assert send("links") == ["already_sent", "sent", "sent"]


def test_a_word_in_an_address_is_no_block(send, inbox):
    inbox.on_recipient = lambda address: address == A and "550 <spam@uni.example>: no such user"
    assert send("links") == ["refused", "sent", "sent"]


@pytest.mark.parametrize("reply", ["450 4.2.0 Recipient address rejected: Greylisted", "451 4.7.1 Greylisting"])
def test_greylisting_waits_and_holds_up_nobody(send, inbox, reply):
    inbox.on_recipient = lambda address: address != C and reply
    assert send("links") == ["waiting", "waiting", "sent"]
    replies = iter([reply, reply, reply])
    inbox.on_recipient = lambda _address: next(replies, None)
    assert send("links") == ["sent", "sent", "already_sent"]


def test_a_refusal_in_mid_run_shows_what_went(semester, send, inbox):
    inbox.on_sender = lambda _address: inbox.letters and "553 5.7.1 Sender address rejected"
    assert send("links") == ["sent", "waiting", "waiting"]
    assert "does not send from me@uni.example" in semester.run("mail", "links", status=2)


def test_a_changed_reason_is_new_feedback(semester, send, inbox):
    for why, status in (("Seen", "sent"), ("Seen", "already_sent"), ("The head is wrong", "sent")):
        semester.run("override", "Sample A", "piston-speed", "--score", "60", "--why", why)
        assert send("feedback") == [status]


def test_a_provider_that_takes_no_passwords_is_named(semester, send, inbox, monkeypatch):
    inbox.on_sender = lambda _address: "550 5.7.30 Basic authentication is not supported for Client Submission"
    assert "takes no passwords" in semester.run("mail", "links", status=2)

    def login(*_arguments):
        raise smtplib.SMTPAuthenticationError(535, b"5.7.139 Authentication unsuccessful")

    monkeypatch.setattr(smtp.Server, "_connect", login)
    assert "takes no passwords" in semester.run("mail", "links", status=2)


@pytest.mark.parametrize(
    "name",
    ["Гидравлика и гидропневмопривод 2027 весна, поток ГМ-21 и ГМ-22", "Гідравліка II курс a b в г", "=?utf-8?q?x?= a"],
)
def test_a_subject_keeps_its_words(semester, send, inbox, name):
    semester.set('name = ""', f'name = "{name}"')
    send("links")
    assert inbox.letters[0][1]["subject"] == f"{name}: Your personal link"
