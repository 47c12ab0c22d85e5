"""Finds each student's due date in Moodle, and takes it."""

import time
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime

from hydrograde.course.actors import Actor
from hydrograde.course.times import written
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import Scope
from hydrograde.moodle.activity import Activity
from hydrograde.moodle.errors import Refused
from hydrograde.moodle.own_deadlines import SWITCHED_OFF, take_own_deadline
from hydrograde.moodle.web_services import Flags, Site
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.deadlines import Deadlines
from hydrograde.store.transaction import act
from hydrograde.works.deadlines import set_deadline
from variants.messages import Text, _

ASKED_AT_ONCE = 4
ASKED_IN_TURN = 20
FILTERED_OUT = _(
    "Moodle does not tell their due date while your filter on its “Submissions” page hides them, in any assignment. "
    "Clear the filter and the initials there, and sync again."
)
NOT_TOLD = _(
    "The work is late, and Moodle does not tell whether it has an override. Give them a deadline of their own here, or "
    "set the mark by hand."
)


class DueDates:
    """No call lists the overrides, so Moodle is asked about one student at a time. `users` give the students."""

    def __init__(
        self, course: Course, site: Site, link: moodle.Link, activity: Activity, users: Mapping[int, int]
    ) -> None:
        self._course, self._site, self._link, self._activity, self._users = course, site, link, activity, users
        self._taken = moodle.own_deadlines(course, link.assignment)
        self._told: dict[int, int] = {}
        self._refused: dict[int, str] = {}

    def ask(
        self, groups: Mapping[int, object], urgent: Collection[int], others: Collection[int], *, all_: bool
    ) -> None:
        """About the `urgent`, `all_` the others or a few in turn, and a whole group if one of it shows a change."""
        members = defaultdict[object, list[int]](list)
        for user in self._users:
            members[groups.get(user)].append(user)
        usual = [[user for user in group if not self._override(user)] or group for group in members.values()]
        self._ask(group[0] for group in usual)
        changed = (group for group in usual if self._told.get(group[0]) not in self._expected(group[0]))
        self._ask([*urgent, *(user for group in changed for user in group)])
        if self.common or any(map(self._override, self._users)):
            listed = sorted({*others, *filter(self._override, self._users)})
            turns = len(listed) // ASKED_IN_TURN + 1
            self._ask(listed if all_ else listed[int(time.time()) // 60 % turns :: turns])

    @property
    def common(self) -> int:
        """What Moodle gives as the assignment's has the teacher's own override in it."""
        had = Counter(self._told.values())
        usual = (self._activity.deadline, self._link.deadline, *(seconds for seconds, _count in had.most_common(1)))
        return next((each for each in usual if each in had), self._activity.deadline)

    def changes(self, flags: Mapping[int, Flags]) -> dict[int, tuple[int, int]]:
        """By student: the extension and the override, if they are not in force here."""
        found, common, deadlines = dict[int, tuple[int, int]](), self.common, self._deadlines()
        for user, student in self._users.items():
            override = self._override(user)
            if user in self._told:
                override = 0 if self._told[user] == common else self._told[user] or SWITCHED_OFF
            # Two accounts may have been merged into one student.
            other = found.get(student, (0, 0))
            found[student] = max(flags.get(user, Flags()).extension, other[0]), override or other[1]

        def was_given_one(student: int) -> bool:
            had = deadlines.in_force(student) if found[student][1] == SWITCHED_OFF else None
            return bool(had and had.moment and had.scope is not Scope.OWN)

        return {each: own for each, own in found.items() if own != self._taken.get(each, (0, 0)) or was_given_one(each)}

    def take(self, actor: Actor, flags: Mapping[int, Flags], *, dry_run: bool) -> list[Text]:
        course, key, zone, notes = self._course, self._link.assignment, self._course.settings.zone, []
        if (common := self.common) != self._link.deadline:
            moment = datetime.fromtimestamp(common, zone) if common else None
            if dry_run:
                notes.append(_("The deadline in Moodle is {time}.", time=written(moment, zone) if moment else "–"))
            else:
                notes += set_deadline(course, actor, key, moment)
                moodle.save_link(course, replace(self._link, deadline=common))
        if (changes := self.changes(flags)) and dry_run:
            notes.append(_("Extensions that are new or changed: {count}.", count=len(changes)))
        elif changes:
            with act(course, actor):
                notes += [take_own_deadline(course, actor, key, each, *own) for each, own in changes.items()]
        return notes

    def doubt(self, user: int, work: Assessment) -> Text | None:
        """Why a work's lateness is not known, if that could change its mark."""
        has_its_own = work.deadline and work.deadline.scope is Scope.OWN and not self._override(user)
        if user not in self._refused or has_its_own or work.set_by_hand or not work.rules.late_penalty:
            return None
        if self._refused[user] == "userisfilteredout":
            return FILTERED_OUT if work.due or self._override(user) else None
        return NOT_TOLD if work.late else None

    def _deadlines(self) -> Deadlines:
        return Deadlines(self._course, self._link.assignment)

    def _override(self, user: int) -> int:
        return self._taken.get(self._users[user], (0, 0))[1]

    def _expected(self, user: int) -> tuple[int, ...]:
        override = self._override(user)
        return (max(override, 0),) if override else (self._activity.deadline, self._link.deadline)

    def _ask(self, users: Iterable[int]) -> None:
        def ask(user: int) -> None:
            try:
                self._told[user] = self._site.own_deadline(self._activity.id, user)
            except Refused as error:
                self._refused[user] = error.code

        new = [user for user in dict.fromkeys(users) if user not in self._told and user not in self._refused]
        if "accessexception" in self._refused.values():  # The site lets nobody ask.
            self._refused |= dict.fromkeys(new, "accessexception")
            return
        with ThreadPoolExecutor(ASKED_AT_ONCE) as pool:
            list(pool.map(ask, new))
