"""Both journeys in Chromium, on a phone's width and on a desk's."""

import re
import shutil
from contextlib import closing

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import hydrograde
from hydrograde.demo.sample_class import early_slip
from tests.helpers import pdf_text
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, INSTRUCTOR, NAMES, form_in, zip_of

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed"), pytest.mark.slow]
DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.querySelector("h1").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, web):
    """No page may raise an error, break its content policy, or ask another host for anything."""
    faults = []
    with browser.new_context(base_url=web.address, viewport={"width": 360, "height": 740}) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(web.address) or faults.append(request.url))
        page.on("dialog", lambda dialog: dialog.accept())
        yield page
    assert not faults


def press(page, name, role="button"):
    """By the keyboard."""
    page.get_by_role(role, name=name).first.press("Enter")


def sees(page, text):
    expect(page.locator("main")).to_contain_text(text)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name, "link")
    return download.value.path().read_bytes()


def test_the_students_journey(page, web):
    page.goto(f"/s/{web.token(ANNA)}")
    page.locator("main a").press("Enter")
    assert NAMES[ANNA] in pdf_text(downloaded(page, "Task sheet"))
    assert downloaded(page, "Workbook (xlsx)").startswith(b"PK")
    page.evaluate(DROP, ["work.xlsx", list(web.workbook(ANNA, early_slip))])
    press(page, "Check")
    sees(page, "A check does not hand your work in")
    expect(page.locator(".lost li.wrong .verdict")).to_have_text("✗ wrong")

    press(page, "Open the form of answers", "link")
    answers = web.answers(ANNA)
    page.locator("[name=ans_piezometric_head]").fill(str(answers["piezometric_head"]).replace(".", ","))
    page.keyboard.press("Enter")
    page.reload()
    expect(page.locator("[name=ans_piezometric_head]")).to_have_value(
        str(answers["piezometric_head"]).replace(".", ",")
    )
    sees(page, "Checks left: 4 of 5")
    press(page, "Hand in")
    sees(page, "Receipt № 1")
    assert web.stored()[0].result.step_results["piezometric_head"].verdict == "correct"

    press(page, "←", "link")
    workbook = {"name": "w.xlsx", "mimeType": "a/b", "buffer": web.workbook(ANNA)}
    page.locator("[type=file]").first.set_input_files(workbook)
    press(page, "Hand in")
    sees(page, "Score: 100 out of 100")
    press(page, "Українська", "link")
    sees(page, "Вашу роботу здано")
    press(page, "←", "link")
    sees(page, "Ваша оцінка: 100")


def test_the_instructors_journey(page, web):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(f"/i/{web.token(INSTRUCTOR)}")
    page.goto("/course/students")
    page.get_by_text("Add students").press("Enter")
    page.get_by_label("Paste the class list").fill("Dana Specimen")
    press(page, "Show what would change")
    sees(page, "Added: 1")
    press(page, "Save the list")
    press(page, "Continue", "link")
    press(page, "Copy the link: Dana Specimen")
    sees(page, "Copied")
    page.get_by_role("searchbox").press("Control+v")
    expect(page.get_by_role("searchbox")).to_have_value(f"{web.address}/s/{web.token(4)}")
    press(page, "Assignments", "link")
    page.locator("a[href$=piston-duty]").press("Enter")
    press(page, "Issue")
    sees(page, "Students who have their task: 4")
    press(page, "Continue", "link")
    assert "Dana Specimen" in pdf_text(downloaded(page, "To print"))
    assert downloaded(page, "all the links").startswith(b"PK")

    page.goto(CLASS)
    batch = zip_of(
        a=web.workbook(ANNA, early_slip), b=web.workbook(BORYS, lambda task: dict.fromkeys(task.method.steps, 7))
    )
    page.evaluate(DROP, ["class.zip", list(batch)])
    press(page, "Mark the files")
    sees(page, "Graded: 1. To review: 1. Rejected: 0.")
    press(page, "Review", "link")
    sees(page, "one and the same number")
    press(page, "Keep the mark")
    sees(page, "Awaiting review: 0")

    press(page, "Settings", "link")
    page.locator("[name=carried_credit]").fill("0,5")
    press(page, "Save")
    sees(page, "The settings were saved")
    page.goto(CLASS)
    press(page, "Regrade")
    sees(page, "This would change marks")
    press(page, "Change these marks")
    sees(page, "Marks changed: 1")
    press(page, "Continue", "link")
    press(page, NAMES[ANNA], "link")
    sees(page, "expected: ")
    expect(page.locator("figure svg").first).to_be_visible()
    page.locator("[name=score]").fill("88")
    page.get_by_label("The reason").first.fill("Explained in person")
    press(page, "Set the mark")
    sees(page, "The instructor set the mark to 88")
    press(page, "←", "link")
    press(page, "Release the solutions")
    sees(page, "Students see the expected values")
    press(page, "Export", "link")
    press(page, "Make the files")
    assert b"88" in next(line for line in downloaded(page, "marks.csv").splitlines() if b"Anna" in line)

    page.set_viewport_size({"width": 360, "height": 740})
    for path in (
        "/course",
        "/course/students",
        "/course/review",
        "/course/settings",
        CLASS,
        f"{CLASS}/students/{ANNA}",
    ):
        page.goto(f"{path}?lang=uk")
        sees(page, "і")


def test_typed_answers_go_from_check_to_hand_in_and_a_key_decides(page, web):
    page.goto(f"{web.place(ANNA)}/answers")
    for field in page.locator("input[name^=ans_]").all():
        field.fill("7")
    press(page, "Check")
    press(page, "Hand in these answers")
    sees(page, "Your work is handed in")
    sees(page, "Your instructor will look at this work")
    page.goto(f"/i/{web.token(INSTRUCTOR)}")
    page.goto("/course/review")
    page.keyboard.press("n")
    sees(page, "Manual mark")
    page.wait_for_load_state()
    page.keyboard.press("k")
    sees(page, "Awaiting review: 0")


def is_accessible(page):
    found = Axe().run(page).response["violations"]
    serious = [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]
    assert not serious, page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def test_the_end_of_a_semester_in_russian_on_pages_that_pass_axe(page, web):
    """The lecturer is on a phone, and the assistant at a desk."""

    def typed(label, text):
        page.get_by_label(label, exact=True).fill(text)

    def did(name, words, role="button"):
        press(page, name, role)
        sees(page, words)
        is_accessible(page)

    page.set_viewport_size({"width": 360, "height": 800})
    web.send(ANNA, "hand_in", web.workbook(BORYS))
    web.send(BORYS, "hand_in", web.workbook(BORYS, early_slip))
    web.act(f"/course/students/{BORYS}", email="borys@uni.example")
    page.goto(f"/i/{web.token(INSTRUCTOR)}")
    did("Русский", "Задания", "link")
    did("Настройки", "Правила проверки", "link")
    typed("Дисциплина", "Гидравлика и гидромашины")
    did("Сохранить", "Дисциплина: – → Гидравлика и гидромашины")
    did("Копия и следующий семестр", "Следующий семестр", "link")
    did("Создать копию", "Копия готова")
    assert downloaded(page, ".zip").startswith(b"PK")
    did("Почта", "Письма студентам", "link")
    with closing(Inbox()) as inbox:
        for label, text in (
            ("Сервер исходящей почты (SMTP)", "127.0.0.1"),
            ("Порт", str(inbox.port)),
            ("Ваш адрес электронной почты", "me@uni.example"),
        ):
            typed(label, text)
        did("Сохранить", "Порт: 587")
        did("Посмотреть письма", "будет отправлено: 1")
        did("Отправить письма", "— отправлено: 1")
    did("Экспорт", "Ведомость успеваемости", "link")
    did("Составить ведомость", "Не окончательно")
    assert "Гидравлика и гидромашины" in pdf_text(downloaded(page, "statement.pdf"))
    own = web.place(BORYS)
    shared = [
        "/course",
        CLASS,
        f"{CLASS}/students/{BORYS}",
        "/course/students",
        f"/course/students/{ANNA}",
        "/course/history",
    ]
    others = ["/course/issue/piston-speed", "/course/moodle", "/course/folder", "/course/review", "/"]
    for path in (*shared, *others, f"/s/{web.token(BORYS)}", own, f"{own}/answers", "/course/colleagues"):
        page.goto(path)
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        is_accessible(page)
    page.get_by_role("textbox").first.fill("Ассистент Образец")
    did("Пригласить", "Приглашён ассистент")
    link = page.locator(".address").inner_text()
    did("Выйти", "Вы вышли")

    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(link)
    did("Просмотр", "Anna Sample", "link")
    page.keyboard.press("KeyN")
    sees(page, "Комментарий")
    page.keyboard.press("KeyC")
    page.keyboard.type("Это чужая книга")
    did("Сохранить и вернуть", "Anna Sample: Работа возвращена")
    did("История", "Ассистент Образец", "link")
    for path in shared:
        page.goto(path)
        is_accessible(page)


def test_a_sitting_outlives_a_reload_and_the_lecturer_taps_on_a_phone(page, web):
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    page.goto(f"/i/{web.token(INSTRUCTOR)}")
    page.goto(f"{CLASS}/defence")
    press(page, "Open a sitting")
    code = page.locator(".score").inner_text()[-6:]
    page.goto(f"/s/{web.token(ANNA)}")
    press(page, "a sitting is open", "link")
    page.get_by_label("The code on the board").fill(code)
    press(page, "Show my questions")
    page.locator("[name=reply_0]").fill("-1")
    page.get_by_label("it goes down").check()
    page.reload()
    expect(page.locator("[name=reply_0]")).to_have_value("-1")
    expect(page.get_by_label("it goes down")).to_be_checked()
    is_accessible(page)
    press(page, "Send my replies")
    sees(page, "Your instructor will talk to you")
    page.goto(f"{CLASS}/defence")
    press(page, "Call them one by one", "link")
    expect(page.get_by_text("The usual misconception")).to_be_hidden()
    page.get_by_text("Show the answer").last.click()
    expect(page.get_by_text("The usual misconception")).to_be_visible()
    for tap in page.get_by_label("right", exact=True).all():
        tap.check()
    is_accessible(page)
    press(page, "Save, and call the next")
    sees(page, "Defended: 1")


def test_points_are_placed_by_a_click_and_by_the_keyboard(page, web):
    page.goto(f"{web.place(ANNA)}/points?chart=network")
    chart, points = page.get_by_role("application"), page.locator("textarea").first
    chart.press("Enter")
    chart.press("Shift+ArrowRight")
    chart.press("Enter")
    (x, y), (right, same) = (map(float, line.split()) for line in points.input_value().splitlines())
    assert right > x and same == y
    chart.click(position={"x": 120, "y": 120})
    assert len(points.input_value().splitlines()) == 3
    chart.click(position={"x": 120, "y": 120})
    assert len(points.input_value().splitlines()) == 2
    is_accessible(page)
    press(page, "Hand in the drawing")
    sees(page, "Your drawing is handed in")


def test_an_earlier_courses_long_name_fits_a_phone(page, web):
    hydrograde.init(course=web.folder.with_name(name := "hydraulics_and_hydraulic_machines_autumn_2026"))
    page.goto(f"/i/{web.token(INSTRUCTOR)}")
    page.goto("/course/issue/piston-speed")
    page.get_by_text("Do not repeat an earlier course").click()
    sees(page, name)


def test_typing_follows_the_student_and_outlasts_a_lost_connection(page, web, browser):
    form, first, second = f"{web.place(ANNA)}/answers", "[name=ans_piezometric_head]", "[name=ans_flow_a]"
    page.goto(form)
    with page.expect_response("**/draft"):
        page.fill(first, "11,5")
    with browser.new_context(base_url=web.address) as laptop, browser.new_context(base_url=web.address) as offline:
        other, tunnel = laptop.new_page(), offline.new_page()
        tunnel.goto(form)
        offline.set_offline(True)
        tunnel.fill(first, "12")
        tunnel.fill(second, "30")
        other.goto(form)
        expect(other.locator(first)).to_have_value("11,5")
        with other.expect_response("**/draft"):
            other.fill(first, "13")
        tunnel.close()
        offline.set_offline(False)
        (tunnel := offline.new_page()).goto(form)
        expect(tunnel.locator(first)).to_have_value("13")
    page.reload()
    assert (page.input_value(first), page.input_value(second)) == ("13", "30")


def test_five_more_minutes_reach_a_students_clock(page, web):
    room = web.client.post(f"{CLASS}/defence/sitting", data={"form_key": web.sign_in(), "minutes": "2"})
    page.goto(f"{web.place(ANNA)}/defence")
    expect(page.get_by_role("timer")).to_have_text(re.compile("^[12]:"))
    address, fields = form_in(room, "Five more minutes")
    web.client.post(address, data=fields | {"more": "5"})
    expect(page.get_by_role("timer")).to_have_text(re.compile("^[67]:"))
