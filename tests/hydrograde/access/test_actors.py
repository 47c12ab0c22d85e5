"""Every action on a course takes the course and an actor, and only a few are a student's to call."""

import inspect
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from unittest.mock import MagicMock

import pytest

import hydrograde
from hydrograde.course.actors import Actor, NotAllowed
from hydrograde.setup.opening import open_course

NO_FEATURES = {"__main__", "api", "cli", "web", "store", "marks", "course", "runtime"}
STUDENTS_OWN = {"online", "drafts", "own_defence", "own_downloads", "place_points", "own_work"}
# No shell calls these. They work for an action that has checked its actor.
HELPERS = {"receiving", "own_deadlines", "fetching", "uploads", "worksheet_facts", "classmates", "posting"}
# Students see their own drawings by these, and test_guards.py asks for another's.
SHARED = {"own_cards", "seen_drawing", "picture"}


def test_a_student_can_do_none_of_the_instructors_actions(semester):
    refused, record = [], Path("course/course.sqlite").read_bytes()
    with open_course(Path("course")) as course:
        for name in (each.name for each in walk_packages(hydrograde.__path__, "hydrograde.")):
            if name.split(".")[1] in NO_FEATURES or name.split(".")[-1] in STUDENTS_OWN | HELPERS:
                continue
            module = import_module(name)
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
                        pytest.fail(f"{name}.{title}")
                    refused.append(title)
    assert len(refused) > 30
    assert Path("course/course.sqlite").read_bytes() == record
