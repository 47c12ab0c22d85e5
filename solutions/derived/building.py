"""Makes an assignment of a recipe."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from solutions.derived.bundling import Member, bundled, own_part, prefixed_question
from solutions.derived.cutting import cut
from solutions.derived.recipe import Portion, Recipe
from solutions.derived.selecting import chosen_lines, require_known
from solutions.model.assignment import Assignment, Givens, SourceFile
from solutions.model.editions import EarlierMethod
from solutions.model.guidance import Guidance
from solutions.model.method import Method
from solutions.model.own_written import declare_own
from solutions.model.values import as_text
from variants.messages import _

Find = Callable[[str], Assignment]


def assignment_from(recipe: Recipe, find: Find, file: SourceFile | None = None) -> Assignment:
    """Raises InputError if a source or a part of it is not known."""
    members = [_portion(each, find) for each in recipe.portions]
    made = _bundle(members, prefixes(recipe.portions)) if members[1:] else members[0]
    reworded = cache(lambda method: _reworded(method, recipe))
    is_a_cut = any(each.parts for each in recipe.portions)
    methods = [made.method_for(row) for row in made.variants.values()]
    numbers = [key for key, step in methods[0].steps.items() if step.kind.inexact and not step.may_be_blank]
    common = [key for key in numbers if all(key in each.steps for each in methods)]
    return replace(
        made,
        key=recipe.key,
        title=as_text(recipe.title) or (_("{title} (a part)", title=made.title) if is_a_cut else made.title),
        method=lambda given: reworded(made.method_for(given)),
        main_answers=tuple([key for key in made.main_answers if key in common] or common[-2:]),
        earlier=assignment_from(recipe.earlier, find, file).whole if recipe.earlier else None,
        file=file,
        own_guidance=recipe.guidance,
        derived_from={
            start + inner: source
            for start, member in zip(prefixes(recipe.portions), members, strict=True)
            for inner, source in member.sources.items()
        },
    ).guided(recipe.guidance or Guidance.FORMULAS)


def prefixes(portions: Sequence[Portion]) -> list[str]:
    """What the keys of each portion start with. None is the start of another."""
    return [f"p{number}_" for number in range(1, len(portions) + 1)] if portions[1:] else [""]


def _portion(portion: Portion, find: Find) -> Assignment:
    source = find(portion.assignment).whole.in_edition(portion.edition)
    require_known(source, portion.parts)

    @cache
    def part_of(method: Method) -> Method | None:
        return cut(source, method, lines) if (lines := chosen_lines(source, method, portion.parts)) else None

    def method(given: Givens) -> Method:
        return part_of(source.method_for(given)) or source.method_for(given)

    variants = {name: row for name, row in source.variants.items() if part_of(source.method_for(row))}
    return replace(
        source,
        method=method,
        load_variants=lambda: variants,
        by_record_book=source.by_record_book and len(variants) == len(source.variants),
        examples={},
        earlier_editions=(),
        earlier=None,
    )


def _bundle(members: Sequence[Assignment], starts: Sequence[str]) -> Assignment:
    """It has the variants of the member that has the most. The others' go round."""
    leader, pairs = max(members, key=lambda each: len(each.variants)), list(zip(starts, members, strict=True))

    def row(number: int, name: str) -> Mapping[str, float]:
        rows = (
            (start, it.variants.get(name) or [*it.variants.values()][number % len(it.variants)]) for start, it in pairs
        )
        return {start + key: value for start, own in rows for key, value in own.items()}

    @cache
    def joined(*methods: Method) -> Method:
        return bundled([Member(start, it.title, method) for (start, it), method in zip(pairs, methods, strict=True)])

    variants = {name: row(number, name) for number, name in enumerate(leader.variants)}
    return Assignment(
        key="",
        title=_("{titles}", titles=tuple(dict.fromkeys(each.title for each in members))),
        manual=_("{titles}", titles=tuple(dict.fromkeys(each.manual for each in members))),
        method=lambda given: joined(*(it.method_for(own_part(given, start)) for start, it in pairs)),
        load_variants=lambda: variants,
        by_record_book=leader.by_record_book,
        main_answers=tuple(start + key for start, it in pairs for key in it.main_answers),
        questions=[prefixed_question(each, start) for start, it in pairs for each in it.questions],
        always_fresh=any(each.always_fresh for each in members),
    )


def _reworded(method: Method, recipe: Recipe) -> Method:
    own = EarlierMethod(method)
    own.statement = tuple(as_text(line) for line in recipe.statement.splitlines() if line.strip()) or own.statement
    for field, texts in (("label", recipe.labels), ("note", recipe.notes)):
        for line in (line for line, text in texts.items() if text and line in own.points):
            own.revise(line, **{field: as_text(texts[line])})
    points = {line: recipe.points.get(line, usual) for line, usual in own.points.items()}
    own.points = points if any(points.values()) else own.points
    declare_own(own, recipe.written)
    return own
