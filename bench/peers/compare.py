"""The worker that times RapidFuzz and edlib: `compare.py PEER METHOD`.

It answers the driver as bench/job does. The job's patterns are the sequences, two by two.
"""

import struct
import sys
import time
from collections.abc import Callable
from typing import Any

import edlib
from rapidfuzz.distance import LCSseq, Levenshtein
from rapidfuzz.process import cpdist

TURN_SECONDS = 0.03
NUMBER = struct.Struct("N")


def read_number() -> int | None:
    packed = sys.stdin.buffer.read(NUMBER.size)
    return NUMBER.unpack(packed)[0] if packed else None


def read_sequences() -> list[bytes]:
    _shape, _max_errors, count = (read_number() or 0 for _ in range(3))
    *patterns, _text = (sys.stdin.buffer.read(read_number() or 0) for _ in range(count + 1))
    return patterns


def sampler(peer: str, method: str, sequences: list[bytes]) -> Callable[[], int]:
    """Each peer at its best: a batch spares it Python's calls, and a hint turns on its band."""
    if peer == "edlib":
        task = {"distance": "distance", "script": "path"}[method]
        pairs = list(zip(sequences[::2], sequences[1::2]))
        return lambda: sum(edlib.align(a, b, task=task)["editDistance"] for a, b in pairs)

    strings = [sequence.decode("latin-1") for sequence in sequences]
    firsts, seconds = strings[::2], strings[1::2]
    hint = 1 if peer == "RapidFuzz hinted" else None
    if method == "script":
        editops = Levenshtein.editops
        return lambda: sum(len(editops(a, b, score_hint=hint)) for a, b in zip(firsts, seconds))
    scorer: Any = {"distance": Levenshtein.distance, "lcs_length": LCSseq.similarity}[method]
    return lambda: int(cpdist(firsts, seconds, scorer=scorer, score_hint=hint).sum())


def main() -> None:
    peer, method = sys.argv[1:]
    sample = sampler(peer, method, read_sequences())
    print(0, peer, flush=True)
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


if __name__ == "__main__":
    main()
