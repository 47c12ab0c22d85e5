"""What a scanner's pile holds besides upright charts."""

import io
from pathlib import Path

import pytest
from PIL import Image, ImageFilter, ImageOps

import hydrograde
from hydrograde.demo.photo import printed_page
from tests.drawn import ALL, KEY, found, photo_of, saved, solution, workbook_of


@pytest.fixture
def scanned(cli):
    """A chart's photo, the first two pages of its sheet, and a blank back."""
    Path("list.csv").write_text("name,variant\nSample A,7", encoding="utf-8")
    (handout,) = hydrograde.issue(KEY, "list.csv", course="course")
    hydrograde.grade(saved("work.xlsx", workbook_of(handout, solution("7"))), course="course", feedback=False)
    texts = [printed_page(Path(handout["sheet"]).read_bytes(), number).convert("RGB") for number in (1, 2)]
    back = Image.blend(Image.new("RGB", texts[1].size, "white"), ImageOps.mirror(texts[1]), 0.08)
    return Image.open(io.BytesIO(photo_of(handout, solution("7")))).convert("RGB"), texts, back


def grade(first, *pages):
    first.save("pile.pdf", save_all=True, append_images=pages, resolution=200, quality=90)
    return hydrograde.grade("pile.pdf", course="course", feedback=False), hydrograde.status(course="course")


def test_blank_backs_and_text_are_passed_over(scanned):
    chart, texts, back = scanned
    (told,), status = grade(*texts, back, chart, back)
    assert found(told) == ALL and "were passed over: 1, 2." in told["message"]
    assert not status["rejected"] and not status["review"]


def test_a_blurred_chart_beside_a_good_one_goes_to_a_person(scanned):
    chart, _texts, back = scanned
    (good, lost), status = grade(chart, back, chart.filter(ImageFilter.GaussianBlur(9)))
    assert found(good) == ALL and lost["status"] == "review" and "pages 3: No corner code" in lost["message"]
    assert (len(status["review"]), status["rejected"]) == (1, [])


def test_a_pile_with_no_chart_is_told_why(scanned):
    _chart, texts, back = scanned
    assert "not a chart's page" in grade(texts[1], back)[0][0]["message"]
    assert "The page is blank" in grade(back)[0][0]["message"]


@pytest.mark.parametrize(
    "change",
    [
        ImageOps.mirror,
        lambda page: ImageOps.flip(page).rotate(90, expand=True),
        lambda page: ImageOps.pad(page, (page.width, round(1.4 * page.width)), color="white"),
    ],
    ids=["mirrored", "mirrored and turned", "on larger paper"],
)
def test_a_chart_is_found_however_it_lies(scanned, change):
    assert found(grade(change(scanned[0]))[0][0]) == ALL
