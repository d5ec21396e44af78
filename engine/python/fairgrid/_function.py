"""Hosts a job's Python functions. The program has this file built in, so it stands alone.

    python3 -c THIS_FILE MODULE [REQUEST]

It imports the module. Then, for each byte on the socket that is its standard input, it forks a
process in which to call a function, and sends that one's number. The process reads its request
from the same socket, and from there on behaves as a command would. Given a request, it does that
one call itself.
"""
from __future__ import annotations

import functools
import gc
import importlib
import json
import os
import random
import signal
import socket
import struct
import sys
import traceback
import types
from typing import Any, NoReturn


class Run:
    """What a job's function gets beside the instance."""

    def __init__(self, request: dict[str, Any]) -> None:
        values = dict(request["values"])
        #: The block's other keys, and the values that tuning tries.
        self.parameters: dict[str, Any] = request["parameters"]
        #: Below 2**31. The modules `random` and `numpy.random` have been seeded with it.
        self.seed: int = values.pop("seed")
        #: In seconds, or None.
        self.time_limit: float | None = values.pop("time_limit") or None
        self.cores: int = values.pop("cores")
        #: A file with the instance as it came.
        self.instance_path: str = values.pop("instance")
        #: The instance's grid values and tags.
        self.columns: dict[str, Any] = values
        self._is_asked = self._is_signalled = False

    @functools.cached_property
    def random(self) -> random.Random:
        """A generator of this run's own."""
        return random.Random(self.seed)

    @functools.cached_property
    def scratch(self) -> str:
        """An empty folder, which is removed after the run."""
        os.mkdir(self.instance_path + ".folder")
        return self.instance_path + ".folder"

    def stop_requested(self) -> bool:
        """Whether the time is up. A function that never asks is ended at the limit."""
        self._is_asked = True
        return self._is_signalled

    def report(self, solution: Any = None, **answer: Any) -> None:
        """Hands in the best so far: for the trace, and in case the time runs out."""
        _print_answer(answer if solution is None else {"solution": solution, **answer})

    def _on_signal(self, number: int, frame: object) -> None:
        self._is_signalled = True
        if not self._is_asked:
            _flush()
            signal.signal(number, signal.SIG_DFL)
            os.kill(os.getpid(), number)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if hasattr(value, "__iter__") else float(value)


_to_json = json.JSONEncoder(default=_plain).encode


def _flush() -> None:
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except (RuntimeError, ValueError):  # It is in the middle of a write, or closed.
            pass


def _print(data: bytes) -> None:
    _flush()
    while data:
        data = data[os.write(1, data):]


def _print_answer(answer: Any) -> None:
    _print(f"\n{_to_json(answer)}\n".encode())


def _read(path: str, is_json: bool = False) -> Any:
    """A JSON object or list as Python's, and anything else as it is."""
    with open(path, "rb", buffering=0) as file:
        data = file.read()
    try:
        text = data.decode().removeprefix("\ufeff")
    except UnicodeDecodeError:
        return data
    try:
        return json.loads(text) if is_json or text.lstrip()[:1] in ("{", "[") else text
    except ValueError:
        return text


def _call_algorithm(function: Any, request: dict[str, Any]) -> None:
    run = Run(request)
    signal.signal(signal.SIGTERM, run._on_signal)
    answer = function(_read(run.instance_path), run)
    if isinstance(answer, bool):
        _print_answer({"verdict": "yes" if answer else "no"})
    elif isinstance(answer, dict) and answer.keys() & {"solution", "objective", "bound", "verdict"}:
        _print_answer(answer)
    elif answer is not None:
        _print_answer({"solution": answer})


def _call_check(function: Any, request: dict[str, Any]) -> None:
    instance, solution = (request["values"][name] for name in ("instance", "solution"))
    found = function(_read(instance), _read(solution, solution.endswith(".json")))
    if found is not None and type(found).__name__.startswith("bool"):
        sys.exit(0 if found else "it returned False")
    _print_answer(found if isinstance(found, dict) else {"objective": found})


def _call_generator(function: Any, request: dict[str, Any]) -> None:
    values = request["values"]
    del values["scratch"]
    os.dup2(1, output := 100)
    os.dup2(2, 1)  # What it prints is no part of the instance.
    instance = function(**values)
    _flush()
    os.dup2(output, 1)
    if instance is not None and not isinstance(instance, bytes):
        instance = (instance if isinstance(instance, str) else _to_json(instance)).encode()
    _print(instance or b"")


def _ending(action: Any, *arguments: Any) -> NoReturn:
    """Ends as a script would, with a traceback of the user's frames, but without tidying up."""
    status = 0
    try:
        action(*arguments)
    except SystemExit as end:
        status = end.code if isinstance(end.code, int) else int(end.code is not None)
        if not isinstance(end.code, (int, type(None))):
            print(end.code, file=sys.stderr)
    except BaseException as error:
        frames = error.__traceback__
        while frames and frames.tb_frame.f_globals is globals():
            frames = frames.tb_next
        traceback.print_exception(type(error), error, frames)
        status = 1
    _flush()
    os._exit(status)


def _call(module: types.ModuleType, request: dict[str, Any]) -> None:
    seed = request["values"].get("seed", 0) % 2**32
    random.seed(seed)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed(seed)
    function = functools.reduce(getattr, request["function"].split("."), module)
    globals()["_call_" + request["role"]](function, request)


def _take_request(module: types.ModuleType, channel: socket.socket, pipe: tuple[int, int]) -> None:
    length, streams, _, _ = socket.recv_fds(channel, 4, 3)
    if not length:
        return
    request = channel.recv(struct.unpack("I", length)[0], socket.MSG_WAITALL)
    channel.close()
    for end in pipe:
        os.close(end)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    _call(module, json.loads(request))


def _imported(name: str) -> types.ModuleType:
    random.seed(0)
    if not name.endswith(".py"):
        return importlib.import_module(name)
    module = types.ModuleType(os.path.basename(name)[:-3])
    module.__file__ = os.path.abspath(name)
    sys.modules.setdefault(module.__name__, module)
    sys.path[0], sys.argv = os.path.dirname(module.__file__), [name]
    # From the source, since a cached copy may miss an edit.
    with open(name, "rb") as file:
        exec(compile(file.read(), name, "exec", dont_inherit=True), module.__dict__)
    return module


def _rehearse() -> None:
    """Python fills caches on a path's first uses, and no fork should have to do that again."""
    module = types.ModuleType("rehearsal")
    module.__dict__["solve"] = lambda instance, run: [0]
    values = {"seed": 0, "time_limit": 0, "cores": 1, "instance": os.devnull}
    request = {"role": "algorithm", "function": "solve", "values": values, "parameters": {}}
    handler = signal.getsignal(signal.SIGTERM)
    for _ in range(20):
        _call(module, json.loads(json.dumps(request)))
    signal.signal(signal.SIGTERM, handler)


def _serve(name: str, request: str | None = None) -> None:
    if request is not None:
        return _call(_imported(name), json.loads(request))
    channel = socket.socket(fileno=os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = open(1, "w", buffering=1, encoding="utf-8", errors="backslashreplace",
                      closefd=False)
    module = _imported(name)
    if "numpy" in sys.modules:
        importlib.import_module("numpy.random")
    _rehearse()
    gc.freeze()  # Or a collection would copy every page.
    while channel.recv(1):
        pipe = os.pipe()
        # The process in between ends at once, which makes the new one the engine's own child.
        if (between := os.fork()) == 0:
            if (process := os.fork()) == 0:
                _ending(_take_request, module, channel, pipe)
            channel.send(struct.pack("i", process))
            os._exit(0)
        if os.waitpid(between, 0)[1] != 0:
            return
        os.close(pipe[1])
        channel.send(struct.pack("i", 0))
        os.read(pipe[0], 1)  # Until it has its request, the socket is the new process's.
        os.close(pipe[0])


if __name__ == "__main__":
    _ending(_serve, *sys.argv[1:])
