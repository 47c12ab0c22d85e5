"""An instructor starts, loads or verifies their own table, catalogue or assignment."""

from pathlib import Path

from hydrograde.authoring.catalogues import export_catalogue
from hydrograde.authoring.variant_tables import export_table
from hydrograde.store.record.assignment_files import load as load, loaded_assignments as loaded_assignments
from solutions.assignments import Assignments
from templates.language import Language


def write_table(assignments: Assignments, key: str, out: Path, say: Language) -> Path:
    export_table(assignments.find(key), out, say)
    return out


def write_catalogue(name: str, out: Path, say: Language) -> Path:
    export_catalogue(name, out, say)
    return out


def verify(file: Path, say: Language) -> dict[str, list[str]]:
    """Each variant's faults."""
    from hydrograde.authoring.verifying import verify_file  # It loads the PDF and workbook libraries.

    return {variant: list(map(say, faults)) for variant, faults in verify_file(file, say).items()}
