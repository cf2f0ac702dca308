"""The processes that make the calls. No native code runs in the interpreter, so a fork has nothing to break.

A host serves one call at a time, and waits with its workers for the next. It ends when its socket is closed.
"""

import atexit
import contextlib
import json
import os
import select
import socket
import subprocess
import threading
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Protocol

from ._errors import InternalError
from ._programs import HOST

Message = dict[str, Any]

_POLL_MILLISECONDS = 50  # between looks at a cancellation, or at a signal that another thread received
_GRACE_SECONDS = 0.4  # for a host to save its work and end


class Flag(Protocol):
    """Something like threading.Event."""

    def is_set(self) -> bool:
        """Tell whether to stop."""


class _Host:
    def __init__(self) -> None:
        self.unread = bytearray()
        try:
            self.socket, theirs = socket.socketpair()
            with theirs, contextlib.ExitStack() as on_failure:
                on_failure.enter_context(self.socket)
                for end in (self.socket, theirs):
                    end.setblocking(True)  # whatever socket.setdefaulttimeout says
                link = theirs.fileno()
                self.process = subprocess.Popen([HOST], stdin=link, stdout=link, stderr=link)
                on_failure.pop_all()
        except OSError as error:
            raise InternalError(f"cannot start {HOST}: {error}") from error
        self.poller = select.poll()
        self.poller.register(self.socket, select.POLLIN)
        self.stopping = False

    def is_ready(self) -> bool:
        """An idle host that has something to say is dead or dying."""
        return not self.stopping and not self.poller.poll(0)

    def send(self, request: Message) -> None:
        with contextlib.suppress(ConnectionError):  # receive tells why
            self.socket.sendall(json.dumps(request).encode() + b"\n", socket.MSG_NOSIGNAL)

    def receive(self, cancel: Flag | None) -> Message:
        searched = 0
        while (end := self.unread.find(b"\n", searched)) < 0:
            searched = len(self.unread)
            if cancel is not None and cancel.is_set():
                self.stop()
            if self.poller.poll(_POLL_MILLISECONDS) and not self._read():
                break
        if end < 0 or not self.unread.startswith(b"{"):
            last_words = self.unread.decode(errors="replace")[:2000].strip()
            raise InternalError(f"realdim-host ended in the middle of a call: {last_words or 'it was killed'}")
        message: Message = json.loads(self.unread[:end], parse_int=lambda digits: int(Decimal(digits)))
        del self.unread[: end + 1]
        return message

    def _read(self) -> bool:
        try:
            data = self.socket.recv(1 << 16)
        except ConnectionError:
            return False
        self.unread += data
        return bool(data)

    def stop(self) -> None:
        """Have the host answer with what it has, and end."""
        self.stopping = True
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)

    def end(self) -> None:
        self.stop()
        with _lock:
            _hosts.discard(self)
            self.socket.close()
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(_GRACE_SECONDS)
        finally:
            self.process.kill()
            self.process.wait()


# The lock is held across a fork, so that the child knows every socket that it inherits.
_lock = threading.RLock()
_hosts: set[_Host] = set()
_idle: list[_Host] = []


def _take() -> _Host:
    while True:
        with _lock:
            if not _idle:
                host = _Host()
                _hosts.add(host)
                return host
            host = _idle.pop()
        if host.is_ready():
            return host
        host.end()


def call(request: Message, progress: Callable[[Message], object] | None = None, cancel: Flag | None = None) -> Message:
    """Return the outcome of a request. An exception here, such as KeyboardInterrupt, stops the computation."""
    host = _take()
    try:
        host.send(request)
        while "Progress" in (reply := host.receive(cancel)):
            if progress is not None:
                progress(reply["Progress"])
    except BaseException:
        host.end()
        raise
    if host.stopping:
        host.end()
    else:
        with _lock:
            _idle.append(host)
    return reply


@atexit.register
def close() -> None:
    """End the processes that are kept between calls. A later call starts new ones."""
    with _lock:
        idle, _idle[:] = _idle[:], []
    for host in idle:
        host.stop()
    for host in idle:
        host.end()


def _leave_hosts_to_parent() -> None:
    for host in _hosts:
        host.socket.close()
        host.process.returncode = 0  # it is not this process's to wait for, or to kill
    _hosts.clear()
    _idle.clear()
    _lock.release()


os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_leave_hosts_to_parent)
