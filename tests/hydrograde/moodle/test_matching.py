import pytest

from hydrograde.moodle.matching import Participant, match
from variants.students import Student

STUDENTS = {
    1: Student("Sample Ivan Petrovych", record_book="200001", email="one@example.org"),
    2: Student("Sample Ivan Olehovych", record_book="02"),
    3: Student("Specimen Olha", record_book="03", email="three@example.org"),
}
NAMESAKES = [Participant(7, "Ivan Sample"), Participant(8, "Ivan Sample")]


@pytest.mark.parametrize(
    ("participants", "sent", "found"),
    [
        (NAMESAKES, [], {}),
        (NAMESAKES[:1], [], {}),
        (NAMESAKES, [(7, 2), (8, 1)], {7: 2, 8: 1}),
        (NAMESAKES, [(7, 1), (8, 1)], {}),
        ([Participant(7, "Ivan Sample", "ONE@example.org"), NAMESAKES[1]], [], {7: 1}),
        ([Participant(7, "", id_number="200001"), Participant(8, "", id_number="03")], [], {7: 1}),
        ([Participant(7, "Ivan Sample", id_number="02")], [], {7: 2}),
        ([Participant(7, "Olha Specimen", "olha@example.com")], [], {7: 3}),
        ([Participant(7, "Olha Specimen", "another@example.org")], [], {}),
        ([Participant(7, "Specimen")], [], {}),
        ([Participant(7, "Ольга Зразок")], [(7, 3)], {7: 3}),
        ([Participant(7, "Some Guest"), Participant(8, "Olha Specimen")], [(7, 3)], {8: 3}),
    ],
)
def test_matching_never_guesses(participants, sent, found):
    assert match(participants, STUDENTS, sent) == found
