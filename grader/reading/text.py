"""Bytes into text."""

# What Excel, Notepad and Moodle write for our users.
ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1251", "cp866", "mac-cyrillic", "koi8-u", "cp1252"),
)


def text_of(data: bytes) -> str:
    """What cannot be decoded comes out as U+FFFD."""
    import chardet  # Most workbooks need none of its models.

    return data.decode(chardet.detect(data, include_encodings=ENCODINGS)["encoding"] or "latin-1", "replace")
