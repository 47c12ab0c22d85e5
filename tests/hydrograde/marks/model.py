"""A reference model of the rules of marks, written from their description alone.

It knows one assignment, in UTC. Its task has one curve to draw, and a written part that is worth half the write-up.
Acts keep facts; the rest is derived on demand.
"""

from collections import namedtuple
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import wraps
from types import SimpleNamespace as Fact

Deadline = namedtuple("Deadline", "moment at")  # `at` is when it was set, which matters after a release at once
Release = namedtuple("Release", "at at_once")
NO_DEADLINE = Deadline(None, None)
LONG_AGO = datetime(1970, 1, 1, tzinfo=UTC)


class Refused(Exception):
    """The rules refuse the act, and nothing has changed."""


@dataclass(frozen=True)
class Workbook:
    task: object
    answers: str  # "" is the untouched handout
    score: float = field(compare=False)  # the task and the answers alone tell the same bytes
    with_step: dict = field(compare=False)
    unsure: bool = field(compare=False)


@dataclass(frozen=True)
class View:
    state: str
    mark: float | None
    late: bool
    review: bool
    deadline: datetime | None
    can_hand_in: bool
    sees_solutions: bool
    checks_left: int
    students_mark: float | None
    final: bool
    not_yet_due: bool


@dataclass(eq=False)
class File:
    kind: str  # "workbook", "drawing" or "writeup"
    task: object
    at: datetime  # its arrival, which the files of one run share
    time: datetime | None
    fixed: bool = False  # our server or Moodle gave the time
    book: Workbook | None = None
    by_our_server: bool = False
    from_zip: bool = False
    synced: bool = False
    withheld: bool = False
    voided: datetime | None = None
    accepted: bool = False
    let_in: bool = False  # it counts although it came after the solutions
    token: object = None
    text: str = ""
    found: bool = False
    decision: str | None = None
    decided: datetime | None = None


def require(condition, why):
    if not condition:
        raise Refused(why)


def end(moment):
    """The first instant that is too late for a date."""
    return moment.replace(second=0, microsecond=0) + timedelta(minutes=1)


def days_after(moment, time):
    return max(0, (time - end(moment)) // timedelta(days=1) + 1)


def in_order(files):
    return sorted(files, key=lambda f: (f.time or f.at, f.at))


class Work:
    """One student, with the facts of their work and all that follows from them."""

    def __init__(self, course, group):
        self.course, self.group = course, group
        self.removed = self.withdrawn = False
        self.task = None  # the present one; files remember the earlier ones
        self.releases = {}  # by task
        self.own = None
        self.kept = None  # stands in place of the group's deadline, and may be NO_DEADLINE
        self.kept_from_issue = False
        self.files, self.drawings, self.checks, self.comments, self.defences = [], [], [], [], []
        self.writeups, self.part_marks = [], []
        self.manual = {}  # by kind

    def holds(self):
        return self.task is not None and not self.removed and not self.withdrawn

    def inherited(self):
        return self.kept or self.course.deadlines.get(self.group) or self.course.deadlines.get(None, NO_DEADLINE)

    def deadline(self):
        return self.own or self.inherited()

    def keep(self, deadline):
        if self.task is not None and self.inherited() != deadline:
            self.kept, self.kept_from_issue = deadline, False

    def attempts(self):
        return in_order(f for f in self.files if f.book.answers and not f.voided)

    def any_files(self):
        return in_order(f for f in self.files + self.drawings + self.writeups if not f.voided)

    def backs(self):
        return [c for c in self.comments if c.asks]

    def backs_met_by(self, file):
        return [b for b in self.backs() if file.kind in b.asks and file.at > b.at]

    def open_backs(self):
        written = [w for w in self.writeups if w.text]
        met = [b for f in self.attempts() + self.drawings + written for b in self.backs_met_by(f)]
        return [b for b in self.backs() if b not in met]

    def closes(self):
        """When handing in closes, or None if there is neither a class test nor a release of the present task."""
        release, test = self.releases.get(self.task), self.test_ends()
        dates = [Deadline(b.until, b.at) for b in self.open_backs()]
        if not release:
            return test and max(map(end, [test, *(d.moment for d in dates)]))
        dates.append(self.deadline() if test != self.course.rules.closes or not test else Deadline(test, LONG_AGO))
        dates = [d for d in dates if d.moment and (not release.at_once or d.at > release.at)]
        return max([release.at, *(end(d.moment) for d in dates)])

    def test_ends(self):
        """A later deadline lengthens a class test, unless it is the whole assignment's."""
        closes, deadline = self.course.rules.closes, self.deadline()
        is_the_assignments = deadline is self.course.deadlines.get(None) and not (self.own or self.kept)
        return max(closes, deadline.moment) if closes and deadline.moment and not is_the_assignments else closes

    def closed(self, now):
        return self.closes() is not None and self.closes() <= now

    def sees_solutions(self, now):
        sharing = [w for w in self.course.holders() if w.task == self.task]
        return self.task in self.releases and all(w.closed(now) for w in sharing)

    def days_late(self, file):
        deadline = self.deadline().moment
        days = [days_after(deadline, file.time)] if deadline and file.time else []
        for back in self.backs_met_by(file):
            first = next((f for f in self.attempts() + self.any_files() if f.at < back.at), None)
            as_first = (
                self.days_late(first) if first else days_after(deadline, file.time) if deadline and file.time else 0
            )
            days.append(max(as_first, days_after(back.until, file.time) if file.time else 0))
        return min(days, default=0)

    def penalty(self, file):
        return min(1, self.days_late(file) * self.course.rules.late_penalty / 100)

    def barred(self, file):
        """It cannot be shown to have come before the solutions, and nobody has accepted it."""
        shown = self.course.shown.get(file.task)
        if file.let_in or file.decision:
            return False
        dates = [self.test_ends(), *(b.until for b in self.backs_met_by(file))]
        if dates[0] and file.time and not file.by_our_server and file.time >= end(max(dates)):
            return True
        return shown is not None and min(file.at, file.time or file.at) > shown

    def earns(self, drawing):
        if drawing.decision:
            return drawing.decision == "accept" or (drawing.decision == "keep" and drawing.found)
        distrusted = any(d.decision == "refuse" and d.task == drawing.task and d.at < drawing.at for d in self.drawings)
        return drawing.found and not distrusted and not self.barred(drawing)

    def earning(self, task):
        return [d for d in self.drawings if d.task == task and self.earns(d)]

    def answer(self, task):
        """The write-up that first brought the latest text."""
        own = [w for w in self.writeups if w.task == task and w.text]
        return next((w for w in own if w.text == own[-1].text), None)

    def is_unmarked(self, task):
        answer = self.answer(task)
        return bool(answer) and not any(m.task == task and m.of and m.of.at >= answer.at for m in self.part_marks)

    def written(self, task):
        """Each version earns its own last score less its own penalty, and none more than the part's last score."""
        marks = [m for m in self.part_marks if m.task == task]
        last_of_each = {m.of: m.score for m in marks}
        earned = (min(it, marks[-1].score) * (1 - (self.penalty(of) if of else 0)) for of, it in last_of_each.items())
        return max(earned, default=0) / 200

    def marked_task(self):
        counts = self.counting(self.attempts())
        return counts.task if counts else self.task

    def score(self, file):
        step = self.manual.get("step")
        return file.book.with_step[step.score] if step else file.book.score

    def with_shares(self, score, task):
        drawing_points, defence_points = self.course.rules.drawing_points, self.course.rules.defence_points
        writeup_points = self.course.rules.writeup_points
        if not drawing_points and not defence_points and not writeup_points:
            return score
        drawn = max((1 - self.penalty(d) for d in self.earning(task)), default=0)
        defence = self.defences[-1].score if self.defences else 0
        share = score * (100 - drawing_points - writeup_points - defence_points) / 100
        others = drawing_points * drawn + defence_points * (defence / 100) + writeup_points * self.written(task)
        return round(share + others, 1)

    def mark_of(self, file):
        return self.with_shares(round(self.score(file) * (1 - self.penalty(file)), 1), file.task)

    def best(self, files):
        # Reversed, because max takes the first of equals and the latest should win.
        return max(reversed(files), key=lambda f: (self.mark_of(f), -self.days_late(f)), default=None)

    def hand_ins(self, attempts):
        """The attempts that may count, hand-in by hand-in."""
        files = [f for f in attempts if not self.barred(f)]
        runs = dict.fromkeys((f.time or f.at, f.at) for f in files)
        return [[f for f in files if (f.time or f.at, f.at) == run] for run in runs]

    def counting(self, attempts):
        if self.course.rules.attempts == "best":
            return self.best([f for f in attempts if not self.barred(f)])
        counts, sent = None, set()
        for run in self.hand_ins(attempts):
            rivals = [f for f in run if f.book not in sent or self.mark_of(f) >= self.mark_of(counts)]
            counts = self.best(rivals) or counts
            sent.update(f.book for f in run)
        return counts

    def mark(self, attempts):
        counts = self.counting(attempts)
        if "final" in self.manual:
            return self.manual["final"].score
        if "workbook" in self.manual:
            return self.with_shares(self.manual["workbook"].score, counts.task if counts else self.task)
        return self.mark_of(counts) if counts else None

    def checks_left(self):
        fresh = [b.at for b in self.backs()] + [f.voided for f in self.files if f.voided]
        used = {c.book for c in self.checks if c.book.task == self.task and all(c.at > t for t in fresh)}
        return max(0, self.course.rules.checks - len(used))

    def checked(self, book):
        return any(c.book == book for c in self.checks)

    def hidden(self, file, now):
        if (
            not file.withheld
            or self.checked(file.book)
            or self.closed(now)
            or any(b.at > file.at for b in self.backs())
        ):
            return False
        dates = [self.deadline().moment, *(b.until for b in self.backs_met_by(file))]
        met = [end(d) for d in dates if d and file.time < end(d)]
        return not met or now < max(met)

    def settled(self, file, kinds):
        """A sending back, or a manual mark of one of these kinds, came after the file and is in force."""
        return any(a.at > file.at for a in self.backs() + [m for k, m in self.manual.items() if k in kinds])

    def after_solutions(self):
        return [f for f in self.attempts() if self.barred(f) and not self.settled(f, ("workbook", "final"))]

    def doubtful(self):
        if not self.course.rules.drawing_points or "final" in self.manual or self.mark(self.attempts()) is None:
            return []
        return [d for d in self.drawings if not d.decision and not self.earning(d.task)]

    def reasons(self):
        rules, final = self.course.rules, self.manual.get("final")
        unseen = [f for f in self.attempts() if not f.accepted and not self.settled(f, ())]
        last = (self.hand_ins(self.attempts()) or [[]])[-1]
        results = [d.decided or d.at for d in self.drawings if rules.drawing_points]
        results += [d.at for d in self.defences if rules.defence_points]
        results += [w.at for w in self.writeups + self.part_marks if rules.writeup_points and getattr(w, "text", True)]
        reasons = {
            "unsure": any(f.book.unsure for f in unseen),
            "after a manual mark": any(m.at < f.at for f in unseen for m in self.manual.values()),
            "two workbooks": rules.attempts == "last" and len(last) > 1 and any(f in unseen for f in last),
            "after the solutions": self.after_solutions(),
            "doubtful drawing": self.doubtful(),
            "hidden by a final mark": final and any(at > final.confirmed for at in results),
        }
        return {name for name, is_open in reasons.items() if is_open}

    def asks_by_default(self, step):
        counts = self.counting(self.attempts())
        flawless = counts and self.score(counts) == 100
        wanted = self.course.rules.drawing_points or any(d.task == self.task for d in self.drawings)
        unwritten = self.course.rules.writeup_points or self.writeups
        either = not step and (flawless or unwritten or (wanted and not self.earning(self.task)))
        return ("workbook", "drawing", "writeup") if either else ("workbook",)

    def view(self, now):
        attempts, backs, deadline = self.attempts(), self.open_backs(), self.deadline().moment
        mark, counts, review = self.mark(attempts), self.counting(attempts), bool(self.reasons())
        states = {"sent_back": backs, "review": review, "missing": mark is None, "defended": self.defences}
        defence_counts = self.course.rules.defence_points and mark is not None and "final" not in self.manual
        writeup_counts = self.course.rules.writeup_points and mark is not None and "final" not in self.manual
        unmarked = writeup_counts and self.is_unmarked(self.marked_task())
        by_hand = "final" in self.manual or "workbook" in self.manual
        awaits_time = deadline and not by_hand and any(f.from_zip and f.time is None for f in attempts)
        ahead = any(d and now < end(d) for d in [deadline, self.test_ends(), *(b.until for b in backs)])
        return View(
            state=next((state for state, fits in states.items() if fits), "graded"),
            mark=mark,
            late=counts is not None and self.days_late(counts) > 0,
            review=review,
            deadline=deadline,
            can_hand_in=not self.closed(now),
            sees_solutions=self.sees_solutions(now),
            checks_left=self.checks_left(),
            students_mark=self.mark([f for f in attempts if not self.hidden(f, now)]),
            final=not (review or backs or awaits_time or unmarked or (defence_counts and not self.defences)),
            not_yet_due=mark is None and ahead and not self.closed(now),
        )

    def take(self, now, book, door, sent, alone):
        """One workbook comes by one door. Returns whether that changed anything."""
        known = [f for f in self.files if f.book == book]
        untimed = [f for f in known if f.time is None]
        if door in ("grade", "watch") and known:
            if door == "watch" or not alone or sent in (None, known[-1].time) or known[-1].fixed:
                return False
            known[-1].time = sent
        elif door == "zip" and any(f.from_zip or f.synced for f in known):
            return False
        elif door == "zip" and untimed:
            untimed[-1].from_zip = True
        elif door == "moodle" and untimed:
            untimed[-1].time, untimed[-1].fixed, untimed[-1].synced = sent, True, True
        else:
            by_student = door in ("page", "moodle")
            time = {"page": now, "watch": now, "moodle": sent, "grade": sent, "zip": None}[door]
            file = File("workbook", book.task, now, time, fixed=by_student, book=book, from_zip=door == "zip")
            file.synced, file.by_our_server = door == "moodle", door == "page"
            if by_student and book.answers and not self.checked(book):
                file.withheld = not (self.checks_left() or self.sees_solutions(now))
                if not file.withheld:
                    self.checks.append(Fact(at=now, book=book))
            self.files.append(file)
        return True


def timed(method):
    """Notes first which solutions became visible since the last call, for the facts have stood still since then."""

    @wraps(method)
    def call(self, now, *args, **kwargs):
        for work in self.holders():
            if work.task not in self.shown and work.sees_solutions(now):
                self.shown[work.task] = max(self.clock, *(w.closes() for w in self.holders() if w.task == work.task))
        self.clock = now
        return method(self, now, *args, **kwargs)

    return call


class Course:
    def __init__(self, attempts="best", late_penalty=10, checks=5, drawing_points=0, defence_points=0):
        self.rules = Fact(attempts=attempts, late_penalty=late_penalty, checks=checks, closes=None, writeup_points=0)
        self.rules.drawing_points, self.rules.defence_points = drawing_points, defence_points
        self.works = {}  # by student
        self.deadlines = {}  # by group; the assignment's is under None
        self.shown = {}  # when each task's solutions were first shown
        self.clock = None

    def holders(self):
        return [w for w in self.works.values() if w.holds()]

    def active(self, student):
        require(student in self.works and not self.works[student].removed, "no such student")
        return self.works[student]

    def held(self, student):
        require(self.active(student).holds(), "the student holds no task")
        return self.works[student]

    @timed
    def enrol(self, now, student, group):
        require(student not in self.works, "already enrolled")
        self.works[student] = Work(self, group)
        return True

    @timed
    def regroup(self, now, groups):
        moves = {self.active(s): group for s, group in groups.items() if group != self.active(s).group}
        had = {w: w.inherited() for w in self.works.values()}
        goes_to = {}
        for work in self.works.values():
            if not work.removed:
                goes_to.setdefault(work.group, set()).add(moves.get(work, work.group))
        whole = {old: min(new) for old, new in goes_to.items() if len(new) == 1 and min(new) not in goes_to}
        # Two groups that take one name are joined, and neither is renamed.
        renamed = {old: new for old, new in whole.items() if list(whole.values()).count(new) == 1}
        for old, new in renamed.items():
            self.deadlines.pop(new, None)
            if old in self.deadlines:
                self.deadlines[new] = self.deadlines.pop(old)
        for work, group in moves.items():
            work.group = group
        for work, deadline in had.items():
            work.keep(deadline)
        return bool(moves)

    @timed
    def remove(self, now, student, undo=False):
        require(student in self.works, "no such student")
        was, self.works[student].removed = self.works[student].removed, not undo
        return was == undo

    @timed
    def merge(self, now, kept, other):
        work, gone = self.active(kept), self.active(other)
        require(kept != other, "one student")
        work.withdrawn = (work.withdrawn or gone.withdrawn) and not (work.holds() or gone.holds())
        if work.task is None and gone.task is not None:
            work.task, work.own = gone.task, gone.own or work.own
            work.kept, work.kept_from_issue = gone.kept, gone.kept_from_issue
            work.keep(gone.inherited())
        work.own = work.own or gone.own
        for name in ("files", "drawings", "checks", "comments", "defences", "writeups", "part_marks"):
            setattr(work, name, sorted(getattr(work, name) + getattr(gone, name), key=lambda fact: fact.at))
        work.manual, work.releases = gone.manual | work.manual, gone.releases | work.releases
        del self.works[other]
        return True

    def set_present_task(self, student, task):
        was, self.works[student].task = self.works[student].task, task
        return was != task

    @timed
    def withdraw(self, now, student, undo=False):
        work = self.active(student)
        require(work.task is not None and work.withdrawn == undo, "nothing to withdraw or give back")
        work.withdrawn = not undo
        return True

    @timed
    def issue(self, now, tasks, named, deadline=None):
        works = {student: self.active(student) for student in [*named, *tasks]}
        holders, changed = self.holders(), bool(tasks)
        is_the_first = not any(w.task for w in self.works.values())
        is_the_same = not tasks and all(w in works.values() for w in holders)
        if deadline and (not holders or (is_the_same and not any(w.deadline().moment for w in holders))):
            changed |= self.set_deadline(now, deadline, None)
        for student, task in tasks.items():
            work = works[student]
            work.task, work.withdrawn = task, False
            if is_the_first or (deadline and not holders):
                continue
            if deadline and any(w.group == work.group for w in holders):
                work.kept, work.kept_from_issue = Deadline(deadline, now), True
            elif deadline:
                self.set_deadline(now, deadline, work.group)
            elif work.inherited().moment and end(work.inherited().moment) <= now:
                work.keep(NO_DEADLINE)
        return changed

    @timed
    def reissue(self, now, student, task):
        self.held(student).task = task
        return True

    def covered_tasks(self):
        return set(self.shown).union(*(w.releases for w in self.works.values()))

    def set_deadline(self, now, moment, group):
        if self.deadlines.get(group, NO_DEADLINE).moment == moment:
            return False
        if moment is None:
            del self.deadlines[group]
            return True
        self.deadlines[group] = Deadline(moment, now)
        for work in self.works.values():
            # One that came with a later issue stands as the group's, so the assignment's does not displace it.
            if work.group == group or not (group or work.group in self.deadlines or work.kept_from_issue):
                work.kept, work.kept_from_issue = None, False
        return True

    @timed
    def deadline(self, now, moment, group=None, student=None):
        if student is None:
            known = group in self.deadlines or any(w.group == group for w in self.works.values())
            require(group is None or known, "no such group")
            return self.set_deadline(now, moment, group)
        work = self.active(student)
        if moment is None and not work.own and work.kept and work.kept.moment:
            work.kept, work.kept_from_issue = None, False
            return True
        if (work.own or NO_DEADLINE).moment == moment:
            return False
        work.own = Deadline(moment, now) if moment else None
        return True

    @timed
    def settings(self, now, **changes):
        rules = Fact(**vars(self.rules) | changes)
        require(rules.drawing_points + rules.defence_points <= 100, "the shares exceed the mark")
        was, self.rules = self.rules, rules
        return was != rules

    @timed
    def check(self, now, student, workbook):
        work = self.held(student)
        require(workbook.answers, "an untouched handout")
        require(work.checks_left() or work.sees_solutions(now), "no check is left")
        if work.checked(workbook):
            return False
        work.checks.append(Fact(at=now, book=workbook))
        return True

    @timed
    def hand_in(self, now, student, workbooks, door, sent=None, alone=False):
        work = self.held(student)
        require(door != "page" or not work.closed(now), "handing in is closed")
        changes = [work.take(now, book, door, sent, alone) for book in workbooks]
        return any(changes)

    @timed
    def worksheet(self, now, student, sent):
        waiting = [f for f in self.held(student).files if f.from_zip and f.time is None]
        if waiting:
            waiting[-1].time, waiting[-1].fixed = sent, True
        return bool(waiting)

    @timed
    def draw(self, now, student, drawing, found):
        work = self.held(student)
        require(not work.closed(now), "handing in is closed")
        work.drawings.append(File("drawing", work.task, now, now, token=drawing, found=found))
        return True

    @timed
    def decide_drawing(self, now, student, drawing, decision):
        file = next((d for d in self.held(student).drawings if d.token == drawing), None)
        require(file, "no such drawing")
        if file.decision == decision:
            return False
        file.decision, file.decided = decision, now if decision else None
        return True

    @timed
    def write(self, now, student, text):
        work = self.held(student)
        require(not work.closed(now), "handing in is closed")
        work.writeups.append(File("writeup", work.task, now, now, text=text))
        return True

    @timed
    def assess(self, now, student, score):
        work = self.held(student)
        task = work.marked_task()
        if work.writeups and not work.is_unmarked(task):
            task = work.writeups[-1].task
        marks, answer = [m for m in work.part_marks if m.task == task], work.answer(task)
        if score is None:
            work.part_marks = [m for m in work.part_marks if m.task != task]
            return bool(marks)
        if marks and (marks[-1].score, marks[-1].of) == (score, answer):
            return False
        work.part_marks.append(Fact(at=now, task=task, score=score, of=answer))
        return True

    @timed
    def defended(self, now, student, score):
        defences = self.held(student).defences
        if score is None:
            require(defences, "no defence to take back")
            defences.pop()
        else:
            defences.append(Fact(at=now, score=score))
        return True

    @timed
    def override(self, now, student, kind, score):
        work = self.held(student)
        if score is None:
            return work.manual.pop(kind, None) is not None
        old = work.manual.get(kind)
        if old and old.score == score and not work.reasons():
            return False
        work.manual[kind] = Fact(at=now, confirmed=now, score=score)
        for file in work.attempts():
            file.accepted = True
        return True

    @timed
    def accept(self, now, student):
        work = self.held(student)
        if not work.reasons():
            return False
        for file in work.after_solutions():
            file.let_in = True
        for file in work.attempts():
            file.accepted = True
        for drawing in work.doubtful():
            drawing.decision, drawing.decided = "keep", now
        if "final" in work.manual:
            work.manual["final"].confirmed = now
        return True

    @timed
    def comment(self, now, student, send_back=False, until=None, asks=None, step=False):
        work, wanted = self.held(student), ()
        if send_back:
            require(work.any_files() or work.manual, "nothing to send back")
            wanted = (asks,) if asks else work.asks_by_default(step)
        work.comments.append(Fact(at=now, asks=wanted, until=until or now + timedelta(days=7)))
        return True

    @timed
    def undo_comment(self, now, student):
        require(self.held(student).comments, "no comment to take back")
        self.held(student).comments.pop()
        return True

    @timed
    def void(self, now, student, attempt=None, undo=False):
        files = self.held(student).files
        if attempt is None:
            attempt = max((n for n, f in enumerate(files, 1) if bool(f.voided) == undo), default=0)
        require(1 <= attempt <= len(files), "no such attempt")
        require(bool(files[attempt - 1].voided) == undo, "it is so already")
        files[attempt - 1].voided = None if undo else now
        return True

    @timed
    def release(self, now, at_once=False, undo=False):
        if undo:
            works = [w for w in self.works.values() if w.releases]
            for work in works:
                work.releases = {}
        else:
            works = [w for w in self.holders() if w.task not in w.releases or (at_once and not w.closed(now))]
            for work in works:
                work.releases[work.task] = Release(now, at_once)
        return bool(works)

    @timed
    def view(self, now):
        return {student: work.view(now) for student, work in self.works.items() if work.holds()}
