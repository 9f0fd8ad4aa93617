"""The main program of a worker process: takes tasks on standard input and answers on standard output."""

import gc
import os
import pickle
import queue
import threading
from typing import Any, BinaryIO


def _serve() -> None:
    requests, replies = _private_pipes()
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, waiting), daemon=True).start()
    gc.set_threshold(50_000, 20, 20)  # pages are many small objects, and hardly any cycles

    from extractor.batch.performing import perform

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    os.dup2(1, 2)  # from here on, what C libraries print about damaged files is not for the user
    while True:
        task, content = waiting.get()
        reply(perform(task, content, reply))


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moved aside, so that nothing a library prints can get among the replies."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _listen(requests: BinaryIO, waiting: queue.SimpleQueue[Any]) -> None:
    """The pipe closes however the parent ends, even by `kill -9`, and then this process ends too, busy or not."""
    try:
        while True:
            waiting.put(pickle.load(requests))
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve()
