from collections import Counter

import pytest

from variants import loading
from variants.allocation import allocate, find_variant, record_book_variant
from variants.messages import InputError
from variants.students import Student

VARIANTS = [str(number) for number in range(1, 11)]


def group(name, size):
    return [Student(f"Sample {number}", name) for number in range(size)]


def test_variants_differ_while_they_last():
    assert sorted(allocate(group("A", 4) + group("B", 6), VARIANTS, seed="x")) == sorted(VARIANTS)


def test_repeats_go_to_other_groups():
    given = allocate(group("A", 9) + group("B", 9) + group("C", 9), VARIANTS, seed="x")
    assert [len(set(given[start : start + 9])) for start in (0, 9, 18)] == [9, 9, 9]
    assert set(Counter(given).values()) == {2, 3}


def test_wishes_and_held_variants_are_not_given_out_again():
    given = allocate([*group("A", 8), Student("Last", "A", variant="3")], VARIANTS, seed="x", held=[("B", "7")])
    assert given[-1] == "3"
    assert set(given) == set(VARIANTS) - {"7"}


def test_a_variant_is_found_with_or_without_a_leading_zero():
    assert [find_variant(wish, ["00", "07"]) for wish in ("7", "0", "07", "8")] == ["07", "00", "07", None]
    assert find_variant("07", VARIANTS) == "7"


def test_a_record_books_last_two_digits():
    assert [record_book_variant(each) for each in ("2021107", "ТВ-21/030", "7", "none")] == ["07", "30", "07", None]


@pytest.mark.parametrize(
    ("cells", "cause"), [(("2", "abc"), "row 3, column “flow"), (("2", "inf"), "row 3"), (("1", "5"), "twice")]
)
def test_a_bad_table_is_named_with_its_row(cells, cause, tmp_path, monkeypatch):
    (tmp_path / "bad.csv").write_text(f"variant,flow [l/s]\n1,4\n{','.join(cells)}", encoding="utf-8")
    monkeypatch.setattr(loading, "TABLES", tmp_path)
    with pytest.raises(InputError, match=cause):
        loading.load_table("bad")


def test_a_variant_that_was_saved_as_a_decimal():
    assert [find_variant(wish, VARIANTS) for wish in ("1.0", "10,00", "1.5")] == ["1", "10", None]
    assert find_variant("7.0", ["07"]) == "07"
