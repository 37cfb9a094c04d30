#!/usr/bin/env python3
"""A UE for ecsi-emulator: attaches to a medium, and answers its steps until it is stopped."""

import sockets
from ue import Ue

if __name__ == "__main__":
    sockets.main("ue", Ue, __doc__)
