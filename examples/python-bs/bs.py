"""The BS's logic: reports in, pilots and precoders out. It knows nothing of sockets."""

from typing import Optional

import numpy as np

import wire
from acquisition import Exchange, precode
from reports import Known, decode, passed_on, weights_of
from sockets import Refusal
from ue import sequences

MAX_TRIES = 24
WITHDRAWALS = 4


class Bs:
    def __init__(self, own_id: int, s: wire.RunSettings) -> None:
        if s.feedback_scheme not in ("plain", "differential"):
            raise Refusal(f"this BS does not know the feedback coding {s.feedback_scheme}.")
        self.id, self.settings = own_id, s
        self.beams = sequences(s.bs_antennas, range(s.bs_antennas)) / np.sqrt(s.bs_antennas)
        self.now_ns = 0.0
        self.outbox: list[wire.Envelope] = []
        self.forwards: dict[tuple[int, int], list[wire.Report]] = {}  # Of this step, by recipient.
        self.backhaul_retry_ns = s.round_ns
        self.uplink_due_ns: Optional[float] = None
        self.backhaul_due_ns: Optional[float] = None
        self.tries = 0

        self.csi: dict[int, wire.Report] = {}  # The newest of each own UE, also while it is absent.
        self.csi_round: Optional[int] = None  # The round whose CSI reports are being collected.
        self.has_new_csi = False  # Algorithm 1 has yet to run on `csi`.
        self.known: dict[int, Known] = {}
        self.sums: dict[int, tuple[int, np.ndarray]] = {}  # Differential feedback: each UE's state and sum.
        self.withdrawals: dict[tuple[int, int], int] = {}  # How many are still owed, by UE and BS.
        self.precoding = wire.Precoding()  # In beams.
        self.result: dict[int, Known] = {}  # The effective channels with which Algorithm 1 ended.
        self.ready = False
        self.unsent = False  # `precoding` is a result of Algorithm 1 that has not been on the air.
        self.measured_from = 0  # The first round in which the UEs have measured the last such result.
        self.set_presence(wire.Presence())

    @property
    def wake_at_ns(self) -> Optional[float]:
        return min((due for due in (self.uplink_due_ns, self.backhaul_due_ns) if due is not None), default=None)

    def send(self, role: int, node: int, **body: object) -> None:
        self.outbox.append(wire.Envelope(to=wire.NodeId(role=role, id=node), **body))

    def step(self, envelopes: list[wire.Envelope]) -> list[wire.Envelope]:
        """Acts on the messages of one step, and returns the envelopes to send."""
        self.now_ns = max(self.now_ns, envelopes[-1].time_ns)
        self.outbox, self.forwards = [], {}
        for envelope in envelopes:
            self.receive(envelope, getattr(envelope, "from").id)
        for (role, node), reports in sorted(self.forwards.items()):
            self.send(role, node, forward=wire.Forward(reports=reports))
        self.collect_csi()
        self.iterate()
        self.repeat_overdue()
        return self.outbox

    def receive(self, envelope: wire.Envelope, sender: int) -> None:
        body = envelope.WhichOneof("body")
        if body == "schedule":
            self.transmit(envelope.schedule)
        elif body == "report":
            self.take_report(envelope.report)
        elif body == "sounding_reception":
            self.measure(envelope.sounding_reception)
        elif body == "forward":
            for report in envelope.forward.reports:
                self.learn(report)
        elif body == "precoder_update":
            self.take_update(envelope.precoder_update)
        elif body == "iteration":
            self.exchange.receive(sender, envelope.iteration)
        elif body == "iteration_query":
            self.exchange.answer(sender, envelope.iteration_query.id)
        elif body == "resync":
            self.send(wire.ROLE_UE, envelope.resync.ue, resync=envelope.resync)
        elif body == "presence":
            self.has_new_csi |= self.backhaul_due_ns is not None or (self.ready and not self.settings.ecsi)
            self.set_presence(envelope.presence)

    def set_presence(self, presence: wire.Presence) -> None:
        s = self.settings
        absent = {(node.role, node.id) for node in presence.absent}
        cells = [bs for bs in range(s.bs_count) if (wire.ROLE_BS, bs) not in absent]
        ues = [ue for ue, bs in enumerate(s.serving) if bs in cells and (wire.ROLE_UE, ue) not in absent]
        self.served_ues = ues
        self.own_ues = [ue for ue in ues if s.serving[ue] == self.id]
        self.known = {ue: known for ue, known in self.known.items() if ue in ues}
        self.sums = {ue: held for ue, held in self.sums.items() if ue in ues}
        self.generation, self.csi_set = presence.generation, 0
        peers = [bs for bs in cells if bs != self.id and s.interferers > 0]
        self.exchange = Exchange(self.id, s, self.generation, peers, self.send)

    # The downlink

    def transmit(self, schedule: wire.Schedule) -> None:
        s = self.settings
        self.backhaul_retry_ns = schedule.backhaul_retry_ns
        sent = wire.Transmission(round=schedule.round)
        if schedule.csi_rs:
            pilots = sequences(s.csi_rs_length, range(s.bs_antennas)).conj().T * np.sqrt(s.bs_power_w / s.bs_antennas)
            sent.csi_rs.CopyFrom(wire.to_matrix(pilots if s.csi_rs_ports else self.beams @ pilots))
        if schedule.round >= 0:
            if self.unsent:
                self.unsent, self.measured_from = False, schedule.round
                self.known = {ue: known for ue, known in self.result.items() if ue in self.served_ues}
            elif s.ecsi and not s.centralized:
                self.precoding = self.precoding_of(precode(self.known, self.own_ues, s), self.known)
            if self.precoding.streams:
                precoders = wire.to_array(self.precoding.precoders) @ self.beams.T
                sent.precoding.CopyFrom(self.precoding)
                sent.precoding.precoders.CopyFrom(wire.to_matrix(precoders))
                dmrs = precoders.T @ sequences(s.dmrs_length, self.precoding.streams).conj().T
                sent.dmrs.CopyFrom(wire.to_matrix(dmrs))
        self.outbox.append(wire.Envelope(transmission=sent))
        if schedule.report == wire.REPORT_KIND_CSI and self.csi_round is None:
            self.csi_round, self.tries = schedule.round, 0
            self.uplink_due_ns = self.now_ns + s.uplink_retry_ns

    def precoding_of(self, precoders: dict[int, np.ndarray], known: dict[int, Known]) -> wire.Precoding:
        if not precoders:
            return wire.Precoding()
        s = self.settings
        others = [known[ue].round for ue in known if ue not in precoders]
        return wire.Precoding(
            streams=[ue * s.streams + stream for ue in precoders for stream in range(s.streams)],
            precoders=wire.to_matrix(np.concatenate(list(precoders.values()))),
            own_cell_round=min(known[ue].round for ue in precoders),
            other_cell_round=min(others, default=None),
        )

    # Effective channels

    def take_report(self, report: wire.Report) -> None:
        s = self.settings
        if report.kind == wire.REPORT_KIND_CSI:
            self.csi[report.ue] = report
        elif s.centralized:
            if self.backhaul_due_ns is None and not self.is_outdated(report):
                self.forwards.setdefault((wire.ROLE_CENTRAL_UNIT, 0), []).append(passed_on(report))
            return
        else:
            self.learn(report)
        for peer in self.exchange.peers:
            part = passed_on(report, peer)
            if part.links:
                self.withdrawals[report.ue, peer] = WITHDRAWALS
            if report.kind == wire.REPORT_KIND_ECSI and self.withdrawals.get((report.ue, peer)):
                self.withdrawals[report.ue, peer] -= not part.links
                self.forwards.setdefault((wire.ROLE_BS, peer), []).append(part)

    def is_outdated(self, report: wire.Report) -> bool:
        """Whether an own UE measured precoders from before the last result of Algorithm 1."""
        return report.ue in self.own_ues and (self.unsent or report.round < self.measured_from)

    def learn(self, report: wire.Report) -> None:
        s, ue = self.settings, report.ue
        link = next((link for link in report.links if link.bs == self.id), None)
        if link is None:
            self.known.pop(ue, None)
            self.sums.pop(ue, None)
            return
        channels = decode(link.payload, report.kind, s)
        if link.base:
            held, earlier = self.sums.get(ue, (0, None))
            if held != link.base:
                recipient = (wire.ROLE_UE, ue) if s.serving[ue] == self.id else (wire.ROLE_BS, s.serving[ue])
                self.send(*recipient, resync=wire.Resync(ue=ue, bs=self.id, held=held, rejected=link.state))
                return
            channels += earlier
        self.sums[ue] = (link.state, channels)
        if not self.is_outdated(report):
            self.known[ue] = Known(channels, weights_of(report, s), report.round)

    # Algorithm 1

    def measure(self, reception: wire.SoundingReception) -> None:
        s = self.settings
        gain = s.srs_length * np.sqrt(s.ue_power_w / s.ue_antennas)
        despread = sequences(s.srs_length, range(s.ue_antennas)) / gain
        covered = range(s.bs_count) if s.interferers else [self.id]
        for ue in self.served_ues if s.interferers else self.own_ues:
            estimate = (wire.to_array(reception.srs[ue]) @ despread).T @ self.beams
            self.csi[ue] = wire.Report(ue=ue, round=reception.round, kind=wire.REPORT_KIND_CSI, covered_bs=covered)
            self.csi[ue].links.add(bs=self.id, payload=estimate.astype(">c16").tobytes())
        self.has_new_csi = True

    def unreported(self) -> list[int]:
        return [ue for ue in self.own_ues if ue not in self.csi or self.csi[ue].round < self.csi_round]

    def present_csi(self) -> list[wire.Report]:
        return [report for ue, report in sorted(self.csi.items()) if ue in self.served_ues]

    def collect_csi(self) -> None:
        if self.csi_round is not None and (not self.unreported() or self.tries > MAX_TRIES):
            self.csi_round = self.uplink_due_ns = None
            self.has_new_csi = True

    def acquire(self) -> None:
        self.has_new_csi = False
        if self.settings.centralized:
            self.csi_set += 1
            self.forward_csi()
        else:
            self.exchange.begin(self.present_csi())
        self.backhaul_due_ns = self.now_ns + self.backhaul_retry_ns

    def forward_csi(self) -> None:
        reports = [passed_on(report) for report in self.present_csi()]
        forward = wire.Forward(reports=reports, csi_set=self.csi_set, generation=self.generation)
        self.send(wire.ROLE_CENTRAL_UNIT, 0, forward=forward)

    def iterate(self) -> None:
        exchange = self.exchange
        while True:
            invited = exchange.highest_seen > exchange.number and self.csi_round is None
            if (self.has_new_csi or invited) and not exchange.running:
                self.acquire()
            if not exchange.advance():
                return
            self.backhaul_due_ns = self.now_ns + self.backhaul_retry_ns if exchange.running else None
            if exchange.epoch and exchange.epoch.done:
                self.result = exchange.epoch.known
                self.adopt(self.precoding_of(exchange.epoch.precoders, self.result))

    def take_update(self, update: wire.PrecoderUpdate) -> None:
        self.precoding = update.precoding
        if self.backhaul_due_ns is not None and (update.generation, update.csi_set) == (self.generation, self.csi_set):
            self.backhaul_due_ns = None
            self.adopt(update.precoding)

    def adopt(self, precoding: wire.Precoding) -> None:
        self.precoding, self.unsent = precoding, True
        if not self.ready:
            self.ready = True
            self.outbox.append(wire.Envelope(ready=wire.Ready()))

    def repeat_overdue(self) -> None:
        if self.uplink_due_ns is not None and self.now_ns >= self.uplink_due_ns:
            self.tries += 1
            self.uplink_due_ns = self.now_ns + self.settings.uplink_retry_ns
            for ue in self.unreported():
                self.send(wire.ROLE_UE, ue, report_request=wire.ReportRequest(round=self.csi_round))
        if self.backhaul_due_ns is not None and self.now_ns >= self.backhaul_due_ns:
            self.backhaul_due_ns = self.now_ns + self.backhaul_retry_ns
            if self.settings.centralized:
                self.forward_csi()
            else:
                self.exchange.ask_again()
