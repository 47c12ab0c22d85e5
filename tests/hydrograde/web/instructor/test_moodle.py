import time

from tests.hydrograde.moodle.stand_in import PASSWORD, TOKEN
from tests.hydrograde.web.served import ANNA, KEY, text_of

PAGE = "/course/moodle"


def test_the_round_in_the_browser(web, moodle):
    moodle.users.clear()
    moodle.enrol(4, "Sample", "Anna", "G-1")
    moodle.assignments[7].name = "<script>Pump</script>"
    sign_in = {"action": "connect", "address": moodle.address, "user": "teacher"}
    refused = web.act(PAGE, password="not the password", **sign_in)
    assert "does not accept this user name" in text_of(refused)
    assert "not the password" not in refused.text
    page = web.act(PAGE, password=PASSWORD, **sign_in)
    assert '<option value="107">&lt;script&gt;Pump' in page.text
    assert TOKEN not in page.text
    assert "is linked to" in text_of(web.act(PAGE, action="link", assignment=KEY, page="107"))

    assert "Nothing was changed" in text_of(web.act(f"{PAGE}/sync", action="preview"))
    assert not moodle.assignments[7].feedback
    assert "The round with Moodle is done" in text_of(web.act(f"{PAGE}/sync", action="sync"))
    feedback = moodle.assignments[7].feedback[4]
    assert len(feedback.files) == 3

    moodle.submit(7, 4, {"work.xlsx": web.workbook(ANNA)})
    assert "Stop syncing" in text_of(web.act(f"{PAGE}/sync", action="watch"))
    for _try in range(600):
        if web.site.moodle_watch.last:
            break
        time.sleep(0.1)
    assert feedback.grade == 15
    assert "Sync every minute" in text_of(web.act(f"{PAGE}/sync", action="stop"))
    assert "Sign in to Moodle" in text_of(web.act(PAGE, action="disconnect"))
