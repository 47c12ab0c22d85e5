"""Makes every picture in docs/images, from the demo's simulated class. It needs the test extra, and Chromium."""

import io
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urljoin

import docx
import pypdfium2
from PIL import Image, ImageOps
from playwright.sync_api import Browser, Page, sync_playwright

IMAGES = Path(__file__).parents[1] / "docs" / "images"
HYDROGRADE = (sys.executable, "-m", "hydrograde")
CLASS = "/course/assignments/pump-network"
DESK, PHONE, GAP = 1000, 360, 16
WITH_A_SLIP = 3
"""The sample student whose work is shown."""
CONCLUSION = {
    "en": "I recommend control by speed, because the pump then takes the least power. The throttle wastes a part of "
    "the head, and the relief valve sends a part of the flow back to the tank.",
    "ru": "Я рекомендую регулирование частотой вращения: при нём насос потребляет наименьшую мощность. На дросселе "
    "теряется часть напора, а переливной клапан возвращает часть подачи в бак.",
    "uk": "Я рекомендую регулювання частотою обертання: за нього насос споживає найменшу потужність. На дроселі "
    "втрачається частина напору, а переливний клапан повертає частину подачі в бак.",
}


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        for language in sys.argv[1:] or ("en", "ru", "uk"):
            with TemporaryDirectory() as scratch:
                demo = Path(scratch)
                subprocess.run([*HYDROGRADE, "demo", demo, "--lang", language], check=True, capture_output=True)
                hand_in_a_writeup(demo, CONCLUSION[language])
                with signed_in(browser, demo / "course") as page:
                    for_the_manual(page, IMAGES / language)
                    if language == "en":
                        for_the_readme(page, demo)


def hand_in_a_writeup(demo: Path, conclusion: str) -> None:
    blank = sorted((demo / "course" / "handouts" / "pump-network").glob("*.docx"))[WITH_A_SLIP - 1]
    document, path = docx.Document(str(blank)), demo / "writeup.docx"
    document.add_paragraph(conclusion)
    document.save(str(path))
    subprocess.run([*HYDROGRADE, "grade", path, "--course", demo / "course"], check=True, capture_output=True)


@contextmanager
def signed_in(browser: Browser, course: Path) -> Iterator[Page]:
    command = [*HYDROGRADE, "serve", "--course", str(course), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            link = next(line.strip() for line in server.stdout or () if line.startswith("http://127.0.0.1"))
            with browser.new_context(base_url=urljoin(link, "/")) as context:
                page = context.new_page()
                page.goto(link)
                yield page
        finally:
            server.terminate()


def for_the_manual(page: Page, folder: Path) -> None:
    save(shot(page, CLASS, DESK, since="h1", until=".scroll.class"), folder / "class.png")
    save(shot(page, "/course/drawings", DESK, only=".current"), folder / "drawing.png")
    save(
        shot(page, f"{CLASS}/students/{WITH_A_SLIP}/defence", 1160, since="h1", until="main form > .card >> nth=1"),
        folder / "defence.png",
    )
    save(shot(page, f"{CLASS}/writeups/control", 1160, since="h1", until=".beside"), folder / "writeup.png")
    page.goto("/course/students")
    own = page.locator(f"tr:has(a[href$='/students/{WITH_A_SLIP}']) a[href*='/s/']").get_attribute("href")
    task = shot(page, f"{own}/pump-network", PHONE, since="h2 >> nth=0", until="main form.card >> nth=0")
    receipt = page.locator("a[href*='/receipts/']").first.get_attribute("href")
    verdicts = shot(page, str(receipt), PHONE, since="h2:has(+ p + .lost)", until=".lost")
    save(in_a_row([task, verdicts]), folder / "student.png")


def for_the_readme(page: Page, demo: Path) -> None:
    verdict = shot(page, "/course/drawings", DESK, only=".current")
    # The wall's first card is the half-done work, whose photo is the last.
    with Image.open(max((demo / "photos").iterdir())) as photo:
        upright = ImageOps.contain(ImageOps.exif_transpose(photo).convert("RGB"), (560, verdict.height))
    save(in_a_row([upright, verdict]), IMAGES / "photo.png")
    sheet = pypdfium2.PdfDocument(min((demo / "course" / "handouts" / "pump-network").glob("*.pdf")))
    leaves = [sheet[number].render(0.85).to_pil() for number in (0, 2, len(sheet) - 1)]
    sheet.close()
    save(in_a_row([ImageOps.expand(each, 1, "grey") for each in leaves]), IMAGES / "sheet.png")


def shot(page: Page, address: str, width: int, *, only: str = "", since: str = "", until: str = "") -> Image.Image:
    """Of one element, or of the page's whole width between two."""
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(address, wait_until="networkidle")
    if only:
        return Image.open(io.BytesIO(page.locator(only).screenshot()))
    whole = Image.open(io.BytesIO(page.screenshot(full_page=True)))
    first, last = (page.locator(each).bounding_box() if each else None for each in (since, until))
    top, bottom = first["y"] - GAP / 2 if first else 0, last["y"] + last["height"] + GAP / 2 if last else whole.height
    return whole.crop((0, round(top), width, round(bottom)))


def in_a_row(pictures: Sequence[Image.Image]) -> Image.Image:
    height, left = max(each.height for each in pictures), 0
    row = Image.new("RGB", (sum(each.width + GAP for each in pictures) - GAP, height), "white")
    for each in pictures:
        row.paste(each, (left, (height - each.height) // 2))
        left += each.width + GAP
    return row


def save(picture: Image.Image, path: Path) -> None:
    """With a palette, since the wheel carries them."""
    path.parent.mkdir(exist_ok=True)
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path.relative_to(IMAGES)}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
