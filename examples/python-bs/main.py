#!/usr/bin/env python3
"""A BS for ecsi-emulator: attaches to a medium, and answers its steps until it is stopped."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "python-ue"))

import sockets  # noqa: E402
from bs import Bs  # noqa: E402

if __name__ == "__main__":
    sockets.main("bs", Bs, __doc__)
