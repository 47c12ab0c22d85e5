import json
from dataclasses import fields, replace

from hypothesis import given, settings, strategies as st

from hydrograde.course.claims import Claim
from hydrograde.store.record.result_codec import claim_from_json, claim_to_json, result_from_json, result_to_json
from solutions.assignments import Assignments
from solutions.records.results import Habit, Result
from solutions.records.step_results import Entry, Status, StepResult, Verdict
from tests.solutions.records.test_task_code import IDENTITIES, NUMBERS, WORDS, every_field
from variants.messages import Text

seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)
TEXTS = st.recursive(
    st.builds(Text, WORDS),
    lambda inner: st.builds(
        Text,
        WORDS,
        st.lists(st.tuples(WORDS, inner | NUMBERS | WORDS | st.tuples(inner, NUMBERS)), max_size=2).map(tuple),
    ),
    max_leaves=3,
)
VALUES = st.none() | NUMBERS | WORDS
SEVERAL_TEXTS = st.lists(TEXTS, max_size=2).map(tuple)
ENTRIES = every_field(
    Entry, value=VALUES, raw=WORDS, cell=WORDS, problem=st.none() | TEXTS, other_value=st.none() | NUMBERS
)
MARKS = every_field(
    StepResult,
    verdict=st.sampled_from(Verdict),
    entry=ENTRIES,
    expected=VALUES,
    mistake=WORDS,
    hint=st.none() | TEXTS | WORDS,
    origins=st.lists(WORDS, max_size=2).map(tuple),
    too_exact=st.booleans(),
    meant=st.none() | NUMBERS,
    credit=st.none() | NUMBERS,
    accuracy=st.none() | NUMBERS,
)
RESULTS = every_field(
    Result,
    file=WORDS,
    status=st.sampled_from(Status),
    identity=st.none() | IDENTITIES,
    score=st.none() | NUMBERS,
    step_results=st.dictionaries(WORDS, MARKS, max_size=3),
    messages=SEVERAL_TEXTS,
    fits=WORDS,
    sender=WORDS,
    issued_to=WORDS,
    evidence=SEVERAL_TEXTS,
    counts=st.booleans(),
    habits=st.lists(
        every_field(Habit, step=WORDS, token=WORDS, chance=NUMBERS, shape=WORDS, layout=WORDS), max_size=2
    ).map(tuple),
    # The record keeps these apart.
    sketches=st.just(()),
    manuscripts=st.just(()),
    drawing_alone=st.just(False),
    sent_back=st.just(False),
    cut_short=st.just(False),
)


@seeded
@given(RESULTS)
def test_a_result_comes_back_whole(result):
    back = result_from_json(*result_to_json(result), Assignments())
    assert replace(back, step_results=dict(back.step_results)) == result
    assert list(back.step_results) == list(result.step_results)
    assert back.notable_steps == result.notable_steps


@seeded
@given(RESULTS)
def test_fields_of_a_later_release_are_passed_over(result):
    stored, steps = (json.loads(each or "{}") for each in result_to_json(result))
    for part in (stored, *steps.values(), *(step["entry"] for step in steps.values())):
        part["later"] = [1]
    later = result_from_json(json.dumps(stored), json.dumps(steps), Assignments())
    assert later == result_from_json(*result_to_json(result), Assignments())


@seeded
@given(every_field(Claim, assignment=WORDS, variant=WORDS, student=st.integers(0, 10**6), part=st.just("writeup")))
def test_a_claim_comes_back_whole(claim):
    assert claim_from_json(claim_to_json(claim)) == claim
    assert json.loads(claim_to_json(claim)).keys() == {field.name for field in fields(Claim)}
