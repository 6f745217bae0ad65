"""Each call here would run for minutes, unless another thread gets the GIL and its Ctrl-C is heard."""

import subprocess
import sys

import pytest

SCRIPT = """
import random, signal, sys, threading
import furet

rng = random.Random(1)
def letters(count):
    return rng.randbytes(count).translate(b"abcd" * 64)

text = letters(1 << 20) * 64
slow = furet.Searcher([letters(60) for _ in range(1000)], max_errors=12)
one_step = furet.Searcher("a[a-d]{{300}}b.*x[a-d]{{300}}y[a-d]{{9}}z", regex=True, max_errors=2)
{prepare}
threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", furet.Searcher("a").count("banana"))
"""


@pytest.mark.parametrize(
    ("prepare", "call"),
    [
        ("", "slow.find(text)"),
        ("", "slow.count(text)"),
        ("", "slow.is_match(text)"),
        ("", "one_step.find(text)"),
        ("slow.find_in_column([b'a'])", "slow.find_in_column([text])"),
        ("open(sys.argv[1], 'wb').write(text)", "list(slow.find_in_file(sys.argv[1]))"),
        ("", "furet.distance(text, text[::-1])"),
    ],
)
def test_ctrl_c(tmp_path, prepare, call):
    command = [sys.executable, "-c", SCRIPT.format(prepare=prepare, call=call), tmp_path / "text"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.stdout, done.stderr, done.returncode) == ("stopped 3\n", "", 0)


@pytest.mark.parametrize(
    "call", ["slow.find(mapped)", "one_step.count(mapped)", "furet.distance(mapped, text[::-1])"]
)
def test_a_buffer_is_free_after_ctrl_c(call):
    """Closing a map fails while a buffer of it is held, and reading it afterwards would crash."""
    prepare = "import atexit, mmap; mapped = mmap.mmap(-1, len(text)); mapped.write(text)"
    script = SCRIPT.format(prepare=prepare + "; atexit.register(mapped.close)", call=call)
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=False
    )
    assert (done.stdout, done.stderr, done.returncode) == ("stopped 3\n", "", 0)
