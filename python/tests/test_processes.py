"""Limits, signals, threads and forks. The waits here are bounds for a hang, on however busy a machine."""

import concurrent.futures
import multiprocessing
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import realdim

PATIENCE = 30
# A dense sextic in eight variables, by the slowest method.
ENDLESS = {
    "constraints": " + ".join(
        f"({' + '.join(f'{(i * j) % 11 - 5}*x{j}' for j in range(8))} + {i})^6" for i in range(12)
    )
    + " = x0*x1*x2*x3*x4",
    "method": "las-vegas",
    "jobs": 1,
}


def sphere(n):
    return realdim.dimension(" + ".join(f"x{i}^2" for i in range(n + 1)) + " = 1", jobs=1)


def living():
    """Return the parent of every process that has not ended."""
    parents = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = path.read_text().rpartition(")")[2].split()[:2]
        except OSError:
            continue
        if state != "Z":
            parents[int(path.parent.name)] = int(parent)
    return parents


def descendants(root):
    parents, found = living(), set()
    while new := {pid for pid, parent in parents.items() if parent == root or parent in found} - found:
        found |= new
    return found


def assert_they_end(pids):
    assert pids
    deadline = time.monotonic() + PATIENCE
    while left := pids & living().keys():
        assert time.monotonic() < deadline, left
        time.sleep(0.01)


@pytest.fixture
def mine():
    """Give a function that returns the processes started since the test began."""
    realdim.close()
    before = descendants(os.getpid())
    return lambda: descendants(os.getpid()) - before


def test_a_time_limit_carries_the_bounds():
    with pytest.raises(realdim.TimeLimitError, match="the dimension is from") as caught:
        realdim.dimension(**ENDLESS, timeout=0.2)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, TimeoutError)
    assert -1 <= error.lower < error.upper <= 8
    assert str(error) == str(caught.value)
    assert sphere(1) == 1


def test_a_memory_limit_carries_the_bounds():
    with pytest.raises(realdim.MemoryLimitError) as caught:
        realdim.dimension(**ENDLESS, memory=1 << 20, timeout=PATIENCE)
    assert -1 <= caught.value.lower < caught.value.upper <= 8


def test_cancel_keeps_the_checkpoint_usable(tmp_path):
    seen = []
    for _ in range(2):
        stop = threading.Event()

        def progress(state, stop=stop):
            seen.append(state)
            stop.set()

        with pytest.raises(realdim.CancelledError) as caught:
            realdim.dimension(**ENDLESS, progress=progress, cancel=stop, checkpoint=tmp_path, timeout=PATIENCE)
        assert seen[-1].lower <= caught.value.lower <= caught.value.upper <= seen[-1].upper
    with pytest.raises(realdim.InputError):
        realdim.dimension("x = 0", checkpoint=tmp_path)


def test_an_exception_in_progress_stops_the_call(mine):
    working = set()

    def progress(_):
        working.update(mine())
        raise LookupError

    with pytest.raises(LookupError):
        realdim.dimension(**ENDLESS, progress=progress)
    assert_they_end(working)


def test_processes_are_kept_until_close(mine):
    assert sphere(1) == 1
    kept, descriptors = mine(), len(os.listdir("/proc/self/fd"))
    assert [sphere(1) for _ in range(50)] == [1] * 50
    assert len(kept & mine()) >= 2  # the host and the driver; a worker whose task is dropped may be replaced
    assert len(os.listdir("/proc/self/fd")) == descriptors
    realdim.close()
    assert_they_end(kept)
    assert sphere(2) == 2


def test_a_killed_host_is_replaced(mine):
    def kill(_=None):
        for pid in mine():
            if living().get(pid) == os.getpid():
                os.kill(pid, signal.SIGKILL)

    assert sphere(1) == 1
    idle = mine()
    kill()
    assert_they_end(idle)
    assert sphere(2) == 2
    with pytest.raises(realdim.InternalError, match="ended in the middle of a call"):
        realdim.dimension(**ENDLESS, progress=kill)
    assert sphere(3) == 3


def test_a_default_timeout_of_sockets_does_not_matter():
    realdim.close()
    socket.setdefaulttimeout(1e-6)
    try:
        assert realdim.dimension("x = y" + " " * 10**6) == 1
    finally:
        socket.setdefaulttimeout(None)


def test_threads_do_not_wait_for_each_other():
    stop = threading.Event()
    with concurrent.futures.ThreadPoolExecutor(5) as threads:
        endless = threads.submit(realdim.dimension, **ENDLESS, cancel=stop)
        try:
            sizes = [1, 2, 3, 4, 5] * 10
            assert list(threads.map(sphere, sizes, timeout=PATIENCE)) == sizes
        finally:
            stop.set()
        assert isinstance(endless.exception(), realdim.CancelledError)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_another_thread_calls():
    stop = threading.Event()

    def keep_calling():
        while not stop.is_set():
            assert sphere(2) == 2
            realdim.close()

    with concurrent.futures.ThreadPoolExecutor(1) as threads:
        calls = threads.submit(keep_calling)
        try:
            assert sphere(1) == 1
            with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=2) as pool:
                assert pool.map_async(sphere, range(8), chunksize=1).get(PATIENCE) == list(range(8))
                with pytest.raises(realdim.TimeLimitError):
                    pool.apply_async(realdim.dimension, (), {**ENDLESS, "timeout": 0.05}).get(PATIENCE)
        finally:
            stop.set()
        calls.result()


def script(code):
    """Start an interpreter with a process group of its own, as at a terminal."""
    preamble = "import os, signal, sys, realdim; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    return subprocess.Popen(
        [sys.executable, "-u", "-X", "dev", "-c", f"{preamble}endless = {ENDLESS!r}\n{code}"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def test_ctrl_c_stops_a_call_and_not_the_next():
    code = """
said = []
try:
    realdim.dimension(**endless, timeout=30, progress=lambda _: said or said.append(print("working")))
except KeyboardInterrupt:
    print("stopped")
    input()
    print(realdim.dimension("x = y"))
"""
    with script(code) as python:
        assert python.stdout.readline() == "working\n"
        working = descendants(python.pid)
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.readline() == "stopped\n"
        assert_they_end(working)
        assert python.communicate("\n", PATIENCE)[0] == "1\n"


def test_nothing_outlives_a_killed_interpreter_that_has_forked():
    code = """
def fork(_):
    if not (child := os.fork()):
        sys.stdin.read()
        os._exit(0)
    print(child)
    signal.pause()
realdim.dimension(**endless, timeout=60, progress=fork)
"""
    with script(code) as python:
        child = int(python.stdout.readline())
        working = descendants(python.pid) - {child}
        python.kill()
        assert_they_end(working)
        assert child in living()
