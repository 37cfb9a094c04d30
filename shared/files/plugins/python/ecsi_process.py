"""The process in which Python plug-ins run: its pipes, its output and its watchdog. host.ts is the other end.

Started with a time limit alone, it starts the process proper, prints where that can be reached, and exits. So the
caller needs no event loop, neither to learn that Python has started nor to reap it.
"""

from __future__ import annotations

import atexit
import faulthandler
import io
import json
import os
import select
import shutil
import struct
import subprocess
import sys
import tempfile
import threading
import time
from typing import Any, Callable

HEADER = struct.Struct("<If")
TICK_S = 0.1

if sys.platform == "win32":
    import _winapi
    import msvcrt

    def make_pipe(folder: str, name: str, flags: int) -> tuple[str, Callable[[], int]]:
        path = rf"\\.\pipe\{os.path.basename(folder)}-{name}"
        handle = _winapi.CreateNamedPipe(path, _winapi.PIPE_ACCESS_DUPLEX, 0, 1, 1 << 20, 1 << 20, 0, _winapi.NULL)

        def accept() -> int:
            try:
                _winapi.ConnectNamedPipe(handle, False)
            except OSError as error:
                if error.winerror != _winapi.ERROR_PIPE_CONNECTED:
                    raise
            return msvcrt.open_osfhandle(handle, flags | os.O_NOINHERIT)

        return path, accept

    def has_hung_up(pipe: int) -> bool:
        """A pipe in use cannot be asked, so the time limit ends a call whose caller has gone."""
        return False

else:

    def make_pipe(folder: str, name: str, flags: int) -> tuple[str, Callable[[], int]]:
        """The pipe's path, and a function that waits for the other end and returns the descriptor."""
        path = os.path.join(folder, name)
        os.mkfifo(path, 0o600)
        return path, lambda: os.open(path, flags)

    def has_hung_up(pipe: int) -> bool:
        poll = select.poll()
        poll.register(pipe, select.POLLHUP)
        return any(events & select.POLLHUP for _, events in poll.poll(0))


class StandardError(io.RawIOBase):
    """Node.js shares this stream and may make it non-blocking, and its reader may have gone. Neither fails a print."""

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 2

    def write(self, data: Any) -> int:
        while True:
            try:
                return os.write(2, data)
            except BlockingIOError:
                time.sleep(0.001)
            except OSError:
                return len(data)


class Watchdog:
    """Puts off the fault handler for as long as calls return. That needs no lock, so it also ends a call stuck in C."""

    def __init__(self, last_words: int, limit_s: float) -> None:
        self.last_words = last_words
        self.limit_s = limit_s
        self.calls = 0
        self.busy = True
        self.closing = False
        self.put_off()

    def begin(self) -> None:
        self.calls += 1

    def put_off(self) -> None:
        faulthandler.dump_traceback_later(self.limit_s + 2 * TICK_S, file=self.last_words, exit=True)

    def watch(self, requests: int) -> None:
        while not self.closing:
            seen = self.calls
            time.sleep(TICK_S)
            if self.busy and has_hung_up(requests):
                os._exit(1)
            if not self.busy or self.calls != seen:
                self.put_off()


def read(pipe: io.FileIO, count: int) -> bytearray:
    buffer = bytearray(count)
    rest = memoryview(buffer)
    while rest:
        got = pipe.readinto(rest)
        if not got:
            raise EOFError
        rest = rest[got:]
    return buffer


def connect(limit_s: float) -> tuple[int, int, Watchdog]:
    folder = tempfile.mkdtemp(prefix="ecsi-")
    last_words = os.path.join(folder, "last-words")
    descriptor = os.open(last_words, os.O_WRONLY | os.O_CREAT | getattr(os, "O_TEMPORARY", 0), 0o600)
    faulthandler.enable(descriptor, all_threads=False)
    watchdog = Watchdog(descriptor, limit_s)
    requests, accept_requests = make_pipe(folder, "requests", os.O_RDONLY)
    answers, accept_answers = make_pipe(folder, "answers", os.O_WRONLY)
    print(json.dumps({"pid": os.getpid(), "requests": requests, "answers": answers, "lastWords": last_words}))
    sys.stdout.flush()
    os.dup2(2, 1)
    pipes = accept_requests(), accept_answers()
    shutil.rmtree(folder, ignore_errors=True)
    if sys.platform != "win32":
        # A forked child that kept the pipes open would hide this process's end from the caller.
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.register_at_fork(after_in_child=lambda: [os.dup2(nowhere, pipe, False) for pipe in pipes])
    return (*pipes, watchdog)


def load_calls() -> Callable[[bytearray, Callable[[], None]], bytes]:
    try:
        from ecsi_calls import answer
    except ImportError as error:
        text = f"needs NumPy, which {sys.executable} cannot import ({error}). ECSI_PYTHON names another interpreter."
        failure = text.encode()
        return lambda request, begin: struct.pack("<II", 0xFFFFFFFF, 8 * len(failure)) + failure
    return answer


def serve(limit_s: float) -> None:
    requests_pipe, answers_pipe, watchdog = connect(limit_s)
    stream = io.BufferedWriter(StandardError())
    sys.stdout = sys.stderr = io.TextIOWrapper(stream, "utf-8", "backslashreplace", line_buffering=True)
    sys.dont_write_bytecode = True
    threading.Thread(target=watchdog.watch, args=[requests_pipe], daemon=True).start()
    answer = load_calls()
    requests = io.FileIO(requests_pipe, "r", closefd=False)
    answers = io.BufferedWriter(io.FileIO(answers_pipe, "w", closefd=False))
    try:
        while True:
            watchdog.busy = False
            length, limit_s = HEADER.unpack(read(requests, HEADER.size))
            request = read(requests, length - HEADER.size)
            watchdog.busy = True
            watchdog.begin()
            if limit_s != watchdog.limit_s:
                watchdog.limit_s = limit_s
                watchdog.put_off()
            reply = answer(request, watchdog.begin)
            watchdog.busy = False
            answers.write(HEADER.pack(HEADER.size + len(reply), 0) + reply)
            answers.flush()
    except (EOFError, BrokenPipeError):
        # Exit handlers get their turn, but a thread that the plug-in has left running keeps nothing alive.
        watchdog.closing = True
        atexit._run_exitfuncs()
        sys.stdout.flush()
        os._exit(0)


def launch(limit: str) -> None:
    # In a session of its own it gets neither Ctrl-C nor Ctrl-Z, whose pause the watchdog would take for a hang.
    command = [sys.executable, __file__, limit, "serve"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True)
    assert process.stdout
    address = next((line for line in process.stdout if line.startswith(b'{"pid"')), b"")
    try:
        os.write(1, b"\n" + address)
    except OSError:
        # The caller was ended meanwhile, so nobody will open the pipes.
        process.kill()
        if address:
            shutil.rmtree(os.path.dirname(json.loads(address)["lastWords"]), ignore_errors=True)
    os._exit(0 if address else 1)


if __name__ == "__main__":
    if sys.argv[2:]:
        serve(float(sys.argv[1]))
    else:
        launch(sys.argv[1])
