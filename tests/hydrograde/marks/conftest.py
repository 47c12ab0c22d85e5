import pytest

pytest.register_assert_rewrite("tests.hydrograde.marks.machine", "tests.hydrograde.marks.views")
