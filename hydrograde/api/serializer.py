"""Fills in the forms that `forms.py` declares."""

from collections.abc import Callable
from datetime import datetime
from functools import cache, reduce
from types import NoneType, UnionType
from typing import Annotated, Any, NotRequired, TypeVar, cast, get_args, get_origin, is_typeddict

from templates.language import Language

Form = TypeVar("Form")
Convert = Callable[[Any, Language, bool], Any]


def serialized(form: type[Form], source: object, say: Language, *, for_student: bool = False) -> Form:
    """A student does not get the fields that are `NotRequired`."""
    return cast(Form, _converter(cast(Any, form))(source, say, for_student))


@cache
def _converter(kind: Any) -> Convert:
    if is_typeddict(kind):
        fields = [_field(name, each) for name, each in kind.__annotations__.items()]
        return lambda source, say, for_student: {
            name: convert(read(source), say, for_student)
            for name, read, convert, is_secret in fields
            if not (for_student and is_secret)
        }
    if get_origin(kind) is list:
        item = _converter(get_args(kind)[0])
        return lambda items, *how: [item(each, *how) for each in items]
    if get_origin(kind) is dict:
        value = _converter(get_args(kind)[1])
        return lambda items, *how: {key: value(each, *how) for key, each in items.items()}
    if get_origin(kind) is Annotated:
        inner, tidy = _converter(kind.__origin__), kind.__metadata__[0]
        return lambda value, *how: tidy(inner(value, *how))
    if isinstance(kind, UnionType) and get_args(kind) == (str, NoneType):
        return lambda value, say, _for_student: None if value is None else _words(value, say)
    return (lambda value, say, _for_student: _words(value, say)) if kind is str else lambda value, *_how: value


def _field(name: str, kind: Any) -> tuple[str, Callable[[Any], Any], Convert, bool]:
    is_secret = get_origin(kind) is NotRequired
    kind, origin = get_args(kind)[0] if is_secret else kind, name
    if get_origin(kind) is Annotated:
        *tidying, origin = kind.__metadata__
        kind = Annotated[kind.__origin__, *tidying] if tidying else kind.__origin__
    return name, origin if callable(origin) else _attribute(origin), _converter(kind), is_secret


def _attribute(path: str) -> Callable[[Any], Any]:
    names = path.split(".")
    return lambda source: reduce(lambda found, name: None if found is None else getattr(found, name), names, source)


def _words(value: object, say: Language) -> str:
    return value.isoformat(timespec="seconds") if isinstance(value, datetime) else str(say(value))
