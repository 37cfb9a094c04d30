"""3GPP TR 38.901 V16.1 system-level channel (UMi street canyon, UMa), downlink. See docs/channel-models.md.

    d = drop(Config(scenario="UMa", sites=7), np.random.default_rng(1))
    H = channel(d, t=0.0, offsets_hz=np.arange(52) * 360e3)   # [bs, ue, frequency, ueAntenna, bsAntenna]

Sector bs = 3 * site + k looks along BORESIGHTS[k]. Angles are degrees, positions are complex x + jy in metres.
"""
from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Sequence

import numpy as np
from numpy import ndarray
from numpy.polynomial.polynomial import polyval
from numpy.random import Generator

TABLES: dict[str, Any] = json.loads(Path(__file__).with_name("tr38901-parameters.json").read_text())
LIGHT = 3e8
BORESIGHTS = (30.0, 150.0, 270.0)
STATES = ("LOS", "NLOS", "O2I")
MAX_CLUSTERS, RAYS = 20, 20
RAD = float(np.pi / 180)


@dataclass(frozen=True)
class Array:
    """Planar array. Port index = (polarization * n1 + column) * n2 + row, as in TS 38.214."""
    n1: int = 1                                # port columns, along local +y
    n2: int = 1                                # port rows, along local +z
    slants: tuple[float, ...] = (45.0, -45.0)  # one per polarization
    sub_h: int = 1                             # element columns behind one port
    sub_v: int = 1                             # element rows behind one port
    dh: float = 0.5                            # element spacing in wavelengths
    dv: float = 0.5
    tilt: float = 90.0                         # zenith each port is steered to; no effect when sub_v = 1
    downtilt: float = 0.0                      # mechanical, positive is down
    directional: bool = True                   # 8 dBi sector element, else isotropic

    @property
    def ports(self) -> int:
        return len(self.slants) * self.n1 * self.n2


@dataclass(frozen=True)
class Config:
    scenario: Literal["UMi", "UMa"] = "UMa"
    fc_ghz: float = 3.5
    sites: int = 7                             # 1, 7 or 19
    ues_per_sector: int = 10                   # dropped in each sector's area; attachment may differ
    bs: Array = Array(n1=8, n2=2, sub_v=4, dv=0.8, tilt=102.0)
    ue: Array = Array(slants=(0.0, 90.0), directional=False)
    isd_m: float | None = None                 # None: the scenario's own
    wraparound: bool = True                    # no effect with one site
    indoor_share: float = 0.8
    high_loss_share: float = 0.5               # of the indoor UEs
    legacy_o2i: bool = False                   # the 20 dB wall the TR recommends below 6 GHz
    speed_kmh: float = 3.0
    tables: dict[str, Any] = field(default_factory=lambda: TABLES, repr=False, compare=False)


@dataclass
class Rays:
    """Arrays [site, ue, 401]: 20 clusters of 20 rays, then the direct ray. Absent rays have power 0."""
    power: ndarray     # sums to 1, less the discarded weak clusters
    delay: ndarray     # seconds after the first path
    aod: ndarray
    zod: ndarray
    aoa: ndarray
    zoa: ndarray
    coupling: ndarray  # [site, ue, 401, 2, 2]: (theta, phi) at the UE by (theta, phi) at the BS


@dataclass
class Drop:
    config: Config
    site_xy: ndarray      # [site]
    ue_xy: ndarray        # [ue]
    ue_height: ndarray    # [ue]
    ue_bearing: ndarray   # [ue] azimuth of the UE array's boresight
    ue_velocity: ndarray  # [ue] vx + j vy, m/s
    indoor: ndarray       # [ue]
    offset: ndarray       # [site, ue] from the site's nearest image to the UE
    los: ndarray          # [site, ue] state of the outdoor part
    gain_db: ndarray      # [site, ue] shadowing - path loss - O2I loss; no antenna gain
    lsp: dict[str, ndarray]                   # [site, ue]: SF, K (dB), DS (s), ASD, ASA, ZSD, ZSA
    rays: Rays
    coupling_db: ndarray = field(init=False)  # [bs, ue] RSRP of port 0 per unit of transmit power
    serving: ndarray = field(init=False)      # [ue] sector with the largest coupling_db


def layout(sites: int, isd: float) -> tuple[ndarray, ndarray]:
    """Site positions and the wraparound shifts (the zero shift first)."""
    if sites not in (1, 7, 19):
        raise ValueError(f"sites must be 1, 7 or 19, not {sites}")
    u = isd * np.exp(1j * RAD * (30 + 60 * np.arange(6)))
    v = np.roll(u, -1)
    shifts = {1: [], 7: 2 * u + v, 19: 3 * u + 2 * v}[sites]
    return np.concatenate([[0j], u, 2 * u, u + v])[:sites], np.concatenate([[0j], shifts])


def _place(bearing: ndarray, keep_out: ndarray, isd: float, rng: Generator) -> ndarray:
    """Uniform points, relative to the site, in each sector's hexagon and beyond keep_out."""
    if keep_out.max() > 0.6 * isd:
        raise ValueError("isd_m is too small for the minimum distance")
    xy = np.zeros(len(bearing), complex)
    while (todo := np.abs(xy) < keep_out).any():
        n = int(todo.sum())
        edge = np.exp(2j * np.pi / 3 * rng.integers(3, size=n))  # a hexagon is three rhombi
        xy[todo] = isd / 3 * (1 + edge * (rng.random(n) + rng.random(n) * np.exp(2j * np.pi / 3)))
    return xy * np.exp(1j * RAD * bearing)


def _high_ue_term(d: ndarray, h: ndarray) -> ndarray:
    return (np.maximum(h - 13, 0) / 10) ** 1.5 * 1.25 * (d / 100) ** 3 * np.exp(-d / 150) * (d > 18)


def los_probability(sc: dict, d_out: ndarray, h: ndarray) -> ndarray:
    p = sc["losProbability"]
    near = p["d1M"] / np.maximum(d_out, p["d1M"])
    return (near + (1 - near) * np.exp(-d_out / p["d2M"])) * (1 + p["highUeTerm"] * _high_ue_term(d_out, h))


def path_loss(sc: dict, fc: float, d2: ndarray, h: ndarray, los: ndarray, h_env: ndarray | float = 1.0) -> ndarray:
    a, b, h_bs = sc["pathLoss"]["los"], sc["pathLoss"]["nlos"], sc["bsHeightM"]
    lg_d = np.log10(np.hypot(d2, h_bs - h))
    d_bp = 4 * (h_bs - h_env) * (h - h_env) * fc * 1e9 / LIGHT
    far = 40 * lg_d - a["breakpoint"] * np.log10(d_bp ** 2 + (h_bs - h) ** 2)
    clear = a["const"] + 20 * np.log10(fc) + np.where(d2 <= d_bp, a["slope"] * lg_d, far)
    blocked = b["const"] + b["slope"] * lg_d + b["frequency"] * np.log10(fc) + b["perMetre"] * (h - 1.5)
    return np.where(los, clear, np.maximum(clear, blocked))


def _environment_height(d2: ndarray, h: ndarray, rng: Generator) -> ndarray:
    choices = np.floor((h - 13.5) / 3) + 1  # how many of 12, 15, ... are at most h - 1.5
    raised = (rng.random(d2.shape) * (1 + _high_ue_term(d2, h)) > 1) & (choices > 0)
    return np.where(raised, 12 + 3 * np.floor(rng.random(d2.shape) * choices), 1.0)


def wall_loss(o2i: dict, kind: str, fc: float) -> float:
    through = sum(share * 10 ** (-polyval(fc, o2i["wallLossDb"][m]) / 10) for m, share in o2i[kind]["mix"].items())
    return float(o2i["obliqueDb"] - 10 * np.log10(through))


def _lsp_normals(sc: dict, state: ndarray, offset: ndarray, h: ndarray, rng: Generator) -> ndarray:
    """Unit normals [site, ue, 7], correlated over distance (same site, state and floor), then with each other."""
    x = rng.standard_normal(state.shape + (7,))
    for k, name in enumerate(STATES):
        table = sc["states"][name]
        reach = np.array([d or 1.0 for d in table["correlationDistanceM"]])[:, None, None]
        for site in range(len(state)):
            for floor in np.unique(h[state[site] == k]):
                group = np.flatnonzero((state[site] == k) & (h == floor))
                apart = np.abs(offset[site, group, None] - offset[site, group])
                root = np.linalg.cholesky(np.exp(-apart / reach) + 1e-9 * np.eye(len(group)))
                x[site, group] = np.einsum("pij,jp->ip", root, x[site, group])
        x[state == k] = x[state == k] @ np.linalg.cholesky(table["correlation"]).T
    return x


def _zenith_tables(sc: dict, f: float, d2: ndarray, h: ndarray, los: ndarray) -> tuple[ndarray, ndarray, ndarray]:
    """Mean and deviation of lgZSD and the ZOD offset; these follow the outdoor LOS state, indoors too."""
    above = h - sc["bsHeightM"]
    heights = {"hUT-1.5": h - 1.5, "|hUT-hBS|": np.abs(above), "max(hUT-hBS,0)": np.maximum(above, 0)}
    rows, o = (sc["zsd"]["LOS"], sc["zsd"]["NLOS"]), sc["zodOffset"]
    means = [np.maximum(z["floor"], z["const"] + z["perKm"] * d2 / 1000 + z["perMetre"] * heights[z["height"]])
             for z in rows]
    exponent = (polyval(f, o["a"]) * np.log10(np.maximum(o["minDistanceM"], d2)) + polyval(f, o["c"])
                + o["perMetre"] * (h - 1.5))
    return (np.where(los, *means), np.where(los, *(z["std"] for z in rows)),
            np.where(los, 0.0, polyval(f, o["e"]) - 10 ** exponent))


def _rays(tables: dict, table: dict, f: float, link: dict[str, ndarray], rng: Generator) -> dict[str, ndarray]:
    """Steps 5 to 10 for the links of one state. Link values are columns [link, 1]; results are [link, N, 20]."""
    n, direct, poly = table["clusters"], table["kDb"] is not None, tables["losPolynomials"]
    shape = (len(link["DS"]), n)
    r, k_lin = table["delayScaling"], 10 ** (link["K"] / 10)

    delay = np.sort(r * link["DS"] * rng.standard_exponential(shape), axis=1)
    delay = delay - delay[:, :1]
    power = np.exp(-delay * (r - 1) / (r * link["DS"])) * 10 ** (rng.normal(0, table["clusterShadowDb"], shape) / 10)
    power /= power.sum(1, keepdims=True) * (k_lin + 1)
    kept = power >= power.max(1, keepdims=True) * 10 ** -2.5
    split = (power >= np.sort(power, axis=1)[:, -2:-1])[..., None]  # the two strongest clusters
    with_direct = power + (np.arange(n) == 0) * k_lin / (k_lin + 1)
    depth = -np.log(with_direct / with_direct.max(1, keepdims=True))
    c_az, c_zen = tables["azimuthScaling"][str(n)], tables["zenithScaling"][str(n)]
    if direct:
        delay = delay / polyval(link["K"], poly["delay"])
        c_az, c_zen = c_az * polyval(link["K"], poly["azimuth"]), c_zen * polyval(link["K"], poly["zenith"])

    # Rays are stored sub-cluster by sub-cluster, so sorting (lag + noise) shuffles inside each sub-cluster.
    subs = tables["subClusters"]
    alpha = np.array([tables["rayOffsets"][m - 1] for s in subs for m in s["raysFrom1"]])
    lag = split * np.array([s["delayInClusterDs"] for s in subs for _ in s["raysFrom1"]])

    def angles(spread: ndarray, profile: ndarray, centre: ndarray, ray_spread: ndarray | float) -> ndarray:
        cluster = spread * (rng.choice([-1, 1], shape) * profile + rng.standard_normal(shape) / 7)
        if direct:
            cluster = cluster - cluster[:, :1]
        return (centre + cluster)[..., None] + ray_spread * alpha[np.argsort(lag + rng.random(lag.shape))]

    gaussian, laplacian = 2 / 1.4 * np.sqrt(depth) / c_az, depth / c_zen
    cluster_ds = 1e-9 * max(tables["clusterDsFloorNs"], polyval(f, table["clusterDsNs"]))
    phase = rng.random(lag.shape + (2, 2), np.float32) * np.float32(2 * np.pi)
    coupling = _cis(phase)
    leak = 10 ** (-rng.normal(table["xprDb"]["mean"], table["xprDb"]["std"], lag.shape) / 20)
    coupling[..., 0, 1] *= leak
    coupling[..., 1, 0] *= leak
    return {
        "power": np.broadcast_to((power * kept / RAYS)[..., None], lag.shape),
        "delay": delay[..., None] + lag * cluster_ds,
        "aod": angles(link["ASD"], gaussian, link["aod"], table["clusterAsdDeg"]),
        "aoa": angles(link["ASA"], gaussian, link["aod"] + 180, table["clusterAsaDeg"]),
        "zod": angles(link["ZSD"], laplacian, link["zod_centre"], link["zod_rays"][..., None]),
        "zoa": angles(link["ZSA"], laplacian, link["zoa_centre"], table["clusterZsaDeg"]),
        "coupling": coupling,
    }


def drop(config: Config, rng: Generator) -> Drop:
    """Place the UEs, draw every site-UE link (co-sited sectors share theirs) and attach each UE."""
    c, tables, o2i = config, config.tables, config.tables["o2i"]
    if c.scenario not in tables["scenarios"] or not 0.5 <= c.fc_ghz <= 100 or c.ues_per_sector < 1:
        raise ValueError("need scenario UMi or UMa, fc_ghz from 0.5 to 100 and at least one UE per sector")
    sc = tables["scenarios"][c.scenario]
    isd = c.isd_m or sc["isdM"]
    site_xy, shifts = layout(c.sites, isd)
    home = np.repeat(np.arange(3 * c.sites), c.ues_per_sector)
    n, links = len(home), (c.sites, len(home))

    indoor = rng.random(n) < c.indoor_share
    h = 1.5 + 3.0 * indoor * rng.integers(rng.integers(4, 9, n))
    if c.legacy_o2i:
        depth, wall = rng.random(links), o2i["legacyWallDb"]
    else:
        depth = np.broadcast_to(rng.random((2, n)).min(0), links)
        high, low = (wall_loss(o2i, k, c.fc_ghz) + rng.normal(0, o2i[k]["stdDb"], n) for k in ("high", "low"))
        wall = np.where(rng.random(n) < c.high_loss_share, high, low)
    depth = depth * o2i["maxDepthM"] * indoor
    keep_out = sc["minDistanceM"] + depth[home // 3, np.arange(n)]
    ue_xy = site_xy[home // 3] + _place(np.take(BORESIGHTS, home % 3), keep_out, isd, rng)
    images = ue_xy[None, :, None] - site_xy[:, None, None] - (shifts if c.wraparound else shifts[:1])
    offset = np.take_along_axis(images, np.abs(images).argmin(2)[..., None], 2)[..., 0]
    d2 = np.abs(offset)
    los = rng.random(links) < los_probability(sc, d2 - depth, h)
    h_env = _environment_height(d2, h, rng) if sc["losProbability"]["highUeTerm"] else 1.0
    loss = path_loss(sc, c.fc_ghz, d2, h, los, h_env) + indoor * wall + o2i["insideDbPerM"] * depth

    f = np.log10(sc["frequency"]["addGHz"] + max(c.fc_ghz, sc["frequency"]["floorGHz"]))
    state = np.where(indoor, 2, np.where(los, 0, 1))
    rows = [sc["states"][name] for name in STATES]
    x = dict(zip(tables["lspOrder"], np.moveaxis(_lsp_normals(sc, state, offset, h, rng), 2, 0)))
    zsd_mean, zsd_std, zod_offset = _zenith_tables(sc, f, d2, h, los)
    lsp = {"SF": np.array([t["sfStdDb"] for t in rows])[state] * x["SF"],
           "K": np.where(state == 0, rows[0]["kDb"]["mean"] + rows[0]["kDb"]["std"] * x["K"], -np.inf),
           "ZSD": np.minimum(10 ** (zsd_mean + zsd_std * x["ZSD"]), 52)}
    for name, cap in (("DS", np.inf), ("ASD", 104), ("ASA", 104), ("ZSA", 52)):
        mean, std = (np.array([polyval(f, t["lg" + name][m]) for t in rows])[state] for m in ("mean", "std"))
        lsp[name] = np.minimum(10 ** (mean + std * x[name]), cap)

    aod, zod = np.angle(offset, deg=True), np.arctan2(d2, h - sc["bsHeightM"]) / RAD
    link = {**lsp, "aod": aod, "zod_centre": zod + zod_offset, "zod_rays": 3 / 8 * 10 ** zsd_mean,
            "zoa_centre": np.where(indoor, 90.0, 180 - zod)}
    size = links + (MAX_CLUSTERS * RAYS + 1,)
    rays = Rays(*(np.zeros(size, np.float32) for _ in range(6)), np.zeros(size + (2, 2), np.complex64))
    for k, table in enumerate(rows):
        if (chosen := state == k).any():
            for name, value in _rays(tables, table, f, {a: v[chosen, None] for a, v in link.items()}, rng).items():
                count = table["clusters"] * RAYS
                getattr(rays, name)[chosen, :count] = value.reshape(-1, count, *value.shape[3:])
    rays.power[..., -1] = 1 - 1 / (1 + 10 ** (lsp["K"] / 10))
    rays.aod[..., -1], rays.zod[..., -1], rays.aoa[..., -1], rays.zoa[..., -1] = aod, zod, aod + 180, 180 - zod
    cycles = np.hypot(d2, h - sc["bsHeightM"]) * c.fc_ghz * 1e9 / LIGHT
    rays.coupling[:, :, -1] = np.exp(-2j * np.pi * cycles)[..., None, None] * np.diag([1, -1])
    for azimuth, zenith in ((rays.aod, rays.zod), (rays.aoa, rays.zoa)):
        azimuth[:], zenith[:] = _wrap(azimuth), np.abs(_wrap(zenith))

    velocity = c.speed_kmh / 3.6 * np.exp(2j * np.pi * rng.random(n))
    d = Drop(c, site_xy, ue_xy, h, rng.uniform(0, 360, n), velocity, indoor, offset, los, lsp["SF"] - loss, lsp, rays)
    d.coupling_db = coupling_db(d, c.bs)
    d.serving = d.coupling_db.argmax(0)
    return d


def _wrap(degrees: ndarray) -> ndarray:
    return degrees - 360 * np.round(degrees / 360)


def _cis(radians: ndarray) -> ndarray:
    out = np.empty(radians.shape, np.complex64)
    out.real, out.imag = np.cos(radians), np.sin(radians)
    return out


def port_field(a: Array, bearing: ndarray | float, az: ndarray, zen: ndarray) -> tuple[ndarray, ndarray, ndarray]:
    """One port's global field [..., polarization, (theta, phi)], and the direction's local y and z components.

    The field is real because each port's phase is referred to the centre of its elements."""
    p, t = (az - np.asarray(bearing, az.dtype)) * RAD, zen * RAD
    sp, cp, st, ct = np.sin(p), np.cos(p), np.sin(t), np.cos(t)
    sb, cb = float(np.sin(a.downtilt * RAD)), float(np.cos(a.downtilt * RAD))
    x, y, z = cb * st * cp - sb * ct, st * sp, np.clip(sb * st * cp + cb * ct, -1, 1)
    amplitude = np.ones_like(x)
    if a.directional:
        down = 12 * ((np.arccos(z) / RAD - 90) ** 2 + (np.arctan2(y, x) / RAD) ** 2) / 65 ** 2
        amplitude = np.exp((8 - np.minimum(down, 30)) * float(np.log(10) / 20))
    for count, step in ((a.sub_h, a.dh * y), (a.sub_v, a.dv * (z - float(np.cos(a.tilt * RAD))))):
        if count > 1:
            amplitude = amplitude * sum(np.cos(np.pi * (2 * m - count + 1) * step) for m in range(count)) / count ** 0.5
    turn = np.arctan2(sb * sp, cb * st - sb * ct * cp)[..., None] + np.asarray(a.slants, az.dtype) * RAD
    return amplitude[..., None, None] * np.stack([np.cos(turn), np.sin(turn)], -1), y, z


def _steering(a: Array, y: ndarray, z: ndarray) -> ndarray:
    """Phase [..., n1 * n2] of each port position, rows fastest."""
    column, row = (v.astype(y.dtype) for v in np.divmod(np.arange(a.n1 * a.n2), a.n2))
    return _cis(2 * np.pi * (y[..., None] * column * (a.dh * a.sub_h) + z[..., None] * row * (a.dv * a.sub_v)))


def _arriving(d: Drop, site: int, ues: ndarray | slice) -> tuple[ndarray, ndarray]:
    """Per ray, the UE's response [ue, ray, polarization, (theta, phi) at the BS] and its steering phases."""
    r, at = d.rays, (site, ues)
    f, y, z = port_field(d.config.ue, d.ue_bearing[ues, None], r.aoa[at], r.zoa[at])
    f, m = f * np.sqrt(r.power[at])[..., None, None], r.coupling[at]
    return f[..., :1] * m[..., None, 0, :] + f[..., 1:] * m[..., None, 1, :], _steering(d.config.ue, y, z)


def coupling_db(d: Drop, bs: Array) -> ndarray:
    """[bs, ue]: power from port 0 summed over rays and averaged over UE antennas, with gain_db."""
    power = []
    for site in range(d.config.sites):
        rx = _arriving(d, site, slice(None))[0]
        for bearing in BORESIGHTS:
            tx = port_field(bs, bearing, d.rays.aod[site], d.rays.zod[site])[0][..., :1, :]
            power.append((np.abs(rx[..., 0] * tx[..., 0] + rx[..., 1] * tx[..., 1]) ** 2).sum(1).mean(1))
    return 10 * np.log10(power) + np.repeat(d.gain_db, 3, axis=0)


def channel(d: Drop, t: float, offsets_hz: Sequence[float] | ndarray, bs: Sequence[int] | ndarray | None = None,
            ues: Sequence[int] | ndarray | None = None, large_scale: bool = True) -> ndarray:
    """H[bs, ue, frequency, ueAntenna, bsAntenna] (complex64) at t seconds, so that y = H x.

    bs and ues select sectors and UEs. large_scale=False leaves out gain_db but keeps the antenna gains."""
    c, r = d.config, d.rays
    bs = np.arange(3 * c.sites) if bs is None else np.asarray(bs)
    ues = np.arange(len(d.ue_xy)) if ues is None else np.asarray(ues)
    offsets = np.asarray(offsets_hz, float)[:, None]
    h = np.zeros((len(bs), len(ues), len(offsets), c.ue.ports, c.bs.ports), np.complex64)
    for site in np.unique(bs // 3):
        for start in range(0, len(ues), 32):  # blocks keep the per-ray arrays small
            block = slice(start, start + 32)
            at = (site, ues[block])
            rx, rx_steer = _arriving(d, *at)
            closing = np.sin(r.zoa[at] * RAD) * (d.ue_velocity[at[1], None] * _cis(-r.aoa[at] * RAD)).real
            cycles = (closing * c.fc_ghz * 1e9 / LIGHT * t)[:, None] - offsets * r.delay[at][:, None]
            turn = _cis((2 * np.pi * (cycles - np.round(cycles))).astype(np.float32))  # [ue, frequency, ray]
            if large_scale:
                turn *= 10 ** (d.gain_db[at] / 20).astype(np.float32)[:, None, None]
            for i in np.flatnonzero(bs // 3 == site):
                tx, y, z = port_field(c.bs, BORESIGHTS[bs[i] % 3], r.aod[at], r.zod[at])
                pol = rx[..., :, None, 0] * tx[..., None, :, 0] + rx[..., :, None, 1] * tx[..., None, :, 1]
                ray = (pol[..., :, None, :] * rx_steer[..., None, :, None])[..., None] \
                    * _steering(c.bs, y, z)[..., None, None, None, :]
                h[i, block] = (turn @ ray.reshape(*ray.shape[:2], -1)).reshape(h[i, block].shape)
    return h
