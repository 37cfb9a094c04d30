"""Run tr38901.py in the calibration configurations of TR 38.901 section 7.8 and in the urban one.

It writes the exact values and the percentiles that the tests expect, in about five minutes:

    python3 reference/calibrate_tr38901.py > test/fixtures/vectors/tr38901.expected.json
"""
from __future__ import annotations

import argparse
import json
import re
from dataclasses import asdict, replace
from itertools import product
from typing import Any, Callable

import numpy as np
from numpy import ndarray

import tr38901 as tr
from wideband import URBAN_CHANNEL

Samples = dict[str, ndarray]
PERCENTILES = [5, *range(10, 100, 10), 95]
COLUMN = tr.Array(slants=(0.0,), sub_v=10, tilt=102.0)  # table 7.8-1
PANELS = tr.Array(sub_h=4, sub_v=4, tilt=102.0)         # table 7.8-2, configuration 1: only port 0 is measured
SQUARE = tr.Array(n1=2, n2=2, slants=(0.0,))            # table 7.8-2, configuration 2
CALIBRATION = tr.Config(fc_ghz=6.0, sites=19, ues_per_sector=5, bs=SQUARE,
                        ue=tr.Array(slants=(0.0, 90.0), downtilt=90.0, directional=False))
PRB_HZ = (np.arange(10)[:, None] - 4.5) * 1.8e6 + (np.arange(12) - 5.5) * 15e3  # [PRB, subcarrier]


def geometry(name: str, coupling_db: ndarray) -> Samples:
    """Each UE's strongest sector, and that sector over the sum of the others."""
    power = np.sort(10 ** (coupling_db / 10), axis=0)
    return {f"{name}.couplingGainDb": coupling_db.max(0), f"{name}.sirDb": 10 * np.log10(power[-1] / power[:-1].sum(0))}


def delay_spread(power: ndarray, delay: ndarray) -> ndarray:
    return np.sqrt((power * (delay - (power * delay).sum(1, keepdims=True)) ** 2).sum(1))


def angle_spread(power: ndarray, degrees: ndarray) -> ndarray:
    """The smallest RMS spread over all the places at which the circle can be cut (TR 25.996, annex A)."""
    order = degrees.argsort(1)
    p, a = np.take_along_axis(power, order, 1), np.take_along_axis(degrees, order, 1).astype(float)
    mean = (p * a).sum(1, keepdims=True) + 360 * p.cumsum(1)
    square = (p * a ** 2).sum(1, keepdims=True) + (p * 720 * (a + 180)).cumsum(1)
    return np.sqrt((square - mean ** 2).min(1))


def spreads(d: tr.Drop, serving: ndarray) -> Samples:
    at = (serving // 3, np.arange(len(serving)))
    power = d.rays.power[at].astype(float)
    power /= power.sum(1, keepdims=True)
    angles = {"asd": d.rays.aod, "zsd": d.rays.zod, "asa": d.rays.aoa, "zsa": d.rays.zoa}
    return {"config1.delaySpreadNs": 1e9 * delay_spread(power, d.rays.delay[at]),
            **{f"config1.{name}Deg": angle_spread(power, value[at]) for name, value in angles.items()}}


def singular_values(d: tr.Drop) -> Samples:
    """Eigenvalues of each PRB's mean H Hᴴ on the serving link, with antenna gains and without gain_db."""
    h = np.concatenate([tr.channel(d, 0, PRB_HZ.ravel(), [b], np.flatnonzero(d.serving == b), large_scale=False)[0]
                        for b in np.unique(d.serving)]).astype(complex)
    covariance = (h @ h.conj().swapaxes(-1, -2)).reshape(-1, PRB_HZ.shape[1], 2, 2).mean(1)
    second, first = 10 * np.log10(np.linalg.eigvalsh(covariance)).T
    return {"config2.firstSingularDb": first, "config2.secondSingularDb": second, "config2.singularRatioDb": first - second}


def calibration_metrics(d: tr.Drop) -> Samples:
    direct = np.stack([tr.port_field(COLUMN, b, d.rays.aod[..., -1], d.rays.zod[..., -1])[0] for b in tr.BORESIGHTS], 1)
    large_scale = 10 * np.log10((direct ** 2).sum((-2, -1))) + d.gain_db[:, None]
    panels = tr.coupling_db(d, PANELS)
    return {**geometry("largeScale", large_scale.reshape(panels.shape)), **geometry("config1", panels),
            **spreads(d, panels.argmax(0)), **geometry("config2", d.coupling_db), **singular_values(d)}


def urban_metrics(d: tr.Drop) -> Samples:
    return geometry("serving", d.coupling_db)


def run(config: tr.Config, metrics: Callable[[tr.Drop], Samples], drops: int, seed: int) -> dict[str, Any]:
    """Percentiles of the pooled UEs, with standard errors from resampling whole drops."""
    rows = [metrics(tr.drop(config, np.random.default_rng([seed, number]))) for number in range(drops)]
    picks = np.random.default_rng(seed).integers(drops, size=(400, drops))
    result = {}
    for name in rows[0]:
        samples = np.array([row[name] for row in rows])
        error = np.std([np.percentile(samples[pick], PERCENTILES) for pick in picks], 0, ddof=1)
        result[name] = {"value": np.percentile(samples, PERCENTILES).round(3), "standardError": error.round(3)}
    settings = {key: value for key, value in asdict(config).items() if key != "tables"}
    return {"config": settings, "drops": drops, "ues": drops * 3 * config.sites * config.ues_per_sector, "metrics": result}


def pairs(values: ndarray) -> ndarray:
    return np.stack([values.real, values.imag], -1)


def port_response(a: tr.Array, bearing: float, az: float, zen: float) -> dict[str, Any]:
    field, y, z = tr.port_field(a, bearing, np.array(az, float), np.array(zen, float))
    column, row = np.divmod(np.arange(a.n1 * a.n2), a.n2)
    phase = np.exp(2j * np.pi * (y * column * a.dh * a.sub_h + z * row * a.dv * a.sub_v))
    assert np.allclose(phase, tr._steering(a, y, z), atol=1e-6)  # the model's own phases are single precision
    theta, phi = (pairs(np.outer(part, phase).ravel()) for part in field.T)
    return {"array": asdict(a), "bearingDeg": bearing, "azimuthDeg": az, "zenithDeg": zen, "theta": theta, "phi": phi}


def wraparound(sites: int, isd: float, ues: list[complex]) -> dict[str, Any]:
    site_xy, shifts = tr.layout(sites, isd)
    images = np.array(ues)[:, None, None] - site_xy[:, None] - shifts
    offset = np.take_along_axis(images, np.abs(images).argmin(2)[..., None], 2)[..., 0]
    return {"sites": sites, "isdM": isd, "siteXy": pairs(site_xy), "shiftXy": pairs(shifts),
            "ues": [{"xy": [u.real, u.imag], "distanceM": np.abs(o), "azimuthDeg": np.angle(o, deg=True)} for u, o in zip(ues, offset)]}


def coefficients() -> dict[str, Any]:
    """H from three given rays, the last one direct. It fixes the signs of Doppler and delay, which no percentile shows."""
    config = tr.Config(sites=1, bs=tr.Array(n1=2, n2=2, sub_v=4, dv=0.8, tilt=102.0), ue=URBAN_CHANNEL.ue)
    rays = {"power": [0.3, 0.2, 0.5], "delay": [40e-9, 310e-9, 0], "aod": [128, -175, 160], "zod": [97, 104, 100],
            "aoa": [-75, 140, -20], "zoa": [85, 112, 80]}
    coupling = np.array([[[1j, 0.4], [0.24 - 0.32j, -0.6 + 0.8j]], [[0.8 + 0.6j, -0.25j], [-0.25, -1j]],
                         [[0.28 - 0.96j, 0], [0, -0.28 + 0.96j]]])
    bearing, velocity, gain_db, t, offsets = 70.0, 3 - 4j, -20.0, 0.004, [-2.5e6, 1e6]
    link = tr.Rays(*(np.array([[v]], float) for v in rays.values()), coupling[None, None])
    unused = np.zeros(1)
    d = tr.Drop(config, unused, unused, unused, np.array([bearing]), np.array([velocity]), unused, unused, unused,
                np.array([[gain_db]]), {}, link)
    return {"fcGHz": config.fc_ghz, "bs": asdict(config.bs), "bsBearingDeg": tr.BORESIGHTS[1], "ue": asdict(config.ue),
            "ueBearingDeg": bearing, "ueVelocity": [velocity.real, velocity.imag], "gainDb": gain_db,
            "rays": {**rays, "coupling": pairs(coupling)}, "timeS": t, "offsetsHz": offsets,
            "couplingGainDb": tr.coupling_db(d, config.bs)[1, 0],
            "h": pairs(tr.channel(d, t, offsets, [1])[0, 0]).astype(float).round(8)}


def exact() -> dict[str, Any]:
    sc, element = tr.TABLES["scenarios"], tr.Array(slants=(0.0,))
    links = [(3.5, 35, 1.5, 1), (3.5, 150, 1.5, 1), (3.5, 700, 1.5, 1), (6, 40, 22.5, 1), (6, 300, 10.5, 1), (28, 120, 4.5, 1)]
    paths = [(s, *link) for s in sc for link in links] + [("UMa", 3.5, 400, 19.5, 18), ("UMa", 2, 900, 16.5, 15)]
    tilted = tr.Array(n1=2, n2=2, sub_h=2, sub_v=3, dv=0.7, tilt=96.0, downtilt=10.0)
    return {
        "losProbability": [{"scenario": s, "outdoorDistanceM": d, "ueHeightM": h, "value": tr.los_probability(sc[s], d, h)}
                           for s, d, h in product(sc, (10, 18, 50, 150, 500), (1.5, 22.5))],
        "pathLoss": [{"scenario": s, "fcGHz": fc, "distance2dM": d, "ueHeightM": h, "environmentHeightM": e,
                      "losDb": tr.path_loss(sc[s], fc, d, h, True, e), "nlosDb": tr.path_loss(sc[s], fc, d, h, False, e)}
                     for s, fc, d, h, e in paths],
        "wallLoss": [{"fcGHz": fc, **{f"{k}Db": tr.wall_loss(tr.TABLES["o2i"], k, fc) for k in ("low", "high")}} for fc in (3.5, 6, 28)],
        "zenithTables": [{"scenario": s, "fcGHz": fc, "distance2dM": d, "ueHeightM": h, "los": los,
                          **dict(zip(("lgZsdMean", "lgZsdStd", "zodOffsetDeg"), tr._zenith_tables(
                              sc[s], np.log10(sc[s]["frequency"]["addGHz"] + max(fc, sc[s]["frequency"]["floorGHz"])), d, h, los)))}
                         for s, (fc, d, h), los in product(sc, ((3.5, 20, 1.5), (3.5, 150, 16.5), (28, 800, 4.5)), (True, False))],
        "elementGain": [{"azimuthDeg": az, "zenithDeg": zen,
                         "gainDb": 20 * np.log10(tr.port_field(element, 0, np.array(az, float), np.array(zen, float))[0][0, 0])}
                        for az, zen in ((0, 90), (32.5, 90), (0, 122.5), (-60, 102), (90, 135), (100, 150), (180, 90))],
        "portResponse": [port_response(*case) for case in (
            (URBAN_CHANNEL.bs, 30, 30, 102), (URBAN_CHANNEL.bs, 150, -170, 95), (URBAN_CHANNEL.bs, 270, -115, 125),
            (URBAN_CHANNEL.ue, 200, 75, 80), (COLUMN, 30, 10, 97), (PANELS, 150, 165, 108), (SQUARE, 270, -60, 100),
            (CALIBRATION.ue, 40, 110, 70), (tilted, 30, 55, 110))],
        "coefficients": coefficients(),
        "wraparound": [wraparound(7, 200, [40 + 25j, 255 + 140j, -90 - 260j]), wraparound(19, 500, [60 - 45j, 1010 + 430j, -380 - 930j])],
    }


def dumps(value: Any) -> str:
    """Indented JSON with each list of numbers and each innermost object on one line."""
    text = json.dumps(value, indent=1, default=lambda array: array.tolist())
    return re.sub(r'\[[^{}"]*\]|\{[^{}\[\]]*\}', lambda m: json.dumps(json.loads(m[0])), text) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Exact values and percentiles of the TR 38.901 model, as JSON.")
    parser.add_argument("--drops", type=int, default=40, help="for each of UMi and UMa")
    parser.add_argument("--urban-drops", type=int, default=200)
    args = parser.parse_args()
    runs = {name: run(replace(CALIBRATION, scenario=name), calibration_metrics, args.drops, seed)
            for seed, name in enumerate(("UMi", "UMa"))}
    runs["urban"] = run(URBAN_CHANNEL, urban_metrics, args.urban_drops, 2)
    about = "Made by reference/calibrate_tr38901.py. Complex numbers and points are [re, im]."
    arrays = {"largeScale": asdict(COLUMN), "config1": asdict(PANELS), "config2": asdict(SQUARE)}
    print(dumps({"about": about, "exact": exact(), "percentiles": PERCENTILES, "calibrationArrays": arrays, "runs": runs}), end="")
