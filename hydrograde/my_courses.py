"""The courses of this computer's user. None is opened here, since that would run its own assignments."""

import json
from contextlib import suppress
from pathlib import Path

from hydrograde.runtime.files import write_file
from hydrograde.runtime.progress import silently
from hydrograde.runtime.this_user import private_folder
from hydrograde.semester.next_semester import checked_folder_name
from hydrograde.store.record.course import DATABASE
from hydrograde.store.record.settings_file import FILE_NAME
from hydrograde.store.tables import access
from templates.language import Language
from variants.messages import InputError, _

SAMPLE = "hydrograde-demo"


def usual_place() -> Path:
    """Not among the documents, which Windows often syncs."""
    return Path.home() / "hydrograde courses"


def known_courses() -> list[Path]:
    """The last used first: those in the usual place, the samples, and those that were opened, with their neighbours."""
    places = {usual_place(), *(Path(each).parent for each in _remembered())}
    places |= {record.parents[1] for record in (usual_place() / SAMPLE).glob(f"**/course/{DATABASE}")}
    found: dict[Path, float] = {}
    for place in places:
        with suppress(OSError):  # A disk that is not there now.
            found |= {record.parent: record.stat().st_mtime for record in place.glob(f"*/{DATABASE}")}
    return sorted(found, key=lambda each: -found[each])


def place_for_a_course(name: str) -> Path:
    if (folder := usual_place() / checked_folder_name(name)).exists():
        raise InputError(_("{folder} is not empty, and nothing is overwritten. Name a new folder.", folder=str(folder)))
    return folder


def existing_course(typed: str) -> Path:
    """Windows copies a path in quotes."""
    folder = Path(typed.strip().strip('"')).expanduser()
    folder = folder.parent if folder.name in (DATABASE, FILE_NAME) else folder
    with suppress(OSError):
        if folder.is_absolute() and any((folder / name).is_file() for name in (DATABASE, FILE_NAME)):
            return folder.resolve()
    raise InputError(_("There is no course in {folder}. Give the whole path of the course's own folder.", folder=typed))


def sample_course(say: Language) -> Path:
    from hydrograde.demo.sample_class import run_demo  # It loads the PDF and workbook libraries.

    made = next((folder := usual_place() / SAMPLE / say.code).glob(f"**/course/{DATABASE}"), None)
    return made.parent if made else run_demo(folder, say, silently).course


def instructors_secret_in(folder: Path) -> str:
    return access.instructors_token_in(folder / DATABASE)


def port_of(folder: Path) -> int:
    """The one that it was last served on, so that students' links go on working; or 0."""
    return _remembered().get(str(folder), 0)


def taken_ports() -> set[int]:
    return set(_remembered().values())


def remember(folder: Path, port: int) -> None:
    write_file(private_folder() / "courses.json", json.dumps(_remembered() | {str(folder): port}).encode())


def _remembered() -> dict[str, int]:
    with suppress(OSError, ValueError, AttributeError, TypeError):
        return {
            folder: int(port) for folder, port in json.loads((private_folder() / "courses.json").read_bytes()).items()
        }
    return {}
