"""Questions at the keyboard."""

import getpass
import sys
from contextlib import suppress

from templates.language import Language
from variants.messages import InputError, Text, _


def answer(question: Text, say: Language, *, hidden: bool = False) -> str:
    prompt = f"{say(question)}: "
    with suppress(EOFError, OSError):
        if hidden and sys.stdin.isatty():
            return getpass.getpass(prompt)
        print(prompt, end="", file=sys.stderr, flush=True)
        if line := sys.stdin.readline():
            return line.rstrip("\r\n")
    raise InputError(_("No answer was given: {question}.", question=question))
