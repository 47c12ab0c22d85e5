"""Tells a person's name from the other things that a dean's office writes on a list."""

import re
from functools import lru_cache

from grader.reading.parsing.folding import letters, plain


def pattern(source: str) -> re.Pattern[str]:
    """A pattern for text that is `folded`, since a Latin i or c often stands in a Cyrillic word.

    Escapes must be lower case.
    """
    return re.compile(letters(source))


def folded(text: str) -> str:
    return re.sub("['’ʼ`‘]", "", letters(plain(text)))


LETTER = re.compile(r"[^\W\d_]")
BRACKETS = re.compile(r"\([^()]*\)")
INITIALS = re.compile(r"(?<!\w)[^\W\d_]\.")
TITLE = pattern(r"#|```|(?:список|списки|перелік|ведомость|відомість|list|class list|roster)\b")
TOTAL = pattern(r"(?:total|итого|всего|разом|усього|всього|количество|кількість|из них|з них|в том числе|у тому)\b")
OFFICE = pattern(
    r"(?:(?:в\. ?о|и\. ?о|зам|заст|заместитель|заступник|ст|старший|deputy|vice)[-. ]+)?"
    r"(?:старост[аиы]|куратор|декана?|замдекана|преподаватель|викладач|методист|секретар[ья]?|директора?|диспетчер|"
    r"зав|заведующ(?:ий|ая)|завідувач(?:ка)?|начальник|ректор|проректор|инспектор|інспектор|специалист|фахівець|"
    r"исполнитель|виконавець|составила?|склав|склала|экзаменатор|екзаменатор|руководитель|керівник|профорг|наставник|"
    r"тьютор|подпись|підпис|дата|м\. ?п(?=\.?$)|утверждаю|затверджую|согласовано|погоджено|примечание|примітка|"
    r"dean|tutor|lecturer|teacher|instructor|curator|monitor|secretary|registrar|head of|signature|signed|date|"
    r"approved|note)(?![^\s.,:_/(–—-])"
)
# Whole words, so that Бюджетний and Контрактова are surnames.
SECTION = pattern(
    r"\b(?:(?:гос|держ|вне|поза)?бюджет(?:у|ники|ные|ні)?|контракт(?:у|ом|ники|ные|ні)?|договор(?:у|ники)?|договір|"
    r"платники|платное|коммерция|целевики|целевое|вечірн[яє]|вечерн(?:ее|яя)|основ[аеі]|п[іо]дгруп+[аиы]|п/гр?|форм[аиы]|навчання|обучени[ея]|"
    r"замовлення|відділення|отделение|курс[ау]?|семестр[ау]?|поток|потік|бригада|денна|заочна|очная|заочная|"
    r"отчислен(?:ные|ы)|відраховані|переведені|переведенные|поновлені|восстановленные|иностранцы|іноземці|"
    r"отпуск|відпустка|академотпуск|академвідпустка|студент(?:ы|и|ов|ів)|здобувач(?:і|ів)|продолжение|продовження|"
    r"страница|сторінка|факультет[ау]?|кафедр[аиы]|[иі]нститут[ау]?|ун[иі]верситет[ау]?|академ[иі]я|коледж|колледж|"
    r"министерство|міністерство|деканат[ау]?|специальност[ьи]|спеціальн(?:ість|ості)|направление|дисципл[иі]на|"
    r"груп+[аиыі]|budget|contract|funded|paying|sub-?group|(?:full|part)-time|faculty|department|university|"
    r"semester|students|expelled|withdrawn|continued)\b"
)
PATRONYMIC = re.compile("(?:[иії]ч|вна|чна)$")
PARTICLES = {"de", "da", "van", "von", "der", "al", "el", "bin", "огли", "оглы", "кызы", "кизи", "уулу", "аль", "де"}


@lru_cache(maxsize=4096)
def is_person(text: str) -> bool:
    """Whether it is plainly a name: two to five words with capitals. A student may have a name that is not."""
    words = BRACKETS.sub(" ", text).replace(",", " ").rstrip("*; ").split()
    words = [word for word in words if word not in PARTICLES]
    if not 2 <= len(words) <= 5 or not all(map(is_name_word, words)):
        return False
    # Бюджет or Курс may be a surname, before a first name and a patronymic or before initials.
    start = len(words) == 3 and PATRONYMIC.search(words[2].lower())
    rest = words[1:] if start or INITIALS.match(words[1]) else words
    return not SECTION.search(folded(" ".join(rest)))


def is_name_word(word: str) -> bool:
    return word[0].isupper() and re.fullmatch(r"(?:[^\W\d_]|[-.'’ʼ`‘\u0301])+", word) is not None


def is_caption(text: str) -> bool:
    """A title, a subheading, a line of a form, a total or a signature."""
    key = folded(text)
    return not is_person(text) and bool(
        ":" in key or TITLE.match(key) or TOTAL.match(key) or OFFICE.match(key) or SECTION.search(BRACKETS.sub("", key))
    )
