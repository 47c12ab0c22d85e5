"""Signs of copying across a class. They are for the instructor alone, and change no mark."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.parsing.folding import name_words
from grader.rounding import digits
from grader.shared_habits import agreements
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.step_marks import StepMark, Verdict
from variants.messages import Text, _

# A wrong value that more students share is a common slip. The limit also keeps the work linear in the class's size.
MOST_SHARING = 5
MOST_NAMED = 3
Value = tuple[str, str, float]
"""An assignment, a step's key, and a number to four digits."""
Finding = tuple[int, Text]


def with_evidence(results: Sequence[Result]) -> list[Result]:
    return [replace(each, evidence=found) for each, found in zip(results, find_evidence(results), strict=True)]


def find_evidence(
    results: Sequence[Result], issued: Iterable[Identity] = (), names: Iterable[str] = ()
) -> list[tuple[Text, ...]]:
    """The findings for each result. `issued` are the class's tasks, and `names` its students, even the silent."""
    known = [*issued, *(result.identity for result in results if result.identity)]
    found: list[list[Text]] = [[] for _result in results]
    wrong: list[list[Value]] = []
    odd: list[list[Value]] = []
    for index, result in enumerate(results):
        marks = result.notable_marks
        wrong.append(list(_values(result, marks, Verdict.WRONG)))
        odd.append([value for value in wrong[-1] if not marks[value[1]].mistake])
        if (count := sum(mark.too_exact for mark in marks.values())) >= 2:
            found[index].append(
                _("Chart readings that equal the solver's to more digits than a chart gives: {count}.", count=count)
            )
    for index, text in (
        *_others_workbooks(results, [*names, *(identity.student.name for identity in known)]),
        *_others_tasks(results, known, wrong),
        *_shared_errors(results, odd),
        *_shared_workbooks(results),
    ):
        found[index].append(text)
    return [tuple(dict.fromkeys(texts)) for texts in found]


def _others_workbooks(results: Sequence[Result], known: Iterable[str]) -> Iterator[Finding]:
    """The sender's name, or the file's, is a classmate's. A name that we do not know proves nothing."""
    names = {name_words(name): name for name in dict.fromkeys(known)}
    frequency = Counter(word for words in names for word in words)
    by_word = defaultdict(list)
    for words in names:
        for word in (word for word in words if frequency[word] <= 50):
            by_word[word].append(words)
    for index, result in enumerate(results):
        if result.identity is None or not (own := name_words(result.identity.student.name)):
            continue
        said = name_words(result.sender or result.file.rpartition("/")[2].rpartition(".")[0])
        candidates = {words for word in said for words in by_word.get(word, ())}
        best = max(candidates, key=lambda words: (len(words & said), sorted(words)), default=own)
        if len(best & said) >= min(2, len(best)) and len(best & said) > len(own & said):
            yield (
                index,
                _(
                    "The workbook was issued to {owner}, but came under the name of {sender}.",
                    owner=result.identity.student.name,
                    sender=names[best],
                ),
            )


def _others_tasks(
    results: Sequence[Result], known: Sequence[Identity], wrong: Sequence[list[Value]]
) -> Iterator[Finding]:
    holders: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for identity in (each for each in known if each.student.name):
        holders[identity.assignment, identity.variant][identity.student.name] = None
    sought = {value for values in wrong if len(values) > 1 for value in values}
    right = _index(
        sought.intersection(_values(result, result.marks, Verdict.CORRECT)) if sought else () for result in results
    )
    for index, result in enumerate(results):
        if result.identity is None:
            continue
        if result.fits == result.identity.variant:
            yield (
                index,
                _("The answers fit the manual's variant {variant}, not the one that was issued.", variant=result.fits),
            )
            continue
        if names := tuple(holders.get((result.identity.assignment, result.fits), ()))[:MOST_NAMED]:
            yield (
                index,
                _(
                    "The answers fit variant {variant}, which was issued to {students}.",
                    variant=result.fits,
                    students=names,
                ),
            )
            continue
        # Tasks that are drawn afresh are in no table, so look for a classmate for whom the wrong values are right.
        values = wrong[index]
        for other, count in _sharers(results, index, values, right).most_common(1):
            if count >= max(2, len(values) / 2):
                yield (
                    index,
                    _(
                        "{count} wrong values here are right in the work of {student}.",
                        count=count,
                        student=_name(results[other]),
                    ),
                )


def _shared_errors(results: Sequence[Result], odd: Sequence[list[Value]]) -> Iterator[Finding]:
    wrong = _index(odd)
    for index, values in enumerate(odd):
        for other, count in _sharers(results, index, values, wrong).most_common(MOST_NAMED):
            # Three digits can agree by chance once.
            if count > 1 or any(digits(value[2]) > 3 and other in wrong[value] for value in values):
                yield (
                    index,
                    _(
                        "Unusual wrong values that {student} has too: {count}.",
                        count=count,
                        student=_name(results[other]),
                    ),
                )


def _shared_workbooks(results: Sequence[Result]) -> Iterator[Finding]:
    named: Counter[int] = Counter()
    for each in agreements(results):
        named[each.own] += 1
        if named[each.own] > MOST_NAMED:
            continue
        student, marks = _name(results[each.other]), results[each.own].marks
        if values := tuple(marks[key].taken for key in each.choices if key in marks):
            yield each.own, _("Unusual choices that {student} has made too: {values}.", student=student, values=values)
        if cells := tuple(marks[key].entry.cell for key in each.formulas[:8] if key in marks):
            yield (
                each.own,
                _("Unusual formulas that {student} has too, in the cells {cells}.", student=student, cells=cells),
            )


def _values(result: Result, marks: Mapping[str, StepMark], verdict: Verdict) -> Iterator[Value]:
    """The numbers with a verdict that have three digits or more."""
    for key, mark in marks.items():
        if mark.verdict is verdict and result.identity and isinstance(value := mark.entry.value, float):
            number = float(f"{value:.4g}")
            if number != float(f"{value:.2g}"):
                yield result.identity.assignment, key, number


def _index(values: Iterable[Iterable[Value]]) -> dict[Value, list[int]]:
    """Which works have each value."""
    index = defaultdict(list)
    for position, own in enumerate(values):
        for value in own:
            index[value].append(position)
    return dict(index)


def _sharers(
    results: Sequence[Result], own: int, values: Iterable[Value], index: dict[Value, list[int]]
) -> Counter[int]:
    """How many of the values each other student's work has."""
    sharing = (index.get(value, ()) for value in values)
    others = (other for each in sharing if len(each) <= MOST_SHARING for other in each)
    return Counter(
        other
        for other in others
        if other != own and (results[other].owner is None or results[other].owner != results[own].owner)
    )


def _name(result: Result) -> str:
    return (result.identity.student.name if result.identity else "") or result.file
