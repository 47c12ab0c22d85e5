"""What the page runs under Pyodide. It grades as `check` does, and shows the verdicts as a student's page does."""

import json
from importlib import import_module
from pathlib import Path

from generator.feedback.verdicts import LOOKS
from generator.formulas.markup import rich
from generator.formulas.notation import plain
from grader.grading import grade_book
from grader.reading.spreadsheets import read_book
from grader.reading.spreadsheets.detect import is_drawing
from hydrograde.works.step_tables import marked
from solutions.assignments import Assignments
from solutions.model.assignment import Assignment, SourceFile
from solutions.records.results import Result
from solutions.records.step_results import Status
from templates.language import LANGUAGES, Language, in_every_language
from templates.markup import render_page
from variants.messages import InputError, _

CONTENTS = "contents.json"
ONLY_WORKBOOKS = _("This page checks workbooks alone. Choose your filled workbook (.xlsx).")
SAVE_AS_XLSX = _("This page cannot read that kind of file. Open it in a spreadsheet program, and save it as .xlsx.")


class Checker:
    def __init__(self, folder: str) -> None:
        contents = json.loads((Path(folder) / CONTENTS).read_text(encoding="utf-8"))
        self._keys = contents["keys"]
        self._assignments = Assignments({key: _source_file(*each) for key, each in contents["own"].items()})
        self._result = Result("", Status.REJECTED)
        self._find(self._keys[0])

    def check(self, name: str, data: bytes) -> str:
        """Gives the workbook's language, if it has one."""
        try:
            if is_drawing(data):
                raise InputError(ONLY_WORKBOOKS)
            self._result = grade_book(name, read_book(data), self._find, in_every_language).for_its_student()
        except (InputError, ImportError) as error:
            cause = error.text if isinstance(error, InputError) else SAVE_AS_XLSX
            self._result = Result(name, Status.REJECTED, messages=(cause,))
        identity = self._result.identity
        return identity.language if identity and identity.language in LANGUAGES else ""

    def shown(self, language: str) -> str:
        say, result = Language(language), self._result
        return render_page(
            "self_checking/result",
            say,
            say=say,
            rich=lambda words: rich(say(words)),
            plain=lambda words: plain(say(words)),
            looks=LOOKS,
            result=result,
            title=self._find(result.identity.assignment).title if result.identity and result.step_results else "",
            marked=marked(result, say, reveal=False),
        )

    def warm_up(self) -> None:
        """What the first check would wait for."""
        self.shown(LANGUAGES[0])
        import_module("solutions.figures.charts")

    def _find(self, key: str) -> Assignment:
        if key not in self._keys:
            raise InputError(_("This workbook is for another assignment, which this page does not check."))
        return self._assignments.find(key)


def _source_file(name: str, text: str, sources: list[list]) -> SourceFile:
    return SourceFile(Path(name), text.encode("latin-1"), tuple(_source_file(*each) for each in sources))
