from pathlib import Path

from hydrograde.course.actors import INSTRUCTOR
from hydrograde.setup.opening import open_course
from hydrograde.works.history import history, history_page


def test_the_pages_hold_the_whole_history_newest_first(semester):
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    with open_course(Path("course")) as course:
        whole, shown, number = history(course, INSTRUCTOR), [], 0
        while not shown or number:
            entries, number = history_page(course, INSTRUCTOR, number, 3)
            shown += entries
        assert shown == whole[::-1] and len(whole) > 6
        assert history_page(course, INSTRUCTOR, 99, 3) == (entries, 0)
        assert history_page(course, INSTRUCTOR, 0, len(whole)) == (shown, 0)
