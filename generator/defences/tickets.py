"""Draws a student's questions. All of their topics are split once, so that practice never shows a ticket's."""

import random
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from inspect import signature
from typing import Any

from generator.defences.computing import compute_question
from generator.defences.predicting import Predictions
from generator.feedback.lessons import OwnValues
from generator.formulas.notation import terms
from solutions.model.assignment import Task
from solutions.model.questions import Explain
from solutions.model.solver import Solution, three_digits
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.step_results import StepResult, Verdict
from solutions.records.tickets import Question, QuestionKind

Topic = tuple[str, str]
"""A step, and what is changed."""
BLOCK = 29
"""Of so many students, one is asked of a result that stays, if there is one. The others make pairs."""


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
        """Neither question may give the other away. A weak step is first worked again."""
        predict = None if self._who.weak else self._predict(None)
        if not (predict and (compute := self._compute(predict))):
            predict = self._predict(compute := self._compute(None))
        return list(filter(None, (compute, predict, self._explain())))

    def _compute(self, predict: Question | None) -> Question | None:
        """A formula that the task asks the student to find is printed only if there is no other."""
        task, step_results = self._who.task, self._who.step_results
        steps = [each for each in self._method.steps.values() if each.kind.calculated and each.ways[0].formula]
        inputs = {step.key: [each.key for each in terms(self._method, step.ways[0]).values()] for step in steps}
        topics = self._in_turn(QuestionKind.COMPUTE, self._own_share(inputs, self._who.student), self._who.student)
        topics.sort(key=lambda topic: self._method.steps[topic[0]].formula_hidden and topic[0] not in self._who.weak)
        if predict:
            topics = [
                each for each in topics if not _gives_away(each[0], inputs[each[0]], predict.step, *predict.changed)
            ]
        sources: list[Callable[[str], Any]] = [OwnValues(task, step_results)] if step_results else []
        if self._for_practice:  # It must show nothing that the student has not worked out.
            topics = [topic for topic in topics if not self._method.steps[topic[0]].formula_hidden]
        else:
            sources.append(Solution(task, habit=three_digits))
        return _first(
            (compute_question, (self._method, *topic, source, self._rng, operations))
            for operations in (2, 1)  # An author's formulas may all be that short.
            for source in sources
            for topic in topics
        )

    def _predict(self, compute: Question | None) -> Question | None:
        predictions = Predictions(self._who.task, self._who.step_results)
        pair, wishes = self._wishes()
        topics = self._in_turn(QuestionKind.PREDICT, self._own_share(predictions.topics(), pair), pair)
        if compute:
            topics = [each for each in topics if not _gives_away(compute.step, compute.values, *each)]
        # A topic that can be asked both ways keeps a pair together. Few that go against a given can.
        reply, rises = wishes[0]
        tries = [(wishes[0], True), *[(wishes[0], False)] * ((reply == "up") != rises)]
        tries += [(wish, both_ways) for both_ways in (True, False) for wish in wishes]
        return _first(
            (partial(predictions.question, both_ways=both_ways), (*topic, *wish))
            for was_asked in (False, True)
            for wish, both_ways in dict.fromkeys(tries)
            for topic in topics
            if ((QuestionKind.PREDICT, *topic) in self._asked) == was_asked
        )

    def _explain(self) -> Question | None:
        bank = self._who.task.assignment.questions
        places = self._random(self._who.student, "bank").sample(range(len(bank)), len(bank))
        own = places[: len(bank) // 3] if self._for_practice else places[len(bank) // 3 :]
        weak = {self._method.steps[key].line for key in self._who.weak}
        self._rng.shuffle(own)
        questions = [
            Question(QuestionKind.EXPLAIN, bank[place].step, float(place)) for place in own if self._suits(bank[place])
        ]
        return min(questions, key=lambda each: (each.topic in self._asked, each.step not in weak), default=None)

    def _suits(self, question: Explain) -> bool:
        if question.step not in self._method.steps and question.step not in self._method.rows:
            return False
        solution = Solution(self._who.task)
        return not question.when or question.when(*map(solution, signature(question.when).parameters))

    def _wishes(self) -> tuple[str, list[tuple[str, bool]]]:
        """The student's pair, and the right replies to try for, each with whether the given rises.

        A pair is asked of one topic with opposite replies, so no reply by step or by given pays. In every other pair
        the result goes against the given, so nor does following it.
        """
        block, place = divmod(self._who.student - 1, BLOCK)
        four, seat = divmod(place, 4)
        seat = self._random(block, four, "seats").sample(range(4), 4)[seat]
        pair = f"{block} {four} {seat // 2}"
        is_up, follows = (self._random(pair, self._name, "reply").random() < 0.5) == seat % 2, seat < 2
        wishes = [("up" if up else "down", up == way) for up in (is_up, not is_up) for way in (follows, not follows)]
        stays = [("same", is_up), ("same", not is_up)]
        return pair, stays + wishes if place == BLOCK - 1 else wishes + stays

    def _own_share(self, changes: Mapping[str, Sequence[str]], whose: object) -> list[Topic]:
        """Of each step's topics, every third is for practice. The split does not depend on the work."""
        topics: list[Topic] = []
        for step, keys in changes.items():
            mixed = self._random(whose, step).sample(unique := list(dict.fromkeys(keys)), len(unique))
            topics += [(step, key) for place, key in enumerate(mixed) if (place % 3 == 1) == self._for_practice]
        return topics

    def _in_turn(self, kind: QuestionKind, topics: Iterable[Topic], whose: object) -> list[Topic]:
        """Each numbered line has the same chance, however many cells and inputs it has."""
        steps, topics = self._method.steps, list(topics)
        topics.sort(key=lambda topic: self._random(whose, self._name, *topic).random())
        chance = {
            line: self._random(whose, self._name, line).random() for line in {step.line for step in steps.values()}
        }
        wrong = {key for key, step_result in self._who.step_results.items() if step_result.verdict is Verdict.WRONG}

        def place(topic: Topic) -> tuple[bool, bool, bool, float]:
            """A slip itself comes before the steps that only carry it."""
            step = topic[0]
            weak = step in self._who.weak
            return (kind, *topic) in self._asked, not weak, not (weak and step in wrong), chance[steps[step].line]

        return sorted(topics, key=place)

    def _random(self, *purpose: object) -> random.Random:
        return random.Random(" ".join(map(str, (self._who.secret, self._who.task.assignment.key, *purpose))))


def _gives_away(computed: str, inputs: Collection[str], predicted: str, given: str) -> bool:
    return predicted == computed or {predicted, given} <= {computed, *inputs}


def _first(tries: Iterator[tuple[Callable[..., Question | None], tuple[Any, ...]]]) -> Question | None:
    for make, arguments in tries:
        with suppress(*DEAD_ENDS, TypeError):  # The last is a step that does not apply, and has no value.
            if question := make(*arguments):
                return question
    return None
