"""Puts the instructor's uploads into a temporary folder, since the operations take paths."""

import os
import shutil
from contextlib import suppress
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from starlette.datastructures import UploadFile

from hydrograde.runtime.files import legal_name, legal_suffix, unused_name, write_file, writing_to
from hydrograde.setup.opening import WouldMove
from hydrograde.web.parts.pages import base_name
from hydrograde.web.server.visit import Visit
from variants.messages import InputError, Text, _


class Staging:
    """Leaving its `with` block removes the folder, and takes the folder's name out of an error's message."""

    def __init__(self) -> None:
        self._temporary = TemporaryDirectory(prefix="hydrograde-", ignore_cleanup_errors=True)
        self.folder = Path(self._temporary.name)
        self._used: set[str] = set()

    def __enter__(self) -> "Staging":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if not isinstance(error, WouldMove):  # The same work is run again once the instructor agrees.
            self._temporary.cleanup()
        if type(error) is InputError:
            raise self._without_folder(error) from error

    def add(self, upload: UploadFile, saved_at: str = "") -> Path:
        """`saved_at` is the browser's time of the file, in milliseconds. It tells copies of a file apart."""
        name = PurePosixPath(base_name(upload.filename or ""))
        path = self.folder / (unused_name(legal_name(name.stem), self._used) + legal_suffix(name))
        with writing_to(path), path.open("wb") as file:
            shutil.copyfileobj(upload.file, file)
        with suppress(ValueError, OverflowError, OSError):
            os.utime(path, (int(saved_at) / 1000,) * 2)
        return path

    def add_first(self, visit: Visit, field: str) -> Path | None:
        """The file in a form's field, if one was chosen."""
        return next(map(self.add, visit.files(field)), None)

    def add_text(self, text: str, visit: Visit) -> Path:
        name = legal_name(visit.say(_("Class list")))
        return write_file(self.folder / f"{name}.csv", text.encode("utf-8-sig", errors="replace"))

    def roster(self, visit: Visit) -> Path | None:
        """The class list that the form holds, as a file or as pasted text."""
        files, text = visit.files("roster"), visit.form.get("pasted")
        if not (isinstance(text, str) and text.strip()):
            return self.add(files[0]) if files else None
        if files:
            raise InputError(_("Either paste the list or choose a file, not both."))
        return self.add_text(text, visit)

    def _relative(self, name: str) -> str:
        return name.removeprefix(f"{self.folder}{os.sep}").removeprefix(f"{self.folder.as_posix()}/")

    def _without_folder(self, error: InputError) -> InputError:
        text = error.text
        values = ((name, self._relative(value) if isinstance(value, str) else value) for name, value in text.values)
        return InputError(Text(text.message, tuple(values)))
