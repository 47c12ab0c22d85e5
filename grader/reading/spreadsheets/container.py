"""The XML parts of a zipped document, read within limits, with no entities and no network."""

from collections.abc import Iterator
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from lxml import etree

from grader.reading.spreadsheets import advice, limits
from variants.messages import InputError

Element = Any
SAFE = {"resolve_entities": False, "no_network": True, "load_dtd": False, "remove_comments": True, "remove_pis": True}
ENCRYPTED = 0x1
SMALL_PART_BYTES = 2**18
# zipfile unpacks the other methods with no bound on the size.
METHODS = (ZIP_STORED, ZIP_DEFLATED)


class Container:
    """Part names are matched in any case and with either slash, as spreadsheet programs match them."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._entries = {_key(entry.filename): entry for entry in archive.infolist()}
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._entries

    def tree(self, name: str) -> Element:
        """The root of a small part."""
        with self._open(name, limits.TREE_BYTES) as file:
            return _checked(etree.fromstring(file.read(limits.TREE_BYTES), etree.XMLParser(**SAFE)))

    def stream(self, name: str, *tags: str) -> Iterator[Element]:
        """Each element with one of these tags, once it is complete. It is emptied when the next is asked for."""
        with self._open(name, limits.UNPACKED_BYTES) as file:
            events = etree.iterparse(file, tag=tags, **SAFE)
            for _event, element in events:
                if element.getparent() is None:
                    raise InputError(advice.DAMAGED)
                yield element
                element.clear()
                previous = element.getprevious()
                if previous is not None and previous.tag == element.tag:
                    element.getparent().remove(previous)
            _checked(events.root)

    def elements(self, name: str, *tags: str) -> Iterator[Element]:
        """Each element with one of these tags, which must not nest. A small part is quicker to parse whole."""
        if self._entries[_key(name)].file_size > SMALL_PART_BYTES:
            return self.stream(name, *tags)
        found = list((root := self.tree(name)).iter(*tags))
        if found and found[0] is root:
            raise InputError(advice.DAMAGED)
        return iter(found)

    def _open(self, name: str, limit: int) -> IO[bytes]:
        entry = self._entries[_key(name)]
        if entry.flag_bits & ENCRYPTED:
            raise InputError(advice.PASSWORD)
        if entry.compress_type not in METHODS:
            raise InputError(advice.DAMAGED)
        # zipfile stops at the declared size, so a false one gains nothing.
        self._unpacked += entry.file_size
        limits.check_unpacked(self._unpacked)
        limits.check_unpacked(entry.file_size, limit)
        return self._archive.open(entry)


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def _checked(root: Element) -> Element:
    """Entities stay unresolved, so a part that declares any would be read with holes in it."""
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise InputError(advice.DAMAGED)
    return root
