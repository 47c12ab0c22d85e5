import hydrograde
from tests.hydrograde.web.served import ANNA, KEY, NAMES


def test_each_assignment_has_its_own_checks(web, tmp_path):
    def check(assignment, **typed):
        return web.client.post(f"/s/{web.token(ANNA)}/{assignment}/answers", data={"action": "check", **typed})

    (tmp_path / "one.csv").write_text(f"name,group\n{NAMES[ANNA]},G-1\n", encoding="utf-8")
    hydrograde.issue("piston-speed", tmp_path / "one.csv", course=web.folder)
    web.set("handing_in", "checks", "1")
    assert [check(KEY, ans_power_a=power).status_code for power in ("11", "12")] == [200, 400]
    assert [check("piston-speed", ans_head=head).status_code for head in ("11", "12")] == [200, 400]
