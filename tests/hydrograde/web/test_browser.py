"""Both journeys in Chromium, on a phone's width and on a desk's."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from hydrograde.actions.demo import early_slip
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, INSTRUCTOR, NAMES, zip_of

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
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
    assert web.stored()[0].result.marks["piezometric_head"].verdict == "correct"

    press(page, "←", "link")
    page.locator("[type=file]").set_input_files({"name": "w.xlsx", "mimeType": "a/b", "buffer": web.workbook(ANNA)})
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
    sees(page, "The settings are saved")
    page.goto(CLASS)
    press(page, "Regrade")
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
