"""The part of `lxml.etree` that the readers of spreadsheets use, on the standard library's parser."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import IO, Any
from xml.etree import ElementTree

LxmlError = ElementTree.ParseError


class Element(ElementTree.Element):
    parent: "Element | None" = None

    def getparent(self) -> "Element | None":
        return self.parent

    def getprevious(self) -> None:
        """It is asked for only to save memory."""

    def getroottree(self) -> object:
        return SimpleNamespace(docinfo=SimpleNamespace(internalDTD=None))

    def iter(self, *tags: str) -> Iterator[Any]:  # type: ignore[override]
        return (each for each in super().iter() if _is_among(each, tags))

    def iterchildren(self, *tags: str) -> Iterator[Any]:
        return (each for each in self if _is_among(each, tags))

    def iterancestors(self, *tags: str) -> Iterator[Any]:
        if self.parent is not None:
            yield from [self.parent] * _is_among(self.parent, tags)
            yield from self.parent.iterancestors(*tags)


class _Builder(ElementTree.TreeBuilder):
    def __init__(self) -> None:
        super().__init__(element_factory=Element)
        self.ended: list[Any] = []

    def end(self, tag: str) -> Any:
        element: Any = super().end(tag)
        for child in element:
            child.parent = element
        self.ended.append(element)
        return element

    def doctype(self, *_declaration: object) -> None:
        raise LxmlError("entities are not read")


class iterparse:
    def __init__(self, file: IO[bytes], tag: Sequence[str], **_options: object) -> None:
        self.root = ElementTree.fromstring(file.read(), ElementTree.XMLParser(target=(builder := _Builder())))
        self._events = [("end", each) for each in builder.ended if _is_among(each, tag)]

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return iter(self._events)


def XMLParser(**_options: object) -> ElementTree.XMLParser:
    return ElementTree.XMLParser(target=_Builder())


fromstring = ElementTree.fromstring


def _is_among(element: ElementTree.Element, tags: Sequence[str]) -> bool:
    return not tags or element.tag in tags or f"{{*}}{element.tag.rpartition('}')[2]}" in tags
