"""Draws a student's questions. All of their topics are split once, so that practice never shows a ticket's."""

import random
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from generator.defences.computing import compute_question
from generator.defences.predicting import Predictions
from generator.feedback.lessons import OwnValues
from generator.formulas.notation import terms
from solutions.model.assignment import Task
from solutions.model.solver import Solution, three_digits
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.step_results import StepResult, Verdict
from solutions.records.tickets import DIRECTIONS, Question, QuestionKind

Topic = tuple[str, str]
"""A step, and what is changed."""


@dataclass(frozen=True)
class Candidate:
    """`secret` is the course's.

    `weak` steps are asked first. With no `step_results` the reference stands in for the work.
    """

    task: Task
    step_results: Mapping[str, StepResult]
    secret: str
    student: int
    weak: Collection[str] = ()


def ticket(candidate: Candidate, number: int, asked: Collection[Question] = ()) -> list[Question]:
    """The first has the number 0. What was `asked` before comes last."""
    return _Draw(candidate, f"ticket {number}", asked, for_practice=False).questions()


def practice(candidate: Candidate, number: int) -> list[Question]:
    return _Draw(candidate, f"practice {number}", (), for_practice=True).questions()


class _Draw:
    def __init__(self, candidate: Candidate, name: str, asked: Collection[Question], *, for_practice: bool) -> None:
        self._who, self._name, self._for_practice = candidate, name, for_practice
        self._method, self._asked = candidate.task.method, {each.topic for each in asked}
        self._rng = self._random(candidate.student, name)

    def questions(self) -> list[Question]:
        compute = self._compute()
        return list(filter(None, (compute, self._predict(compute), self._explain())))

    def _compute(self) -> Question | None:
        """A formula that the task asks the student to find is printed only if there is no other."""
        task, step_results = self._who.task, self._who.step_results
        steps = [each for each in self._method.steps.values() if each.kind.calculated and each.ways[0].formula]
        inputs = {step.key: [each.key for each in terms(self._method, step.ways[0]).values()] for step in steps}
        topics = self._in_turn(QuestionKind.COMPUTE, self._own_share(inputs))
        topics.sort(key=lambda topic: self._method.steps[topic[0]].formula_hidden and topic[0] not in self._who.weak)
        sources: list[Callable[[str], Any]] = [OwnValues(task, step_results)] if step_results else []
        if self._for_practice:  # It must show nothing that the student has not worked out.
            topics = [topic for topic in topics if not self._method.steps[topic[0]].formula_hidden]
        else:
            sources.append(Solution(task, habit=three_digits))
        return _first(
            (compute_question, (self._method, *topic, source, self._rng)) for source in sources for topic in topics
        )

    def _predict(self, compute: Question | None) -> Question | None:
        predictions = Predictions(self._who.task, self._who.step_results)
        topics = self._in_turn(QuestionKind.PREDICT, self._own_share(predictions.topics()))
        if compute:
            on_the_ticket = {compute.step, *compute.values}
            topics = [
                (step, given) for step, given in topics if step != compute.step and not {step, given} <= on_the_ticket
            ]
        return _first(
            (predictions.question, (*topic, reply, self._rng)) for reply in self._replies() for topic in topics
        )

    def _explain(self) -> Question | None:
        bank = self._who.task.assignment.questions
        places = self._random(self._who.student, "bank").sample(range(len(bank)), len(bank))
        own = places[: len(bank) // 3] if self._for_practice else places[len(bank) // 3 :]
        weak = {self._method.steps[key].line for key in self._who.weak}
        self._rng.shuffle(own)
        questions = [Question(QuestionKind.EXPLAIN, bank[place].step, float(place)) for place in own]
        return min(questions, key=lambda each: (each.topic in self._asked, each.step not in weak), default=None)

    def _replies(self) -> list[str]:
        """The right reply is picked first: one of each for every three students, so that no fixed reply pays."""
        three, place = divmod(self._who.student - 1, len(DIRECTIONS))
        wanted = self._random(three, self._name, "replies").sample(DIRECTIONS, len(DIRECTIONS))[place]
        return [wanted, *self._rng.sample([each for each in DIRECTIONS if each != wanted], 2)]

    def _own_share(self, changes: Mapping[str, Sequence[str]]) -> list[Topic]:
        """Of each step's topics, every third is for practice. The split does not depend on the work."""
        topics: list[Topic] = []
        for step, keys in changes.items():
            mixed = self._random(self._who.student, step).sample(unique := list(dict.fromkeys(keys)), len(unique))
            topics += [(step, key) for place, key in enumerate(mixed) if (place % 3 == 1) == self._for_practice]
        return topics

    def _in_turn(self, kind: QuestionKind, topics: Iterable[Topic]) -> list[Topic]:
        """Each numbered line has the same chance, however many cells and inputs it has."""
        steps, topics = self._method.steps, list(topics)
        self._rng.shuffle(topics)
        chance = {line: self._rng.random() for line in dict.fromkeys(step.line for step in steps.values())}
        wrong = {key for key, step_result in self._who.step_results.items() if step_result.verdict is Verdict.WRONG}

        def place(topic: Topic) -> tuple[bool, bool, bool, float]:
            """A slip itself comes before the steps that only carry it."""
            step = topic[0]
            weak = step in self._who.weak
            return (kind, *topic) in self._asked, not weak, not (weak and step in wrong), chance[steps[step].line]

        return sorted(topics, key=place)

    def _random(self, *purpose: object) -> random.Random:
        return random.Random(" ".join(map(str, (self._who.secret, self._who.task.assignment.key, *purpose))))


def _first(tries: Iterator[tuple[Callable[..., Question | None], tuple[Any, ...]]]) -> Question | None:
    for make, arguments in tries:
        with suppress(*DEAD_ENDS, TypeError):  # The last is a step that does not apply, and has no value.
            if question := make(*arguments):
                return question
    return None
