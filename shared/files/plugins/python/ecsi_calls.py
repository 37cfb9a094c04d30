"""Calls Python plug-ins with what a request holds, and checks the form of what they return. See ../frames.ts."""

from __future__ import annotations

import json
import reprlib
import struct
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

PART = struct.Struct("<II")
FAILURE = 0xFFFFFFFF
STREAM_FIELDS = 3
COMPLEX, BYTE = np.dtype(np.complex128), np.dtype(np.uint8)

# A part's tag, its length in bits, and where its bytes start.
Part = tuple[int, int, int]

modules: dict[str, ModuleType] = {}
helpers: list[str] = []
instances: dict[int, Any] = {}


class Misfit(Exception):
    """A plug-in has not kept to the interface. The message is the rest of a sentence about it."""


def parts_of(request: bytearray) -> list[Part]:
    parts = []
    at = 0
    while at < len(request):
        tag, bit_count = PART.unpack_from(request, at)
        parts.append((tag, bit_count, at + PART.size))
        at += PART.size + (bit_count + 63) // 64 * 8
    return parts


def part(tag: int, data: bytes, bit_count: int | None = None) -> bytes:
    return PART.pack(tag, 8 * len(data) if bit_count is None else bit_count) + data + bytes(-len(data) % 8)


def names_in(module: ModuleType, table: str) -> list[str]:
    entries = getattr(module, table, {})
    if not isinstance(entries, dict) or not all(isinstance(name, str) and callable(entries[name]) for name in entries):
        example = '{"mine": Mine}' if table == "CODINGS" else '{"mine": mine}'
        raise Misfit(f"has {reprlib.repr(entries)} as {table}, which must be a dict such as {example}.")
    return list(entries)


def load(file: str) -> bytes:
    """Runs the file as a module that can import those beside it."""
    path = Path(file)
    module = ModuleType(f"ecsi_plugin_{len(modules)}")
    module.__file__ = file
    # Each plug-in gets its own helpers, even if those of another have the same names.
    while helpers:
        sys.modules.pop(helpers.pop(), None)
    before = set(sys.modules)
    sys.modules[module.__name__] = module
    sys.path.insert(0, str(path.parent))
    exec(compile(path.read_bytes(), file, "exec", dont_inherit=True), module.__dict__)
    modules[file] = module

    def is_beside(name: str) -> bool:
        found = Path(vars(sys.modules[name]).get("__file__") or "")
        top = path.parent / name.partition(".")[0]
        return top in found.parents or found == top.with_suffix(".py")

    imported = [name for name in set(sys.modules) - before if isinstance(sys.modules[name], ModuleType)]
    helpers.extend(sorted(filter(is_beside, imported)))
    named = getattr(module, "FILES", [])
    if not isinstance(named, (list, tuple)):
        raise Misfit(f"has {reprlib.repr(named)} as FILES, which must be a list of paths.")
    files = [sys.modules[name].__file__ for name in helpers] + [str(path.parent / each) for each in named]
    contents = {"precoders": names_in(module, "PRECODERS"), "codings": names_in(module, "CODINGS"), "files": files}
    return part(0, json.dumps(contents).encode())


def as_numbers(result: object, wanted: str) -> NDArray[Any]:
    try:
        array = np.asarray(result)
    except Exception as error:
        raise Misfit(f"returned a {type(result).__name__} that NumPy cannot make an array of: {error}") from None
    if array.dtype.kind not in "buifc":
        raise Misfit(f"returned {reprlib.repr(result)}, but must return {wanted}.")
    return array


def matrix_part(tag: int, result: object, shape: tuple[int, int]) -> bytes:
    matrix = as_numbers(result, "a complex array")
    if matrix.shape != shape:
        raise Misfit(f"returned an array of shape {matrix.shape}, but must return {shape}.")
    return part(tag, matrix.astype(COMPLEX, copy=False).tobytes())


def bits_part(tag: int, result: object) -> bytes:
    bits = as_numbers(result, "an array of 0 and 1")
    if bits.ndim != 1:
        raise Misfit(f"returned an array of shape {bits.shape}, but must return one of 0 and 1 with a single axis.")
    # For bytes, argmax is the quickest test by far.
    if bits.dtype != BYTE or (bits.size and bits[bits.argmax()] > 1):
        others = bits[(bits != 0) & (bits != 1)]
        if others.size:
            raise Misfit(f"returned {others[0]} among its bits, but must return only 0 and 1.")
        bits = bits != 0
    return part(tag, np.packbits(bits).tobytes(), bits.size)


def precode(call: dict[str, Any], request: bytearray, parts: list[Part]) -> bytes:
    (_, _, stack), (_, table_bits, table) = parts
    count = table_bits // (64 * STREAM_FIELDS)
    channels: NDArray[np.complex128] = np.ndarray((count, call["antennas"]), COMPLEX, request, stack)
    streams: NDArray[np.float64] = np.ndarray((count, STREAM_FIELDS), np.float64, request, table)
    own = streams[:, 1] == 1
    shape = (int(own.sum()), call["antennas"])
    precoder = modules[call["file"]].PRECODERS[call["name"]]
    return matrix_part(0, precoder(channels, own, streams[:, 2].copy(), float(call["powerW"]), call["options"]), shape)


def code(call: dict[str, Any], request: bytearray, parts: list[Part], begin: Callable[[], None]) -> bytes:
    shape = (call["rows"], call["format"]["antennas"])
    encodes = call["op"] == "encode"
    everything = np.frombuffer(request, BYTE)
    reply = []
    for tag, bit_count, start in parts:
        begin()
        if tag not in instances:
            instances[tag] = modules[call["file"]].CODINGS[call["name"]](dict(call["format"]), dict(call["options"]))
        if encodes:
            reply.append(bits_part(tag, instances[tag].encode(np.ndarray(shape, COMPLEX, request, start))))
        else:
            bits = np.unpackbits(everything[start : start + (bit_count + 7) // 8], count=bit_count)
            reply.append(matrix_part(tag, instances[tag].decode(bits), shape))
    return b"".join(reply)


def own_traceback(error: BaseException) -> str:
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename == __file__:
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


def answer(request: bytearray, begin: Callable[[], None]) -> bytes:
    """`begin` is told of each call of the plug-in. Arguments are views into `request`, which is theirs to keep."""
    (_, bit_count, start), *parts = parts_of(request)
    call = json.loads(request[start : start + bit_count // 8])
    try:
        if call["op"] == "load":
            return load(call["file"])
        if call["op"] == "precode":
            return precode(call, request, parts)
        if call["op"] != "forget":
            return code(call, request, parts, begin)
        if not parts:
            instances.clear()
        for tag, _, _ in parts:
            instances.pop(tag, None)
        return b""
    except Misfit as misfit:
        text = str(misfit)
    except BaseException as error:
        text = f"{'exited' if isinstance(error, SystemExit) else 'raised an error'}:\n{own_traceback(error)}"
    return part(FAILURE, text.encode(errors="backslashreplace"))
