"""Runs and sweeps of ecsi-emulator, as dicts, records and NumPy arrays. docs/python.md describes it."""

from ._api import run, sweep
from ._command import EcsiError, EcsiWarning, InputError

__all__ = ["EcsiError", "EcsiWarning", "InputError", "run", "sweep"]
