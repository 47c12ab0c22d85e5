"""Every action on a course takes the course and an actor, and only a few are a student's to call."""

import inspect
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from unittest.mock import MagicMock

import pytest

from hydrograde import actions
from hydrograde.course.actors import Actor, NotAllowed
from hydrograde.setup.opening import open_course

STUDENTS_OWN = {"check_online", "defend_own", "download_own", "hand_in", "place_points", "view_own_work"}
# Students see their own drawings by these, and test_guards.py asks for another's.
SHARED = {"own_cards", "seen_drawing", "picture"}


def test_a_student_can_do_none_of_the_instructors_actions(semester):
    refused, record = [], Path("course/course.sqlite").read_bytes()
    with open_course(Path("course")) as course:
        for name in {each.name for each in iter_modules(actions.__path__)} - STUDENTS_OWN:
            module = import_module(f"{actions.__name__}.{name}")
            for title, action in inspect.getmembers(module, inspect.isfunction):
                parameters = inspect.signature(action).parameters
                if title in SHARED:
                    continue
                if action.__module__ == module.__name__ and "actor" in parameters and not title.startswith("_"):
                    assert list(parameters)[:2] == ["course", "actor"]
                    rest = {key: MagicMock() for key in list(parameters)[2:]}
                    if "batch" in rest:
                        rest["batch"] = module.Batch([])
                    with pytest.raises(NotAllowed):
                        action(course, Actor(1), **rest)
                    refused.append(title)
    assert len(refused) > 30
    assert Path("course/course.sqlite").read_bytes() == record
