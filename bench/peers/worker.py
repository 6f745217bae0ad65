"""Answers the driver from Python, as bench/job does from Rust."""

import struct
import sys
import time
from collections.abc import Callable

TURN_SECONDS = 0.03
NUMBER = struct.Struct("N")


def read_number() -> int | None:
    packed = sys.stdin.buffer.read(NUMBER.size)
    return NUMBER.unpack(packed)[0] if packed else None


def read_job() -> tuple[list[bytes], bytes]:
    """The patterns and the text."""
    _shape, _list_len, _max_errors, _syntax, count = (read_number() or 0 for _ in range(5))
    *patterns, text = (sys.stdin.buffer.read(read_number() or 0) for _ in range(count + 1))
    return patterns, text


def serve(name: str, sample: Callable[[], int]) -> None:
    print(0, name, flush=True)
    while read_number() is not None:
        times: list[float] = []
        answers = set()
        while sum(times) < TURN_SECONDS:
            started = time.perf_counter()
            answers.add(sample())
            times.append(time.perf_counter() - started)
        if len(answers) > 1:
            sys.exit("two samples disagree")
        print(min(times), answers.pop(), flush=True)
