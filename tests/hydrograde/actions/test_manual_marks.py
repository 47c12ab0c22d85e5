def test_a_manual_mark_of_zero_wins_like_any_other(semester):
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    semester.run("override", "Sample A", "piston-speed", "--score", "0", "--why", "Not their own work")
    semester.run("override", "Sample B", "piston-speed", "--step", "head", "--score", "0", "--why", "Not explained")
    semester.run("override", "Sample C", "piston-speed", "--score", "0", "--why", "Nothing handed in")
    # The head is worth 13 points.
    assert semester.marks() == {"A": 0, "B": 87, "C": 0}
