"""How verdicts and statuses are shown. Each has a word and a sign, so that colour is never the only cue."""

from collections.abc import Mapping
from dataclasses import dataclass

from generator.formulas.notation import symbol_of
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.step_results import Status, StepResult, Verdict
from templates.language import Language
from variants.messages import Text, _


@dataclass(frozen=True)
class Look:
    word: Text
    sign: str
    colour: str


LOOKS = {
    Verdict.CORRECT: Look(_("correct"), "✓", "D5EDD5"),
    Verdict.CARRIED: Look(_("carried"), "→", "D6E6F7"),
    Verdict.WRONG: Look(_("wrong"), "✗", "F8CFCB"),
    Verdict.MISSING: Look(_("missing"), "–", "E6E6E6"),
    Verdict.UNREADABLE: Look(_("unreadable"), "?", "FDE3B4"),
}
STATUS_WORDS = {Status.GRADED: _("graded"), Status.REVIEW: _("needs review"), Status.REJECTED: _("rejected")}


def step_name(method: Method, step: Step, say: Language) -> str:
    """A step's label, with its place if it is a table's cell."""
    table = method.tables.get(step.key)
    if table is None:
        return say(step.label)
    return say(_("{label} ({table}, column {column})", label=step.label, table=table.title, column=step.column))


def value_text(step: Step, value: object, say: Language, digits: int = 5) -> str:
    """An entered or expected value. An option of a fixed list is given by its label."""
    if isinstance(value, float):
        return say.number(value, digits)
    labels = step.options if step.options and not isinstance(step.options, str) else {}
    return say(labels.get(value, value))


def name_with_symbol(method: Method, step: Step, say: Language) -> str:
    return " ".join(filter(None, (step_name(method, step, say), symbol_of(step, say))))


def entered_text(step: Step, step_result: StepResult, say: Language) -> str:
    text = step_result.entry.raw if step_result.entry.value is None else value_text(step, step_result.entry.value, say)
    return text if len(text) <= 60 else text[:59] + "…"


def comment(method: Method, step_result: StepResult, say: Language) -> str:
    if step_result.verdict is Verdict.CARRIED:
        steps = tuple(sorted({method.numbers[key] for key in step_result.origins}))
        return say(_("Right method; the error comes from step {steps}.", steps=steps))
    return say(step_result.hint)


def carried_note(method: Method, step_results: Mapping[str, StepResult]) -> Text | None:
    def numbers(*verdicts: Verdict) -> set[int]:
        return {method.numbers[key] for key, step_result in step_results.items() if step_result.verdict in verdicts}

    steps = tuple(sorted(numbers(Verdict.CARRIED) - numbers(Verdict.WRONG)))
    return _("These steps only carry an earlier error; their method is right: {steps}.", steps=steps) if steps else None
