from pathlib import Path

import pytest

import hydrograde
from hydrograde.authoring.catalogues import read_catalogue
from hydrograde.authoring.solving import solve_variants
from tests.helpers import fill
from variants.loading import catalogue_names, load_table

OWN_FANS = """Каталог кафедри
fan;blades;efficiency [%];speed [rpm];flow [m3/s];pressure [kPa]
Own <1>;forward;60;950;0,5;0,46
Own <1>;forward;70;950;0,7;0,46
Own <1>;forward;62;950;0,9;0,46
"""


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("name", catalogue_names())
def test_every_row_has_a_source_and_an_export_reads_back(cli, name, language):
    cli("catalogue", name, "--out", "mine.csv", "--lang", language)
    assert all(row["source"] for row in load_table(name).records())
    assert read_catalogue(name, Path("mine.csv")) == load_table(name)


def test_an_own_catalogue_is_issued_frozen_and_checked_without_its_file(cli):
    cli("init", "--course", "course")
    settings = Path("course/course.toml")
    settings.write_text(settings.read_text(encoding="utf-8").replace("# fans =", "fans ="), encoding="utf-8")
    Path("course/fans.csv").write_text(OWN_FANS, encoding="cp1251")
    Path("roster.csv").write_text("name,record_book\nSample A,2021000", encoding="utf-8")
    (handout,) = cli("issue", "fan-selection", "roster.csv", "--course", "course", "--json")
    (solved,) = cli("solve", "fan-selection", "00", "--catalogue", "fans=course/fans.csv", "--json")
    assert (handout["variant"], solved["values"]["fan"], solved["values"]["fan_pressure"]) == ("00", "Own <1>", 460)
    assert solve_variants("fan-selection", ["00"])[0]("fan") != "Own <1>"
    Path("course/fans.csv").unlink()
    Path("work.xlsx").write_bytes(fill(Path(handout["workbook"]).read_bytes(), solved["values"]))
    assert cli("check", "work.xlsx", "--json")["score"] == 100


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (";0,7;", ";much;", "Cell E4"),
        (";70;", ";170;", "cannot exceed"),
        (";950;0,7", ";1,450;0,7", "fraction or thousands"),
        (";0,9;", ";;", "Cell E5"),
        ("blades;", "kind;", "missing: blades"),
        ("[kPa]", "[m]", "cannot be in m"),
        ("0,46", "0,1", "no solution"),
    ],
)
def test_a_bad_catalogue_is_told_by_place_and_cause(cli, old, new, told):
    Path("own.csv").write_text(OWN_FANS.replace(old, new), encoding="utf-8")
    assert told in cli("solve", "fan-selection", "00", "--catalogue", "fans=own.csv", status=2)


def test_a_row_of_units_and_a_word_in_another_case(tmp_path):
    text = "Fan;Blades;Efficiency;Speed;Flow;Pressure\n;;%;об/хв;м³/с;кПа\nOwn;Forward;60;950;0,5;0,46"
    (tmp_path / "own.csv").write_text(text, encoding="utf-8")
    assert read_catalogue("fans", tmp_path / "own.csv").rows == (("Own", "forward", 950, 1800, 460, 0.6, ""),)


def test_an_unknown_column_is_named(cli):
    name = catalogue_names()[0]
    header, *rows = hydrograde.catalogue(name, out="own.csv").read_text(encoding="utf-8-sig").splitlines()
    Path("own.csv").write_text("\n".join([f"{header},price", *(f"{row},100" for row in rows)]), encoding="utf-8")
    with pytest.warns(UserWarning, match="are not used: price"):
        hydrograde.solve("piston-speed", "1", catalogues={name: "own.csv"})
