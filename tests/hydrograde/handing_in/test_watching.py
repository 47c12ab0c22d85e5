from pathlib import Path

import pytest

import hydrograde
from hydrograde.handing_in import folder_arrivals
from tests.helpers import rows_of


@pytest.fixture
def watch(semester, monkeypatch):
    """Each look takes a second of a clock of its own."""
    now = [0]
    monkeypatch.setattr(folder_arrivals, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr("hydrograde.handing_in.watch_folder.LOOK_SECONDS", 0)

    def start(folder="shared"):
        Path(folder).mkdir(exist_ok=True)
        looks = hydrograde.watch(folder, course="course")

        def marked(seconds=4, step=1):
            found = []
            for _look in range(0, seconds, step):
                found += [(each["student"], each["score"]) for each in next(looks)]
                now[0] += step
            return found

        return marked

    return start


def test_files_are_marked_once_when_they_have_wholly_arrived(semester, watch):
    marked, data = watch(), Path(semester.work("A", "a.xlsx")).read_bytes()
    for name in ("~$a.xlsx", ".~lock.a.xlsx#", "a.xlsx.crdownload", ".syncthing.a.xlsx.tmp", "desktop.ini"):
        Path("shared", name).write_bytes(data)
    for part in (b"", bytes(len(data)), data[:3000]):
        Path("shared/a.xlsx").write_bytes(part)
        assert marked(60, 10) == []
    Path("shared/a.xlsx").write_bytes(data)
    assert marked(2) == []
    assert marked() == [("Sample A", 100)]

    semester.work("B", "shared/later/b.xlsx", head=1.5)
    restarted = watch()
    assert restarted() == [("Sample B", 77)]
    semester.work("B", "shared/later/b.xlsx")
    assert restarted() == [("Sample B", 100)]
    assert rows_of("course/course.sqlite", "SELECT count(*) FROM submissions") == [(3,)]


def test_a_file_that_stays_broken_is_rejected_in_the_end(semester, watch):
    marked = watch()
    Path("shared/half.xlsx").write_bytes(Path(semester.work("A", "a.xlsx")).read_bytes()[:3000])
    assert [score for _student, score in marked(1000, 100)] == [None]


def test_its_own_output_is_no_work(semester, watch):
    semester.run("export")
    marked = watch("course")
    semester.work("A", "course/inbox/a.xlsx")
    assert marked(12) == [("Sample A", 100)]


@pytest.mark.parametrize("course", [["--course", "course"], []])
def test_the_command_outlasts_a_folder_that_goes_away(semester, cli, monkeypatch, course):
    def stop():
        raise KeyboardInterrupt

    semester.work("A", "shared/a.xlsx")
    events = iter(
        [
            lambda: Path("shared").rename("gone"),
            lambda: Path("gone").rename("shared"),
            lambda: semester.work("B", "shared/b.xlsx"),
            list,
            stop,
        ]
    )
    monkeypatch.setattr(folder_arrivals, "STILL_SECONDS", 0)
    monkeypatch.setattr("hydrograde.cli.handing_in.time", type("Clock", (), {"sleep": lambda _seconds: next(events)()}))
    said = cli("grade", "shared", "--watch", "--out", "shared/out", *course)
    assert (said.count("Gradebook:"), said.count("Sample B"), said.count("rejected")) == (2, 1, 0)
    assert "There is no folder" in cli("grade", "nowhere", "--watch", *course, status=2)
