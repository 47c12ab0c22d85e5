"""The command line. Commands import what they need when they run, so that --help answers at once."""

import gc
import os
import re
import sys
from collections.abc import Sequence
from copy import copy
from importlib import import_module
from itertools import pairwise
from typing import Any

import typer

from hydrograde.api.calling import language_in, optional_path
from hydrograde.cli.options import app
from hydrograde.cli.terminal import prepare_streams
from hydrograde.runtime.files import disk_fault
from templates.language import LANGUAGES, Language, printable as printable, system_language as system_language
from variants.messages import InputError, Text, _

# Each registers its commands, and --help lists them in this order.
for feature in (
    *("demo", "serve", "authoring", "issuing", "handing_in", "review", "works", "enrolment"),
    *("drawing", "writeups", "defences", "exports", "moodle", "mail", "self_checking", "access", "semester"),
):
    import_module(f"{__name__}.{feature}")

HELP_WORDS = (
    _("Usage:"),
    _("Arguments:"),
    _("Options:"),
    _("Commands:"),
    _("[OPTIONS]"),
    _("COMMAND [ARGS]"),
    _("[required]"),
    _("Show this message and exit."),
)
DEFAULT = _("default")


def main() -> None:
    prepare_streams()
    # Importing the libraries makes many objects and little garbage, and sweeping them at the end is wasted time.
    gc.set_threshold(300_000)
    # Our arrays are small, and starting threads for them takes longer than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # We use none, and the search for them reads every installed package's metadata.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """The exit status: 0 done, 2 bad input."""
    say = _language(arguments)
    command = typer.main.get_group(_with_only(arguments[0] if arguments else ""))
    _translate_help(command, say)
    try:
        status = command.main(list(arguments) or ["--help"], "hydrograde", standalone_mode=False, obj=say)
        return status if isinstance(status, int) else 0
    except InputError as error:
        problem = error.text
    except typer.TyperException as error:
        problem = _usage_problem(error)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        problem = disk_fault(error)
    print(say(problem), file=sys.stderr)
    return 2


def _with_only(name: str) -> typer.Typer:
    """The application with the one command that is named, since building them all takes a while."""
    narrowed = copy(app)
    narrowed.registered_commands = [
        each for each in app.registered_commands if (each.name or getattr(each.callback, "__name__", "")) == name
    ]
    narrowed.registered_groups = []
    return narrowed if narrowed.registered_commands else app


def _language(arguments: Sequence[str]) -> Language:
    """--lang, then the course's language, then the system's. It is needed before parsing, for help and for errors."""
    words = [
        part for argument in arguments for part in (argument.split("=", 1) if argument.startswith("--") else [argument])
    ]
    options = dict(pairwise(words))
    if options.get("--lang") in LANGUAGES:
        return Language(options["--lang"])
    return Language(language_in(optional_path(options.get("--from") or options.get("--course"))))


def _translate_help(command: Any, say: Language) -> None:
    for item in (command, *command.params):
        if getattr(item, "help", None):
            item.help = say.translate(item.help)
    english = command.get_help
    command.get_help = lambda context: _with_headings(english(context), say)
    for subcommand in getattr(command, "commands", {}).values():
        _translate_help(subcommand, say)


def _with_headings(text: str, say: Language) -> str:
    """The words that the library adds to a help text."""
    for words in HELP_WORDS:
        pattern = r"\s+".join(map(re.escape, words.message.split()))
        text = re.sub(f"^{pattern}" if words.message.endswith(":") else pattern, say(words), text, flags=re.MULTILINE)
    return re.sub(r"\[default:", lambda _match: f"[{say(DEFAULT)}:", text)


def _usage_problem(error: Any) -> Text:
    context, parameter = getattr(error, "ctx", None), getattr(error, "param", None)
    name = parameter.get_error_hint() if parameter else getattr(error, "option_name", "")
    causes = {
        "MissingParameter": _("{name} is missing.", name=name),
        "NoSuchOption": _("There is no option {name}.", name=name),
        "BadOptionUsage": _("The option {name} has a missing or needless value.", name=name),
    }
    if getattr(parameter, "name", "") == "lang":
        causes["BadParameter"] = _("--lang takes one of {values}.", values=LANGUAGES)
    cause = causes.get(
        type(error).__name__, _("The command is not understood: {detail}", detail=error.format_message())
    )
    return _(
        "{cause} For help, run: {command} --help",
        cause=cause,
        command=context.command_path if context else "hydrograde",
    )
