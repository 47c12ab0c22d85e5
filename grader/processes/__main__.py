"""The worker's side: take a function, then answer jobs until the parent closes the pipe."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from typing import IO

from grader.processes.memory import cap_memory
from grader.processes.protocol import raised, receive, send

GRACE_SECONDS = 5


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    paths, pickled_function, timeout, memory = pickle.loads(receive(requests))
    sys.path += [path for path in paths if path not in sys.path]
    if memory:
        cap_memory(memory)
    # Import before the first job's clock starts. If that fails, each job reports it.
    with suppress(Exception):
        pickle.loads(pickled_function)
    send(replies, b"")
    while True:
        request = receive(requests)
        if timeout:
            # Ends a hung job whose parent was itself killed, even inside native code.
            faulthandler.dump_traceback_later(timeout + GRACE_SECONDS, exit=True)
        try:
            reply = pickle.dumps(pickle.loads(pickled_function)(pickle.loads(request)))
        except BaseException as error:
            reply = pickle.dumps(raised(error))
        faulthandler.cancel_dump_traceback_later()
        send(replies, reply)


def main() -> None:
    gc.set_threshold(20_000)  # Jobs make many short-lived objects, and sweeping often only slows them.
    # Ctrl+C is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with os.fdopen(os.dup(0), "rb") as requests, os.fdopen(os.dup(1), "wb") as replies, suppress(EOFError):
        # A job that prints or asks for input must not touch the pipes.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        serve(requests, replies)


if __name__ == "__main__":
    main()
