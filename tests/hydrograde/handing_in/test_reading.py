import pytest

from grader.processes.pool import Failure
from grader.reading.uploads.batches import Upload
from hydrograde.handing_in import reading
from templates.language import Language

pytestmark = pytest.mark.real_reader


@pytest.mark.parametrize(
    ("start", "advice"),
    [(b"\xff\xd8\xff", "Send a smaller one."), (b"%PDF-", "Send a smaller one."), (b"PK\x03\x04", "again as .xlsx.")],
)
def test_a_file_that_its_reader_does_not_survive_gets_the_advice_for_its_kind(monkeypatch, start, advice):
    monkeypatch.setattr(reading, "run_jobs", lambda _read, files, **_caps: [(*files, Failure("timeout", ""))])
    ((_upload, cause),) = reading.read_uploads([Upload("work", start + bytes(20))])
    assert Language("en")(cause).endswith(advice)
