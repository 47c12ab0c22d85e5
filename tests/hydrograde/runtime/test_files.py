import os
import threading
from concurrent.futures import ThreadPoolExecutor

from hydrograde.runtime.files import write_file


def test_two_threads_write_one_file_whole(tmp_path, monkeypatch):
    """As when a student presses Hand in twice, and the server stores the same file in two threads."""
    both_written = threading.Barrier(2, timeout=30)
    monkeypatch.setattr(os, "fsync", lambda _file: both_written.wait())
    path, data = tmp_path / "work.xlsx", b"answers" * 1000
    with ThreadPoolExecutor(2) as threads:
        written = list(threads.map(lambda _: write_file(path, data, durable=True), range(2)))
    assert written == [path, path]
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [data]
