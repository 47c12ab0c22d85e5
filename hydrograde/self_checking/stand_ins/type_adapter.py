"""`pydantic.TypeAdapter` without its checks, which the file passed when the page was written."""

import json
from dataclasses import is_dataclass
from enum import EnumType
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints


class TypeAdapter:
    def __init__(self, kind: Any) -> None:
        self._kind = kind

    def validate_python(self, value: Any) -> Any:
        return _as(self._kind, value)

    def validate_json(self, data: bytes) -> Any:
        return _as(self._kind, json.loads(data))


_fields = cache(get_type_hints)


def _as(kind: Any, value: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if value is None:
        return None
    if origin in (UnionType, Union):
        return value if type(value) in arguments else _as(next(it for it in arguments if it is not NoneType), value)
    if origin is tuple and arguments[-1] is ...:
        return tuple(_as(arguments[0], each) for each in value)
    if origin is tuple:
        return tuple(map(_as, arguments, value))
    if origin is dict:
        return {key: _as(arguments[1], each) for key, each in value.items()}
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(**{name: _as(_fields(kind)[name], each) for name, each in value.items()})
    if hasattr(kind, "_make"):
        return kind._make(value)
    return kind(value) if kind is float or isinstance(kind, EnumType) else value
