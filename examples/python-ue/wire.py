"""The protobuf classes, compiled from proto/ at start, and matrices to and from NumPy."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

PROTO = Path(os.environ.get("ECSI_PROTO") or Path(__file__).resolve().parents[2] / "proto")

with tempfile.TemporaryDirectory() as folder:
    sources = [str(path.relative_to(PROTO)) for path in PROTO.glob("ecsi/v1/*.proto")]
    if not sources:
        sys.exit(f"error: {PROTO} holds no ecsi/v1/*.proto. Set ECSI_PROTO to the emulator's proto folder.")
    try:
        subprocess.run(["protoc", f"--python_out={folder}", *sources], cwd=PROTO, check=True)
    except FileNotFoundError:
        sys.exit("error: protoc is not on the PATH. Debian has it in protobuf-compiler.")
    sys.path.insert(0, folder)
    from ecsi.v1.air_pb2 import *  # noqa: F403
    from ecsi.v1.backhaul_pb2 import *  # noqa: F403
    from ecsi.v1.common_pb2 import *  # noqa: F403
    from ecsi.v1.control_pb2 import *  # noqa: F403
    from ecsi.v1.envelope_pb2 import *  # noqa: F403

    sys.path.remove(folder)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """A type checker cannot see classes that are compiled at start."""


def to_array(matrix):
    return np.frombuffer(matrix.data, "<c16").reshape(matrix.rows, matrix.cols)


def to_matrix(array):
    return Matrix(rows=array.shape[0], cols=array.shape[1], data=array.astype("<c16").tobytes())  # noqa: F405
