"""Attaching to a medium and answering its steps, for a node of any role."""

import argparse
import asyncio
import os
import re
import socket
import sys
from contextlib import AsyncExitStack
from typing import Callable, Optional, Protocol

import websockets
from websockets import connect  # type: ignore[attr-defined]
from websockets.exceptions import InvalidURI, WebSocketException

import wire

PROTOCOL_VERSION = 1
RETRY_SECONDS = 1
HEADERS = "additional_headers" if int(websockets.__version__.split(".")[0]) >= 14 else "extra_headers"
ROLES = {"ue": (wire.ROLE_UE, ["air"]), "bs": (wire.ROLE_BS, ["air", "backhaul"])}


class Refusal(Exception):
    """The medium refuses the node, or the node the run. Attaching again would not help."""


class Node(Protocol):
    @property
    def wake_at_ns(self) -> Optional[float]: ...

    def step(self, envelopes: list[wire.Envelope]) -> list[wire.Envelope]: ...


class Socket(Protocol):
    async def recv(self) -> bytes: ...

    async def send(self, frame: bytes) -> None: ...


NodeFactory = Callable[[int, wire.RunSettings], Node]


class Session:
    """One attachment, over any number of runs."""

    def __init__(self, role: int, create: NodeFactory) -> None:
        self.role, self.create = role, create
        self.sockets: list[Socket] = []
        self.welcome = wire.Welcome()
        self.node: Optional[Node] = None
        self.run = 0
        self.early: list[list[wire.Envelope]] = []  # Steps that have overtaken their RunStart on the other socket.
        self.answering = asyncio.Lock()

    async def attach(self, link: Socket, wanted_id: Optional[int]) -> None:
        hello = wire.Hello(
            protocol_version=PROTOCOL_VERSION,
            role=self.role,
            id=self.welcome.id if self.sockets else wanted_id,
            session=self.welcome.session,
            pid=os.getpid(),
            host=socket.gethostname(),
        )
        await link.send(wire.Envelope(hello=hello).SerializeToString())
        self.welcome = (await receive(link)).welcome
        self.sockets.append(link)

    async def serve(self) -> None:
        readers = [asyncio.create_task(self.read(link)) for link in self.sockets]
        try:
            await asyncio.gather(*readers)
        finally:
            for reader in readers:
                reader.cancel()

    async def read(self, link: Socket) -> None:
        step: list[wire.Envelope] = []
        while True:
            envelope = await receive(link)
            if envelope.HasField("run_end"):
                self.node, step = None, []
                continue
            step.append(envelope)
            if envelope.end_of_step:
                async with self.answering:
                    await self.take(step)
                step = []

    async def take(self, step: list[wire.Envelope]) -> None:
        steps = [step]
        for envelope in step:
            if envelope.HasField("run_start"):
                self.node, self.run = self.create(self.welcome.id, envelope.run_start.settings), envelope.run
                steps, self.early = [step, *self.early], []
        for each in steps:
            if each[-1].run != self.run:
                self.early.append(each)
            elif self.node:
                await self.answer(self.node, each)

    async def answer(self, node: Node, step: list[wire.Envelope]) -> None:
        answers = node.step(step)
        for sequence, answer in enumerate(answers):
            answer.run, answer.sequence = self.run, sequence
            on_backhaul = self.role == wire.ROLE_BS and answer.to.role in (wire.ROLE_BS, wire.ROLE_CENTRAL_UNIT)
            await self.sockets[on_backhaul].send(answer.SerializeToString())
        done = wire.StepDone(sent=len(answers), wake_at_ns=node.wake_at_ns)
        await self.sockets[0].send(wire.Envelope(run=self.run, step_done=done).SerializeToString())


async def receive(link: Socket) -> wire.Envelope:
    envelope = wire.Envelope.FromString(await link.recv())
    if envelope.HasField("reject"):
        if envelope.reject.retry:
            raise ConnectionError(envelope.reject.reason)
        raise Refusal(f"the medium says: {envelope.reject.reason}")
    return envelope


async def stay_attached(name: str, create: NodeFactory, medium: str, wanted_id: Optional[int], token: str) -> None:
    url = re.sub("^http", "ws", medium.rstrip("/"))
    options = {HEADERS: {"Authorization": f"Bearer {token}"}, "max_size": None, "compression": None}
    role, paths = ROLES[name]
    last_reason = None
    while True:
        try:
            async with AsyncExitStack() as stack:
                session = Session(role, create)
                for path in paths:
                    link = await stack.enter_async_context(connect(f"{url}/{path}", **options))
                    await session.attach(link, wanted_id)
                last_reason = None
                print(f"Attached as {name}{session.welcome.id}", file=sys.stderr)
                await session.serve()
        except InvalidURI:
            sys.exit(f"error: {medium} is not an address such as ws://HOST:PORT.")
        except (OSError, asyncio.TimeoutError, WebSocketException) as error:
            if getattr(getattr(error, "response", error), "status_code", None) == 401:
                sys.exit("error: the medium refuses the token. Set ECSI_TOKEN to the one in its dashboard link.")
            if str(error) != last_reason:
                print(f"Not attached, trying again: {error}", file=sys.stderr)
            last_reason = str(error)
        await asyncio.sleep(RETRY_SECONDS)


def main(name: str, create: NodeFactory, description: Optional[str]) -> None:
    """The command line of a node. `name` is "ue" or "bs"."""
    parser = argparse.ArgumentParser(description=description, epilog="The access token is taken from ECSI_TOKEN.")
    parser.add_argument("--medium", required=True, help="ws://HOST:PORT")
    parser.add_argument("--id", type=int, help=f"the {name.upper()}'s id; without it, the lowest free one")
    flags = parser.parse_args()
    if flags.id is not None and flags.id < 0:
        parser.error("--id starts at 0")
    try:
        asyncio.run(stay_attached(name, create, flags.medium, flags.id, os.environ.get("ECSI_TOKEN", "")))
    except Refusal as refusal:
        sys.exit(f"error: {refusal}")
    except KeyboardInterrupt:
        pass
