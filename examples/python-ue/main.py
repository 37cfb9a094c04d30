#!/usr/bin/env python3
"""A UE for ecsi-emulator: attaches to a medium, and answers its steps until it is stopped."""

import argparse
import asyncio
import os
import re
import socket
import sys

import websockets

import wire
from ue import Ue

PROTOCOL_VERSION = 1
RETRY_SECONDS = 1
HEADERS = "additional_headers" if int(websockets.__version__.split(".")[0]) >= 14 else "extra_headers"


async def receive(air):
    envelope = wire.Envelope.FromString(await air.recv())
    if envelope.HasField("reject"):
        if envelope.reject.retry:
            raise ConnectionError(envelope.reject.reason)
        sys.exit(f"error: the medium says: {envelope.reject.reason}")
    return envelope


async def serve(air, wanted_id):
    hello = wire.Hello(
        protocol_version=PROTOCOL_VERSION, role=wire.ROLE_UE, id=wanted_id, pid=os.getpid(), host=socket.gethostname()
    )
    await air.send(wire.Envelope(hello=hello).SerializeToString())
    own_id = (await receive(air)).welcome.id
    print(f"Attached as ue{own_id}", file=sys.stderr)

    ue, step = None, []
    while True:
        envelope = await receive(air)
        if envelope.HasField("run_start"):
            ue, step = Ue(own_id, envelope.run_start.settings), []
        elif envelope.HasField("run_end"):
            ue, step = None, []
        else:
            step.append(envelope)
        if not envelope.end_of_step:
            continue

        answers = ue.step(step) if ue else []
        step = []
        for sequence, answer in enumerate(answers):
            answer.run, answer.sequence = envelope.run, sequence
        for answer in [*answers, wire.Envelope(run=envelope.run, step_done=wire.StepDone(sent=len(answers)))]:
            await air.send(answer.SerializeToString())


async def stay_attached(medium, wanted_id, token):
    url = re.sub("^http", "ws", medium.rstrip("/"))
    options = {HEADERS: {"Authorization": f"Bearer {token}"}, "max_size": None, "compression": None}
    last_reason = None
    while True:
        try:
            async with websockets.connect(f"{url}/air", **options) as air:
                last_reason = None
                await serve(air, wanted_id)
        except websockets.InvalidURI:
            sys.exit(f"error: {medium} is not an address such as ws://HOST:PORT.")
        except (OSError, asyncio.TimeoutError, websockets.WebSocketException) as error:
            if getattr(getattr(error, "response", error), "status_code", None) == 401:
                sys.exit("error: the medium refuses the token. Set ECSI_TOKEN to the one in its dashboard link.")
            if str(error) != last_reason:
                print(f"Not attached, trying again: {error}", file=sys.stderr)
            last_reason = str(error)
        await asyncio.sleep(RETRY_SECONDS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, epilog="The access token is taken from ECSI_TOKEN.")
    parser.add_argument("--medium", required=True, help="ws://HOST:PORT")
    parser.add_argument("--id", type=int, help="the UE's id; without it, the lowest free one")
    flags = parser.parse_args()
    if flags.id is not None and flags.id < 0:
        parser.error("--id starts at 0")
    try:
        asyncio.run(stay_attached(flags.medium, flags.id, os.environ.get("ECSI_TOKEN", "")))
    except KeyboardInterrupt:
        pass
