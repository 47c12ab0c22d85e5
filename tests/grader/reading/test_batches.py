"""Folders and zips of submissions."""

import struct
import zipfile
import zlib
from datetime import datetime
from io import BytesIO
from pathlib import Path

import pytest

from grader.reading.uploads import batches
from grader.reading.uploads.batches import collect
from grader.reading.uploads.senders import sender
from variants.messages import InputError


def packed(entries):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in entries.items():
            archive.writestr(zipfile.ZipInfo(name, (2025, 3, 4, 5, 6, 8)) if isinstance(name, str) else name, content)
    return buffer.getvalue()


@pytest.fixture
def found(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def found(files, skip=()):
        for name, data in files.items():
            path = Path("in", name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        return list(collect([Path("in")], skip))

    return found


def test_folders_and_nested_zips_without_their_clutter(found, tmp_path):
    book = packed({"[Content_Types].xml": ""})
    inner = packed({"a.xlsx": book, "__MACOSX/._a.xlsx": "", "../../b.csv": "b"})
    uploads = found(
        {
            "all.zip": packed({"Зразок Один_12_assignsubmission_file/work.zip": inner, "empty/": ""}),
            "B.ods": packed({"mimetype": ""}),
            **dict.fromkeys(("~$a.xlsx", ".~lock.B.ods#", "Thumbs.db", "sub/.DS_Store", "out/marks.xlsx"), b"x"),
        },
        skip=[tmp_path / "in" / "out"],
    )
    folder = "in/all.zip/Зразок Один_12_assignsubmission_file/work.zip"
    assert [upload.name for upload in uploads] == [f"{folder}/a.xlsx", f"{folder}/b.csv", "in/B.ods"]
    assert uploads[0] == batches.Upload(f"{folder}/a.xlsx", book, None, "Зразок Один", datetime(2025, 3, 4, 5, 6, 8))


def test_a_file_named_twice_comes_once(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"a")
    assert len(list(collect([tmp_path / "a.csv", tmp_path]))) == 1


def test_a_missing_path_is_refused_at_once(tmp_path):
    with pytest.raises(InputError, match="nowhere"):
        collect([tmp_path, tmp_path / "nowhere"])


@pytest.mark.parametrize("encoding", ["cp866", "utf-8"])
def test_names_without_a_declared_encoding(found, encoding):
    raw = "Образец.csv".encode(encoding)
    data = packed({"#" * len(raw): "a"}).replace(b"#" * len(raw), raw)
    assert found({"a.zip": data})[0].name == "in/a.zip/Образец.csv"


def test_the_true_name_in_an_extra_field(found):
    entry, name = zipfile.ZipInfo("_.csv"), "ґ.csv".encode()
    entry.extra = struct.pack("<HHBL", 0x7075, 5 + len(name), 1, zlib.crc32(b"_.csv")) + name
    assert found({"a.zip": packed({entry: "a"})})[0].name == "in/a.zip/ґ.csv"


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("Sample One_7_assignsubmission_file_/a.xlsx", "Sample One"),
        ("all.zip/Sample One_7_assignsubmission_file_a.xlsx", "Sample One"),
        ("onesample_LATE_4411_902133_a.xlsx", "onesample"),
        ("Submitted files/Sample One/Pumps/Version 2/a.xlsx", "Sample One"),
        ("in/work_1_2_final.xlsx", ""),
    ],
)
def test_senders(path, name):
    assert sender(path.split("/")) == name


def test_a_bad_archive_or_entry_is_rejected_alone(found):
    deep = b"x"
    for _level in range(5):
        deep = packed({"d.zip": deep})
    uploads = found(
        {
            "a.zip": packed({"a.csv": "a"})[:-30],
            "b.zip": packed({"bad.csv": "spoilt", "good.csv": "intact"}).replace(b"spoilt", b"SPOILT"),
            "c.zip": packed({}),
            "d.zip": deep,
        }
    )
    causes = [upload.problem.message if upload.problem else upload.data.decode() for upload in uploads]
    for cause, word in zip(causes, ("damaged", "damaged", "intact", "no files", "nested"), strict=True):
        assert word in cause


@pytest.mark.parametrize("limit", ["ENTRIES", "UNPACKED_BYTES", "FILE_BYTES"])
def test_limits(found, monkeypatch, limit):
    monkeypatch.setattr(batches, limit, 1)
    uploads = found({"a.zip": packed({"a.csv": "aa", "b.csv": "bb"})})
    assert uploads and all(upload.problem and not upload.data for upload in uploads)


def test_anonymous_participants_are_not_one_sender():
    assert sender(["Participant_11_assignsubmission_file", "work.xlsx"]) == ""
    assert sender(["Ann Sample_11_assignsubmission_file", "work.xlsx"]) == "Ann Sample"
