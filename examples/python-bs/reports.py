"""Reading reports, and what a BS knows from them."""

from dataclasses import dataclass

import numpy as np

import wire


def unpack(payload: bytes, widths: list[int]) -> np.ndarray:
    """The codes of fields that are packed most significant bit first."""
    bits = "".join(format(byte, "08b") for byte in payload)
    return np.array([int(bits[end - width : end] or "0", 2) for width, end in zip(widths, np.cumsum(widths))])


def decode(payload: bytes, kind: int, s: wire.RunSettings) -> np.ndarray:
    """The rows of one link's report, over all M beams."""
    is_csi = kind == wire.REPORT_KIND_CSI
    if s.lossless or (is_csi and s.srs):
        return np.frombuffer(payload, ">c16").reshape(-1, s.bs_antennas).astype(complex)
    count, unit = (s.rank, np.sqrt(s.noise_w / s.bs_power_w)) if is_csi else (s.streams, 1 / np.sqrt(s.bs_power_w))
    row_widths = [s.norm_bits, *[s.amplitude_bits, s.phase_bits] * s.beams]
    codes = unpack(payload, [(s.bs_antennas - 1).bit_length()] * s.beams + row_widths * count)
    beams, fields = codes[: s.beams], codes[s.beams :].reshape(count, -1)
    norms, amplitudes, phases = fields[:, :1], fields[:, 1::2], fields[:, 2::2]

    peaks = np.where(norms > 0, unit * 10 ** ((norms * 160 / 2**s.norm_bits - 64) / 20), 0)
    levels = np.where(amplitudes < 2**s.amplitude_bits - 1, 2.0 ** (-amplitudes / 2), 0)
    rows = np.zeros((count, s.bs_antennas), complex)
    rows[:, beams] = peaks * levels * np.exp(2j * np.pi * phases / 2**s.phase_bits)
    return rows


def weights_of(report: wire.Report, s: wire.RunSettings) -> np.ndarray:
    return 2.0 ** unpack(report.weights, [4] * s.streams) if report.weights else np.ones(s.streams)


def passed_on(report: wire.Report, bs: int = -1) -> wire.Report:
    """A UE's report for the backhaul: with the link of one BS, or by default whole."""
    copy = wire.Report(ue=report.ue, round=report.round, kind=report.kind, weights=report.weights)
    copy.links.extend(link for link in report.links if bs in (link.bs, -1))
    copy.covered_bs.extend(report.covered_bs or [link.bs for link in report.links])
    if not copy.links:
        copy.ClearField("weights")
    return copy


@dataclass
class Known:
    """A UE's effective channels on this BS's link, one f a row, and the round in which they were reported."""

    channels: np.ndarray
    weights: np.ndarray
    round: int
