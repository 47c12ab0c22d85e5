"""The judge of drawings, with no course."""

import io
import zipfile
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import zxingcpp
from openpyxl import load_workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from pypdf import PdfReader
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import hydrograde
from benchmarks.photos import Hand, curves_of, on_paper
from benchmarks.scribbles import scribbles
from grader.drawing.location import without_location
from hydrograde.demo.photo import Conditions, photo, printed_page
from solutions.figures.chart_pages import pages_to_draw_on
from tests.drawn import ALL, EVERY_CHARTS, KEY, converted, found, photo_of, saved, solution, with_location, workbook_of


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return hydrograde.sheet(KEY, "7", out=tmp_path_factory.mktemp("sheet"), lang="en")


@pytest.fixture(scope="module")
def honest(sheet):
    return photo_of(sheet, solution("7"))


def graded(cli, **files):
    return cli("grade", *(saved(name, data) for name, data in files.items()), "--out", "out", "--json")


def test_the_frame_is_where_the_json_says_and_the_codes_are_short_numbers(sheet):
    chart, _valve, _speed = sheet["charts"]
    assert (chart["key"], chart["x"], chart["y"]) == ("network", [0, 35], [0, 50])
    assert chart["page"] == len(PdfReader(sheet["sheet"]).pages) - 2
    page = printed_page(Path(sheet["sheet"]).read_bytes(), chart["page"])
    left, bottom, right, top = np.array(chart["frame"]) * page.width / 841.89
    dark = np.asarray(page) < 90
    rows, columns = (np.flatnonzero(dark.mean(axis=axis) > 0.6) for axis in (1, 0))
    assert [columns[0], page.height - rows[-1], columns[-1], page.height - rows[0]] == pytest.approx(
        [left, bottom, right, top], abs=3
    )
    codes = [each.text for each in zxingcpp.read_barcodes(page)]
    assert len(set(codes)) == 4 and all(len(each) == 34 and each.isdecimal() for each in codes)


def test_edition_1_is_printed_as_it_was_issued(tmp_path):
    assert hydrograde.sheet(KEY, "7", out=tmp_path, edition=1)["charts"] == []


@pytest.mark.parametrize(
    "conditions",
    [
        {"hidden_corner": 1, "quarter_turns": 2, "tilt_degrees": 20},
        {"halftone": True, "print_scale": 0.9, "tool": "hard pencil", "folds": 2},
        {"pixels": 1280, "jpeg_quality": 60, "shadow": 0.4, "tool": "blue pen"},
    ],
)
def test_an_honest_drawing_is_found(cli, sheet, conditions):
    (marked,) = graded(cli, x=photo_of(sheet, solution("7"), **conditions))
    assert (found(marked), marked["variant"], marked["status"], marked["score"]) == (ALL, "7", "graded", None)


def test_each_chart_has_its_own_curves_and_one_chart_may_bear_them_all(cli, sheet):
    worked, curves = solution("7"), [set(each["curves"]) for each in sheet["charts"]]
    photos = {f"p{chart}": photo_of(sheet, worked, {*curves[chart], "network"}, chart=chart) for chart in (1, 2)}
    valve, speed, together = graded(cli, **photos, x=photo_of(sheet, worked, EVERY_CHARTS))
    assert (found(valve) & curves[1], found(speed) & curves[2], found(together)) == (*curves[1:], EVERY_CHARTS)
    assert [each["status"] for each in (valve, speed, together)] == ["graded"] * 3


def test_nothing_else_is(cli, sheet):
    page, rng = printed_page(Path(sheet["sheet"]).read_bytes(), sheet["charts"][0]["page"]), np.random.default_rng(3)
    blank, raised, foreign, scribbled = graded(
        cli,
        a=photo_of(sheet, solution("7"), only=[]),
        b=photo_of(sheet, solution("7"), only=["network"], raised=1.5),
        c=photo_of(sheet, solution("23"), only=["network"]),
        d=photo(page, scribbles(sheet["charts"][0]["frame"], rng), Conditions(pixels=1600), rng),
    )
    assert {each["verdict"] for each in blank["drawings"].values()} == {"not_found"}
    assert all(not found(each) and each["status"] == "review" for each in (blank, raised, foreign, scribbled))


@pytest.mark.parametrize("curve", ["network", "parallel"])
def test_one_right_curve_among_many_guesses_is_left_to_a_person(cli, sheet, curve):
    """A division is half a metre. The parallel pipes' curve runs by the axis, so it has guesses only above it."""
    chart, rng = sheet["charts"][0], np.random.default_rng(1)
    line = curves_of(solution("7"), Hand(straight=False))[curve]
    guesses = [on_paper(np.add(line, (0, raised)), chart, rng) for raised in range(-4, 6)]
    page = printed_page(Path(sheet["sheet"]).read_bytes(), chart["page"])
    (marked,) = graded(cli, x=photo(page, [each for each in guesses if len(each) > 1], Conditions(pixels=1600), rng))
    assert marked["drawings"][curve]["verdict"] == "unclear"


def test_a_curve_is_judged_by_the_students_own_table(cli, sheet, honest):
    slipped = solution("7", piezometric_head=9.0)
    own, true, _book = graded(cli, a=photo_of(sheet, slipped), b=honest, c=workbook_of(sheet, slipped))
    assert "network" in found(own) and "network" not in found(true)


@pytest.mark.parametrize(
    ("key", "variant"),
    [("control-valve", "8"), ("mine-drainage", "1"), ("fan-selection", "47"), ("pump-selection", "01")],
)
@pytest.mark.slow
def test_the_other_assignments(cli, key, variant):
    handout, worked = cli("sheet", key, variant, "--out", "s", "--json"), solution(variant, key)
    own = worked(next(iter(worked.task.method.drawings.values())).place.chart).title
    chart = next(page.number for page in pages_to_draw_on(worked.task) if page.chart.title == own)
    drawn, blank = graded(cli, a=photo_of(handout, worked, chart=chart), b=photo_of(handout, worked, [], chart=chart))
    assert (found(drawn), found(blank)) == (set(handout["charts"][chart]["curves"]), set())


def test_every_format_is_read_whatever_its_name(cli, honest):
    pillow_heif.from_pillow(Image.open(io.BytesIO(honest))).save(
        heic := io.BytesIO(), quality=80, enc_params={"preset": "ultrafast"}
    )
    files = {form: converted(honest, form) for form in ("PNG", "WEBP", "PDF")} | {"x.xlsx": heic.getvalue()}
    assert [found(each) for each in graded(cli, **files)] == [ALL] * 4
    assert without_location(heic.getvalue()).startswith(b"\xff\xd8")


def test_what_must_be_retaken_says_why(cli, honest):
    image = Image.open(io.BytesIO(honest))

    def changed(picture):
        picture.save(output := io.BytesIO(), "PNG")
        return output.getvalue()

    blank = Image.new("1", (10, 10))
    blank.save(pile := io.BytesIO(), "PDF", save_all=True, append_images=[blank] * 300)
    results = graded(
        cli,
        a=changed(image.crop((0, 0, 900, image.height))),
        b=changed(image.point(lambda level: level // 60)),
        c=changed(image.resize((200, 150))),
        d=changed(Image.new("1", (9000, 9000))),
        e=pile.getvalue(),
        f=honest[:5000],
    )
    causes = ("Fewer than three", "too dark", "No corner code", "megapixels", "301 pages", "damaged")
    assert [(each["status"], cause in each["message"]) for each, cause in zip(results, causes, strict=True)] == [
        ("rejected", True)
    ] * 6


def with_chart(data, lines, picture=None):
    book = load_workbook(io.BytesIO(data))
    sheet, chart = book.create_sheet("It's mine"), ScatterChart()
    for number, line in enumerate(lines):
        for row, point in enumerate(line, 1):
            for column, value in enumerate(point, 2 * number + 1):
                sheet.cell(row, column, float(value))
        xs, ys = (Reference(sheet, 2 * number + column, 1, max_row=len(line)) for column in (1, 2))
        chart.series.append(Series(ys, xs))
    sheet.add_chart(chart, "K1")
    if picture:
        sheet.add_image(Pasted(io.BytesIO(picture)), "K20")
    book.save(output := io.BytesIO())
    return output.getvalue()


def test_a_workbooks_scatter_chart_and_pasted_photo(cli, sheet, honest):
    worked = solution("7")
    book, line = workbook_of(sheet, worked), curves_of(worked, Hand(straight=False))["network"][::12]
    for lines, picture, expected in (
        ([line], None, {"network"}),
        ([line * (0.001, 1)], None, {"network"}),
        ([line + np.array([0, 1.5])], None, set()),
        ([], honest, ALL),
        ([], honest[:9000], set()),
    ):
        (marked,) = graded(cli, x=with_chart(book, lines, picture))
        assert (found(marked), marked["score"]) == (expected, 100)


def test_location_data_is_removed_from_every_kind_of_file(sheet, honest):
    tagged = with_location(honest)
    canvas = Canvas(scan := io.BytesIO())
    canvas.drawImage(ImageReader(io.BytesIO(tagged)), 0, 0, 400, 300)
    canvas.save()
    plain = workbook_of(sheet, solution("7"))

    def pictures(data):
        if data.startswith(b"%PDF"):
            return [
                each.get_object().get_data()
                for each in PdfReader(io.BytesIO(data)).pages[0]["/Resources"]["/XObject"].values()
            ]
        if data.startswith(b"PK"):
            return [zipfile.ZipFile(io.BytesIO(data)).read("xl/media/image1.jpeg")]
        return [data]

    for data in (
        tagged,
        with_location(honest, "PNG"),
        with_location(honest, "WEBP"),
        scan.getvalue(),
        with_chart(plain, [], tagged),
    ):
        (before,), (after,) = pictures(data), pictures(without_location(data))
        assert b"SAMPLE-PLACE" in before and b"SAMPLE-PLACE" not in after
        Image.open(io.BytesIO(after)).load()
    served = Image.open(io.BytesIO(without_location(tagged + b"a video of SAMPLE-PLACE")))
    assert served.getexif() == {0x0112: 6} and served.tobytes() == Image.open(io.BytesIO(tagged)).tobytes()
    assert b"PLACE" not in without_location(tagged + b"a video of SAMPLE-PLACE")
    assert without_location(plain) == plain
