import pytest

from solutions.records.identity import decode
from solutions.records.step_marks import Marking
from tests.helpers import identity_for, task_for
from variants.messages import InputError

IDENTITY = identity_for(task_for("pump-network", "3"), "uk", "Зразок «1»", marking=Marking(2, weights={"flow": 0}))


def test_it_comes_back_whole_even_with_line_breaks():
    code = IDENTITY.encode()
    assert decode(f" {code[:40]}\n{code[40:]}") == IDENTITY


def test_damage_is_noticed():
    code = IDENTITY.encode()
    assert decode(code[:50] + code[51:]) is None


def test_a_newer_format_says_so():
    with pytest.raises(InputError, match="newer"):
        decode(IDENTITY.encode().replace("HG1.", "HG2."))
