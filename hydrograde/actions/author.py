"""An instructor starts, loads or verifies their own table, catalogue or assignment."""

from pathlib import Path

from hydrograde.custom import assignments as own_assignments
from hydrograde.custom.catalogues import export_catalogue
from hydrograde.custom.variants import export_table
from solutions.assignments import find_assignment
from templates.language import Language


def write_table(key: str, out: Path, say: Language) -> Path:
    export_table(find_assignment(key), out, say)
    return out


def write_catalogue(name: str, out: Path, say: Language) -> Path:
    export_catalogue(name, out, say)
    return out


def load(path: Path) -> list[str]:
    """The keys of the assignments in a file, or in a course."""
    return [assignment.key for assignment in own_assignments.load(path)]


def verify(file: Path, say: Language) -> dict[str, list[str]]:
    """Each variant's faults."""
    from hydrograde.custom.verifying import verify_file  # It loads the PDF and workbook libraries.

    return {variant: list(map(say, faults)) for variant, faults in verify_file(file, say).items()}
