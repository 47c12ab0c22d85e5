"""Signs of copying across a class. They are for the instructor alone, and change no mark."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice, tee

from grader.copying.shared_habits import ClassHabits
from grader.copying.traces import Number, Trace, digest, trace_of
from grader.judging.rounding import digits
from grader.reading.parsing.folding import name_words
from solutions.records.identity import Identity
from solutions.records.results import Result
from variants.messages import Text, _

# A wrong value that more students share is a common slip. The limit also keeps the work linear in the class's size.
MOST_SHARING = 5
MOST_NAMED = 3
COMMON_WORD = 50


def with_evidence(marked: Iterable[Result]) -> list[Result]:
    """Each is read as it comes, while other processes are still grading the rest."""
    results, to_read = tee(marked)
    return [replace(each, evidence=found) for found, each in zip(find_evidence(to_read), results, strict=True)]


def find_evidence(results: Iterable[Result]) -> list[tuple[Text, ...]]:
    """The findings for each result, where no course knows the class."""
    classes: dict[str, Classwork] = defaultdict(Classwork)
    traces = list(map(trace_of, results))
    for number, trace in enumerate(traces):
        classes[trace.assignment].add(number, trace)
    everyone = [each.student for each in traces]
    found: dict[int, tuple[Text, ...]] = {}
    for works in classes.values():
        found |= works.signs(works.traces, everyone, ())
    return [found[number] for number in range(len(traces))]


class Classwork:
    """The works of one assignment, by their numbers. One can be added or removed without a look at the rest."""

    def __init__(self) -> None:
        self.traces: dict[int, Trace] = {}
        self._odd: dict[Number, list[int]] = defaultdict(list)
        self._habits = ClassHabits()

    def add(self, number: int, trace: Trace) -> None:
        self.traces[number] = trace
        self._habits.add(number, trace.owner, trace.habits)
        for value in trace.odd:
            self._odd[value].append(number)

    def remove(self, number: int) -> None:
        self._habits.remove(number)
        for value in self.traces.pop(number).odd:
            self._odd[value].remove(number)

    def signs(
        self, numbers: Collection[int], names: Iterable[str], issued: Iterable[Identity]
    ) -> dict[int, tuple[Text, ...]]:
        """Of these works. `names` are the students', even the silent. Their tasks are read only as far as is needed."""
        classmates = _Classmates([*names, *(trace.student for trace in self.traces.values())])
        holders = _Holders(issued, (self.traces[number] for number in sorted(self.traces)))
        right = self._where_right(self.traces[number].wrong for number in numbers)

        def found(number: int) -> Iterator[Text]:
            trace = self.traces[number]
            if trace.too_exact >= 2:
                yield _(
                    "Chart readings that equal the solver's to more digits than a chart gives: {count}.",
                    count=trace.too_exact,
                )
            yield from _anothers_workbook(trace, classmates)
            yield from _anothers_variant(trace, holders) or self._right_for_another(number, right)
            yield from self._shared_errors(number)
            yield from self._shared_workbook(number)

        return {number: tuple(dict.fromkeys(found(number))) for number in numbers}

    def _where_right(self, wrong: Iterable[Sequence[Number]]) -> dict[int, list[int]]:
        """By its digest, the works in which each of these wrong values is right."""
        sought = {digest(value) for values in wrong if len(values) > 1 for value in values}
        index = defaultdict(list)
        for number, trace in self.traces.items() if sought else ():
            for value in sought.intersection(trace.right):
                index[value].append(number)
        return index

    def _right_for_another(self, number: int, right: Mapping[int, list[int]]) -> Iterator[Text]:
        """Tasks that are drawn afresh are in no table, so look for a classmate for whom the wrong values are right."""
        values = self.traces[number].wrong
        for other, count in self._sharers(number, (right.get(digest(value), ()) for value in values)).most_common(1):
            if count >= max(2, len(values) / 2):
                yield _(
                    "{count} wrong values here are right in the work of {student}.",
                    count=count,
                    student=self.traces[other].name,
                )

    def _shared_errors(self, number: int) -> Iterator[Text]:
        values = self.traces[number].odd
        for other, count in self._sharers(number, map(self._odd.__getitem__, values)).most_common(MOST_NAMED):
            # Three digits can agree by chance once.
            if count > 1 or any(digits(value[1]) > 3 and other in self._odd[value] for value in values):
                yield _(
                    "Unusual wrong values that {student} has too: {count}.",
                    count=count,
                    student=self.traces[other].name,
                )

    def _shared_workbook(self, number: int) -> Iterator[Text]:
        places = self.traces[number].places
        for each in islice(self._habits.agreements(number), MOST_NAMED):
            student = self.traces[each.other].name
            if values := tuple(places[key][0] for key in each.choices if key in places):
                yield _("Unusual choices that {student} has made too: {values}.", student=student, values=values)
            if cells := tuple(places[key][1] for key in each.formulas[:8] if key in places):
                yield _("Unusual formulas that {student} has too, in the cells {cells}.", student=student, cells=cells)

    def _sharers(self, own: int, works: Iterable[Sequence[int]]) -> Counter[int]:
        """Given the works that have each of some values, how many of the values each classmate's work has."""
        owner = self.traces[own].owner
        others = (other for each in works if len(each) <= MOST_SHARING for other in sorted(each))
        return Counter(other for other in others if other != own and not (owner and owner == self.traces[other].owner))


class _Classmates:
    """Finds a student by the words of a text."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = {name_words(name): name for name in dict.fromkeys(names)}
        self._by_word = defaultdict(list)
        for words in self.names:
            for word in words:
                self._by_word[word].append(words)

    def closest(self, said: frozenset[str]) -> frozenset[str]:
        having = (self._by_word.get(word, ()) for word in said)
        candidates = {words for each in having if len(each) <= COMMON_WORD for words in each}
        return max(candidates, key=lambda words: (len(words & said), sorted(words)), default=frozenset())


class _Holders:
    """Who has each variant."""

    def __init__(self, issued: Iterable[Identity], works: Iterable[Trace]) -> None:
        self._unread = chain(
            ((each.variant, each.student.name) for each in issued), ((each.variant, each.student) for each in works)
        )
        self._read: dict[str, dict[str, None]] = defaultdict(dict)

    def first_of(self, wanted: str) -> tuple[str, ...]:
        while len(self._read[wanted]) < MOST_NAMED and (task := next(self._unread, None)):
            variant, name = task
            if name:
                self._read[variant][name] = None
        return tuple(self._read[wanted])[:MOST_NAMED]


def _anothers_workbook(trace: Trace, classmates: _Classmates) -> Iterator[Text]:
    """The sender's name, or the file's, is a classmate's. A name that we do not know proves nothing."""
    if trace.issued_to:
        yield _(
            "The workbook was issued to {owner}, but came from {sender}.", owner=trace.issued_to, sender=trace.student
        )
    if trace.issued_to is not None:  # The work is its sender's, so the file's name can only tell of the owner.
        return
    own = name_words(trace.student)
    said = name_words(trace.sender or trace.file.rpartition("/")[2].rpartition(".")[0])
    best = classmates.closest(said)
    if own and len(best & said) >= min(2, len(best)) and len(best & said) > len(own & said):
        yield _(
            "The workbook was issued to {owner}, but came under the name of {sender}.",
            owner=trace.student,
            sender=classmates.names[best],
        )


def _anothers_variant(trace: Trace, holders: _Holders) -> list[Text]:
    if not trace.fits:
        return []
    if trace.fits == trace.variant:
        return [_("The answers fit the manual's variant {variant}, not the one that was issued.", variant=trace.fits)]
    if names := holders.first_of(trace.fits):
        return [
            _("The answers fit variant {variant}, which was issued to {students}.", variant=trace.fits, students=names)
        ]
    return []
