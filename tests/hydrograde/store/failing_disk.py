"""A disk that fails at a chosen write, whether to a file or to a database."""

import builtins
import errno
import io
import os
import re
import signal
import sqlite3
from contextlib import contextmanager

import pytest

WRITES = re.compile(r"\s*(INSERT|UPDATE|DELETE|REPLACE|CREATE|ALTER|DROP)\b", re.IGNORECASE)


class Disk:
    """From the write numbered `moment` on it is full, unless the process is killed there. It lists all the `writes`."""

    def __init__(self, moment=None, *, kill=False):
        self.moment, self.kill, self.writes = moment, kill, []

    def fails(self, what):
        self.writes.append(what)
        return self.moment is not None and len(self.writes) > self.moment

    def fail(self, error):
        if self.kill:
            os.kill(os.getpid(), signal.SIGKILL)
        raise error

    def file_write(self, what):
        if self.fails(what):
            self.fail(OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)))

    def database_write(self, what):
        if self.fails(what):
            self.fail(sqlite3.OperationalError("database or disk is full"))

    @contextmanager
    def in_use(self):
        disk, real_open, connect, replace, rename = self, io.open, sqlite3.connect, os.replace, os.rename

        class File(io.FileIO):
            def write(self, data):
                try:
                    disk.file_write("file")
                except OSError:
                    super().write(data[: len(data) // 2])
                    raise
                return super().write(data)

        class Database(sqlite3.Connection):
            def execute(self, statement, *values):
                if WRITES.match(statement):
                    disk.database_write("row")
                return super().execute(statement, *values)

            def executemany(self, statement, values):
                disk.database_write("row")
                return super().executemany(statement, values)

            def backup(self, target):
                disk.database_write("copy")
                super().backup(target)

            def __enter__(self):
                self.before = self.total_changes
                return super().__enter__()

            def __exit__(self, kind, *error):
                if kind is None and self.total_changes > self.before:
                    try:
                        disk.database_write("commit")
                    except sqlite3.Error:
                        self.rollback()
                        raise
                return super().__exit__(kind, *error)

        def opening(path, mode="r", buffering=-1, encoding=None, errors=None, newline=None, **options):
            if isinstance(path, int) or not set(mode) & set("wxa"):
                return real_open(path, mode, buffering, encoding, errors, newline, **options)
            file = (io.BufferedRandom if "+" in mode else io.BufferedWriter)(File(path, mode.strip("t"), **options))
            return file if "b" in mode else io.TextIOWrapper(file, encoding, errors, newline)

        def connecting(*arguments, **options):
            db = connect(*arguments, factory=Database, **options)
            db.execute("PRAGMA cache_size = 1")  # So that changed pages reach the file before the commit.
            db.execute("PRAGMA synchronous = OFF")  # Only a power cut would notice.
            return db

        def moving(move):
            return lambda *paths, **options: disk.file_write("rename") or move(*paths, **options)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(io, "open", opening)
            patch.setattr(builtins, "open", opening)
            patch.setattr(sqlite3, "connect", connecting)
            patch.setattr(os, "replace", moving(replace))
            patch.setattr(os, "rename", moving(rename))
            yield self
