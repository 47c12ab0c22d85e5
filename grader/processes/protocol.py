"""What a worker and its parent say to each other."""

import pickle
import traceback
from dataclasses import dataclass
from typing import IO, Literal

HEADER = 8


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a job that gave none. `detail` is for a bug report, and is not translated.

    One that was "stopped" was ended from outside, through no fault of its item.
    """

    kind: Literal["raised", "timeout", "crashed", "stopped"]
    detail: str
    error: BaseException | None = None


def raised(error: BaseException) -> Failure:
    """The failure for an exception, which it holds only if that can cross a pipe."""
    detail = "".join(traceback.format_exception(error)).strip()
    try:
        return Failure("raised", detail, pickle.loads(pickle.dumps(error)))
    except Exception:
        return Failure("raised", detail)


def send(pipe: IO[bytes], message: bytes) -> None:
    """The length goes first, so that a message that cannot be unpickled leaves the pipe in step."""
    pipe.write(len(message).to_bytes(HEADER))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    header = pipe.read(HEADER)
    size = int.from_bytes(header)
    message = pipe.read(size)
    if len(header) < HEADER or len(message) < size:
        raise EOFError
    return message
