"""The UE's logic: pilots in, reports out. It knows nothing of sockets."""

import numpy as np

import codebook
import feedback
import wire
from sockets import Refusal


def sequences(length, indices):
    """The pilot sequences p_i[t] = exp(-2πj·t·i/length), one a column."""
    return np.exp(-2j * np.pi * np.outer(np.arange(length), indices) / length)


class Ue:
    wake_at_ns = None  # It needs no timer.

    def __init__(self, own_id, settings):
        if settings.feedback_scheme not in ("plain", "differential"):
            raise Refusal(f"this UE does not know the feedback coding {settings.feedback_scheme}.")
        self.id = own_id
        self.settings = settings
        self.serving = settings.serving[own_id]
        self.beam_count = settings.bs_antennas if settings.lossless else settings.beams
        self.channels = {}  # By BS, for the links that it reports: the estimate in the beam domain, N x M.
        self.sums = {}  # By BS, for differential feedback: the sum of the reports so far.
        self.last_csi = None

    def step(self, envelopes):
        """Acts on the messages of one step, and returns the envelopes to send."""
        answers = (self.answer(envelope) for envelope in envelopes)
        return [answer for answer in answers if answer is not None]

    def answer(self, envelope):
        if envelope.HasField("reception"):
            return self.receive(envelope.reception)
        if envelope.HasField("schedule") and envelope.schedule.srs:
            return self.sound(envelope.schedule.round)
        if envelope.HasField("report_request") and self.last_csi is not None:
            return self.to_serving_bs(self.last_csi) if self.last_csi.round >= envelope.report_request.round else None
        if envelope.HasField("resync") and envelope.resync.bs in self.sums:
            self.sums[envelope.resync.bs].resync(envelope.resync.held, envelope.resync.rejected)
        return None

    def to_serving_bs(self, report):
        return wire.Envelope(to=wire.NodeId(role=wire.ROLE_BS, id=self.serving), report=report)

    def receive(self, reception):
        if reception.csi_rs:
            self.estimate([wire.to_array(signal) for signal in reception.csi_rs])
        if self.channels and reception.report == wire.REPORT_KIND_CSI:
            return self.to_serving_bs(self.report_csi(reception.round))
        if self.channels and reception.report == wire.REPORT_KIND_ECSI:
            return self.to_serving_bs(self.report_ecsi(reception.round, wire.to_array(reception.dmrs)))
        return None

    def estimate(self, csi_rs):
        """Least squares on each BS's CSI-RS. Keeps the serving BS and the strongest interferers."""
        s = self.settings
        m, length = s.bs_antennas, s.csi_rs_length
        despread = sequences(length, range(m)) / (length * np.sqrt(s.bs_power_w / m))
        if s.csi_rs_ports:
            despread = despread @ sequences(m, range(m)) / np.sqrt(m)
        estimates = [received @ despread for received in csi_rs]
        others = sorted(set(range(s.bs_count)) - {self.serving}, key=lambda bs: (-np.linalg.norm(estimates[bs]), bs))
        self.channels = {bs: estimates[bs] for bs in sorted([self.serving, *others[: s.interferers]])}
        self.sums = {bs: held for bs, held in self.sums.items() if bs in self.channels}

    def sound(self, round_number):
        s = self.settings
        self.sums = {}
        srs = np.sqrt(s.ue_power_w / s.ue_antennas) * sequences(s.srs_length, range(s.ue_antennas)).conj().T
        return wire.Envelope(sounding=wire.Sounding(round=round_number, srs=wire.to_matrix(srs)))

    def report_csi(self, round_number):
        s = self.settings
        self.sums = {}
        self.last_csi = wire.Report(ue=self.id, round=round_number, kind=wire.REPORT_KIND_CSI)
        for bs, channel in self.channels.items():
            beams, rows = feedback.csi(channel, self.beam_count, s.rank)
            payload, _ = codebook.encode(beams, rows, np.sqrt(s.noise_w / s.bs_power_w), s)
            self.last_csi.links.add(bs=bs, payload=payload)
        return self.last_csi

    def combiners(self, dmrs):
        """c = (Y·Yᴴ)⁻¹·Y·p for each own stream, one a row, and each stream's MSE."""
        s = self.settings
        length = s.dmrs_length
        despread = dmrs @ sequences(length, self.id * s.streams + np.arange(s.streams))
        covariance = dmrs @ dmrs.conj().T
        if s.ideal_pilots:
            covariance += length * s.noise_w * np.eye(s.ue_antennas)
        combiners = np.linalg.solve(covariance, despread)
        return combiners.T, 1 - (combiners.conj() * despread).real.sum(axis=0) / length

    def report_ecsi(self, round_number, dmrs):
        s = self.settings
        combiners, mse = self.combiners(dmrs)
        report = wire.Report(ue=self.id, round=round_number, kind=wire.REPORT_KIND_ECSI)
        for bs, channel in self.channels.items():
            # With plain feedback the sum is made anew every time, and so is empty.
            reported = self.sums.get(bs) or ReportedSum(round_number)
            beams, rows = feedback.ecsi(combiners @ channel.conj() - reported.value(), self.beam_count)
            payload, decoded = codebook.encode(beams, rows, 1 / np.sqrt(s.bs_power_w), s)
            link = report.links.add(bs=bs, payload=payload)
            if s.feedback_scheme == "differential":
                link.base, link.state = reported.base, round_number + 1
                reported.add(decoded, link.state)
                self.sums[bs] = reported
        if s.weighted:
            report.weights = codebook.encode_weights(mse)
        return report


class ReportedSum:
    """Differential feedback on one link: the sums that the BS may hold, by state. State 0 is the empty sum."""

    HISTORY = 128

    def __init__(self, round_number):
        self.sums = {}
        self.base = 0
        self.settled = round_number  # Refusals of reports up to this state have been dealt with.

    def value(self):
        return self.sums.get(self.base, 0)

    def add(self, difference, state):
        self.sums[state] = self.value() + difference
        self.base = state
        if len(self.sums) > self.HISTORY:
            del self.sums[min(self.sums)]

    def resync(self, held, rejected):
        if rejected > self.settled:
            self.base = held if held in self.sums else 0
            self.settled = max(self.sums)
