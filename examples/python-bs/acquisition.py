"""Distributed Algorithm 1: the first precoders, from CSI reports and the shares that the BSs exchange."""

from typing import Callable, Optional

import numpy as np

import precoder
import wire
from reports import Known, decode, passed_on


def precode(known: dict[int, Known], own_ues: list[int], s: wire.RunSettings) -> dict[int, np.ndarray]:
    """The precoders of each own UE that is known: S × M, in beams."""
    served = [ue for ue in own_ues if ue in known]
    if not served:
        return {}
    ues = sorted(known)
    channels = np.concatenate([known[ue].channels for ue in ues])
    weights = np.concatenate([known[ue].weights for ue in ues])
    precoders = precoder.design(channels, np.repeat(np.isin(ues, served), s.streams), weights, s.bs_power_w)
    return dict(zip(served, np.split(precoders, len(served))))


class Epoch:
    """One run of the algorithm at one BS."""

    def __init__(self, bs: int, s: wire.RunSettings, reports: list[wire.Report], peers: list[int]) -> None:
        self.bs, self.settings, self.peers = bs, s, peers
        self.own_ues = sorted(report.ue for report in reports if s.serving[report.ue] == bs)
        self.reports = {report.ue: passed_on(report, bs) for report in reports}
        self.step = 0
        self.sent = [{peer: self.opening(reports, peer) for peer in peers}]  # By step and peer.
        self.channels: dict[int, np.ndarray] = {}  # H̄ by UE.
        self.shares: dict[int, wire.Share] = {}
        self.known: dict[int, Known] = {}
        self.precoders: dict[int, np.ndarray] = {}

    @property
    def done(self) -> bool:
        return self.step == self.settings.csi_iterations

    @staticmethod
    def opening(reports: list[wire.Report], peer: int) -> wire.Iteration:
        return wire.Iteration(reports=[part for report in reports if (part := passed_on(report, peer)).links])

    def advance(self, received: list[wire.Iteration]) -> None:
        """Takes every peer's message of the present step, and prepares those of the next."""
        if self.step == 0:
            self.start([report for iteration in received for report in iteration.reports])
        else:
            self.refine([*self.shares.values(), *(share for iteration in received for share in iteration.shares)])
        self.step += 1
        if self.done:
            return
        self.shares = {ue: self.share(ue) for ue in self.channels if self.precoders}
        self.sent.append({peer: wire.Iteration(shares=self.shares_for(peer)) for peer in self.peers})

    def shares_for(self, peer: int) -> list[wire.Share]:
        return [share for ue, share in self.shares.items() if peer in self.reports[ue].covered_bs]

    def learn(self, ue: int, combiners: np.ndarray) -> None:
        self.known[ue] = Known(combiners @ self.channels[ue].conj(), np.ones(len(combiners)), self.reports[ue].round)

    def start(self, reports: list[wire.Report]) -> None:
        s = self.settings
        self.reports.update((report.ue, report) for report in reports)
        for ue, report in sorted(self.reports.items()):
            self.channels[ue] = decode(report.links[0].payload, report.kind, s)
        for ue in self.own_ues:
            shape = (s.streams, len(self.channels[ue]))
            draws = np.random.default_rng([int(s.start_key), ue]).normal(size=(*shape, 2)) @ [1, 1j]
            self.learn(ue, np.eye(*shape) if s.identity_start else draws)
        energy = sum(np.linalg.norm(known.channels) ** 2 for known in self.known.values())
        scale = np.sqrt(s.bs_power_w / energy) if energy else 0
        self.precoders = {ue: scale * known.channels for ue, known in self.known.items()}

    def share(self, ue: int) -> wire.Share:
        channel = self.channels[ue]
        seen = channel @ np.concatenate(list(self.precoders.values())).T
        signal = wire.to_matrix(self.precoders[ue] @ channel.T) if ue in self.precoders else None
        return wire.Share(ue=ue, covariance=wire.to_matrix(seen @ seen.conj().T), signal=signal)

    def refine(self, shares: list[wire.Share]) -> None:
        s = self.settings
        for ue, channel in self.channels.items():
            parts = [share for share in shares if share.ue == ue]
            covariance = sum(wire.to_array(share.covariance) for share in parts) + s.noise_w * np.eye(len(channel))
            for share in parts:
                if share.HasField("signal"):
                    self.learn(ue, np.linalg.solve(covariance, wire.to_array(share.signal).T).T)
        self.precoders = precode(self.known, self.own_ues, s)


class Exchange:
    """Carries the epochs of one Presence generation over the backhaul."""

    def __init__(self, bs: int, s: wire.RunSettings, generation: int, peers: list[int], send: Callable[..., None]):
        self.bs, self.settings, self.generation, self.peers, self.send = bs, s, generation, peers, send
        self.number = 0
        self.epoch: Optional[Epoch] = None
        self.inbox: dict[tuple[int, int, int], wire.Iteration] = {}  # By epoch, step and peer.
        self.previous: list[dict[int, wire.Iteration]] = []  # What it sent in the epoch before, by step and peer.
        self.highest_seen = 0

    @property
    def running(self) -> bool:
        """An epoch that the peers have left two behind cannot be finished."""
        return self.epoch is not None and not self.epoch.done and self.highest_seen <= self.number + 1

    def missing(self) -> list[int]:
        """The peers that the present step waits for."""
        if self.epoch is None or self.epoch.done:
            return []
        return [peer for peer in self.peers if (self.number, self.epoch.step, peer) not in self.inbox]

    def name(self, step: int) -> wire.IterationId:
        return wire.IterationId(generation=self.generation, epoch=self.number, step=step)

    def begin(self, reports: list[wire.Report]) -> None:
        before, self.number = self.number, max(self.number + 1, self.highest_seen)
        self.previous = self.epoch.sent if self.epoch and self.number == before + 1 else []
        self.inbox = {key: iteration for key, iteration in self.inbox.items() if key[0] >= self.number}
        self.epoch = Epoch(self.bs, self.settings, reports, self.peers)
        self.send_step(self.epoch)

    def send_step(self, epoch: Epoch) -> None:
        for peer, iteration in epoch.sent[epoch.step].items():
            iteration.id.CopyFrom(self.name(epoch.step))
            self.send(wire.ROLE_BS, peer, iteration=iteration)

    def advance(self) -> bool:
        """Takes as many steps as the peers' messages allow, and says whether there was one."""
        epoch, moved = self.epoch, False
        while epoch and not epoch.done and not self.missing():
            epoch.advance([self.inbox.pop((self.number, epoch.step, peer)) for peer in self.peers])
            moved = True
            if not epoch.done:
                self.send_step(epoch)
        return moved

    def receive(self, peer: int, iteration: wire.Iteration) -> None:
        if iteration.id.generation == self.generation:
            self.highest_seen = max(self.highest_seen, iteration.id.epoch)
            self.inbox[iteration.id.epoch, iteration.id.step, peer] = iteration

    def ask_again(self) -> None:
        if self.epoch is None:
            return
        for peer in self.missing():
            self.send(wire.ROLE_BS, peer, iteration_query=wire.IterationQuery(id=self.name(self.epoch.step)))

    def answer(self, peer: int, asked: wire.IterationId) -> None:
        if asked.generation != self.generation or peer not in self.peers:
            return
        self.highest_seen = max(self.highest_seen, asked.epoch)
        if asked.epoch == self.number - 1 and asked.step < len(self.previous):
            self.send(wire.ROLE_BS, peer, iteration=self.previous[asked.step][peer])
        elif asked.epoch < self.number:
            self.send(wire.ROLE_BS, peer, iteration=wire.Iteration(id=asked))
        elif self.epoch and asked.epoch == self.number and asked.step < len(self.epoch.sent):
            self.send(wire.ROLE_BS, peer, iteration=self.epoch.sent[asked.step][peer])
        else:
            self.send(wire.ROLE_BS, peer, iteration_pending=wire.IterationPending(id=asked))
