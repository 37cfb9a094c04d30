"""The bits of a report on one link."""

import numpy as np


def pack(fields):
    """Joins (code, width) pairs, most significant bit first, and pads the last byte with zeros."""
    bits = "".join(format(int(code), f"0{width}b") for code, width in fields if width > 0)
    return np.packbits([bit == "1" for bit in bits]).tobytes()


def encode(beams, rows, unit, settings):
    """Quantizes rows of coefficients on the ascending `beams`.

    Returns the payload, and what the BS will make of it: the rows over all M beams.
    """
    decoded = np.zeros((len(rows), settings.bs_antennas), complex)
    if settings.lossless:
        decoded[:, beams] = rows
        return decoded.astype(">c16").tobytes(), decoded

    step_db = 160 / 2**settings.norm_bits
    levels = 2.0 ** (-np.arange(2**settings.amplitude_bits) / 2)
    levels[-1] = 0
    turns = 2**settings.phase_bits

    fields = [(beam, (settings.bs_antennas - 1).bit_length()) for beam in beams]
    for row, out in zip(rows, decoded):
        peak = np.abs(row).max()
        steps = np.rint((20 * np.log10(peak / unit) + 64) / step_db) if peak else 0
        norm = np.clip(steps, 0, 2**settings.norm_bits - 1)
        relative = np.abs(row) / peak if norm else np.zeros(len(row))
        amplitudes = np.abs(relative[:, None] - levels).argmin(axis=1)
        phases = np.where(levels[amplitudes] > 0, np.rint(np.angle(row) * turns / (2 * np.pi)) % turns, 0)

        fields.append((norm, settings.norm_bits))
        for amplitude, phase in zip(amplitudes, phases):
            fields += [(amplitude, settings.amplitude_bits), (phase, settings.phase_bits)]
        decoded_peak = unit * 10 ** ((norm * step_db - 64) / 20)
        out[beams] = decoded_peak * levels[amplitudes] * np.exp(2j * np.pi * phases / turns)
    return pack(fields), decoded


def encode_weights(mse):
    """Four bits a stream: round(-log2 MSE), from 0 to 15."""
    return pack((code, 4) for code in np.rint(-np.log2(np.clip(mse, 2.0**-15, 1))))
