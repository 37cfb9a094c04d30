"""5G NR CSI codebooks: Type I single panel, Rel-15 Type II and Rel-16 enhanced Type II.

The notation follows TS 38.214, section 5.2.2.2. Everything counts from 0.

    cfg = Config("etype2", n1=8, n2=2, n3=13, param_combination=6)
    idx = select(cfg, vectors)   # vectors[subband, port, layer]; the rank is the layer count
    w = precoder(cfg, idx)       # [subband, port, layer]; each column has norm 1/sqrt(rank)
    bits = pack(cfg, idx)        # part 1 without CRI and CQI, then part 2 without LI
    assert unpack(cfg, bits) == idx

`vectors` are wanted precoders (right singular vectors of H in y = H w x), not rows of H.
`select` is one possible UE search; the other three functions follow the standard.
Indices are dicts of ints and nested lists; entries that are not sent hold fixed values:
    type1:  rank, i11, i12, i13, i2[t]
    type2:  rank, q1, q2, i12, i13[l], k1[l][i], k2[l][t][i] (unsent: 1), c[l][t][i] (unsent: 0)
    etype2: rank, q1, q2, i12, i15, i16[l], i18[l], k1[l][pol], bitmap[l][f][i],
            k2[l][f][i], c[l][f][i] (both 0 where the bitmap is 0)
"""
from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, comb, sqrt
from typing import Any, Iterator, Sequence

import numpy as np

Array = np.ndarray
Indices = dict[str, Any]
Slot = tuple[str, Any, Any, int]  # section, holder, key, width: pack reads holder[key], unpack fills it

PANELS = ((2, 1), (2, 2), (4, 1), (3, 2), (6, 1), (4, 2), (8, 1),
          (4, 3), (6, 2), (12, 1), (4, 4), (8, 2), (16, 1))
# paramCombination: L, p at ranks 1-2, p at ranks 3-4, beta (all exact in binary)
COMBINATIONS = {1: (2, .25, .125, .25), 2: (2, .25, .125, .5), 3: (4, .25, .125, .25),
                4: (4, .25, .125, .5), 5: (4, .25, .25, .75), 6: (4, .5, .25, .5),
                7: (6, .25, 0, .5), 8: (6, .25, 0, .75)}
AMP3 = 2.0 ** ((np.arange(8) - 7) / 2)    # Rel-16 coefficient amplitude
AMP4 = 2.0 ** ((np.arange(16) - 15) / 4)  # Rel-16 polarisation amplitude; 0 is reserved
AMP_WIDE = AMP3 * (np.arange(8) > 0)      # Rel-15 wideband amplitude
AMP_SUB = AMP3[6:]                        # Rel-15 subband amplitude
TILT = .01                                # search: a slight preference for power gathered in few beams

def _need(ok: Any, message: str) -> None:
    if not ok:
        raise ValueError(message)

@dataclass(frozen=True)
class Config:
    codebook: str                    # "type1", "type2" or "etype2"
    n1: int
    n2: int
    n3: int                          # precoders per report: the subband count when r = 1
    max_rank: int = 0                # ranks 1..max_rank are allowed; 0 means the highest possible
    n_beams: int = 4                 # type2: L
    n_psk: int = 8                   # type2
    subband_amplitude: bool = False  # type2
    param_combination: int = 6       # etype2
    r: int = 1                       # etype2: precoders per CQI subband

    def __post_init__(self) -> None:
        _need(self.codebook in ("type1", "type2", "etype2"), "unknown codebook")
        _need((self.n1, self.n2) in PANELS, "unsupported (N1, N2)")
        _need(self.r in ((1, 2) if self.codebook == "etype2" else (1,)), "unsupported R")
        _need(1 <= self.n3 <= 19 * self.r, "N3 must be 1..19 R")
        top = 2 if self.codebook == "type2" else 4
        if self.codebook == "type2":
            _need(self.n_beams in (2, 3, 4) and self.n_psk in (4, 8), "unsupported L or NPSK")
        if self.codebook == "etype2":
            _need(self.param_combination in COMBINATIONS, "paramCombination must be 1..8")
            if self.param_combination > 6:
                _need(self.ports == 32 and self.r == 1, "combinations 7, 8 need 32 ports, R = 1")
                top = 2
        _need(self.codebook == "type1" or self.L <= self.n1 * self.n2, "4 ports need L = 2")
        object.__setattr__(self, "max_rank", self.max_rank or top)
        _need(1 <= self.max_rank <= top, f"max_rank must be 1..{top}")

    @property
    def ports(self) -> int:
        return 2 * self.n1 * self.n2

    @property
    def o2(self) -> int:  # O1 is always 4
        return 4 if self.n2 > 1 else 1

    @property
    def L(self) -> int:
        return COMBINATIONS[self.param_combination][0] if self.codebook == "etype2" else self.n_beams

    @property
    def k0(self) -> int:
        return ceil(COMBINATIONS[self.param_combination][3] * 2 * self.L * self.m(1))

    def m(self, rank: int) -> int:
        return ceil(COMBINATIONS[self.param_combination][1 if rank < 3 else 2] * self.n3 / self.r)


# ---- Shared pieces ----
def width(count: int) -> int:
    """Bits for a field that takes `count` values."""
    return (count - 1).bit_length()

def subset_index(members: Sequence[int], n: int) -> int:
    return sum(comb(n - 1 - int(s), len(members) - j) for j, s in enumerate(sorted(members)))

def subset_members(index: int, n: int, k: int) -> list[int]:
    members: list[int] = []
    for s in range(n):
        if len(members) < k and (step := comb(n - 1 - s, k - len(members))) <= index:
            members.append(s)
            index -= step
    return members

def _turn(x: Any) -> Array:
    return np.exp(2j * np.pi * x)

def _unit(x: Array, axis: int) -> Array:
    """Scale to norm 1 along `axis`; a vector that is zero but for rounding becomes zero."""
    norm = np.linalg.norm(x, axis=axis, keepdims=True)
    return x * (norm > 1e-9) / np.maximum(norm, 1e-9)

def _beam(cfg: Config, m1: int, m2: int, halves: int = 1) -> Array:
    a, b = np.arange(cfg.n1 // halves)[:, None], np.arange(cfg.n2)
    return _turn(halves * m1 * a / (4 * cfg.n1) + m2 * b / (cfg.o2 * cfg.n2)).ravel()

@lru_cache(maxsize=64)
def _bases(cfg: Config) -> Array:
    """Unit beams as [q1, q2, beam number, port within a polarisation]."""
    return np.array([[[_beam(cfg, 4 * (n % cfg.n1) + q1, cfg.o2 * (n // cfg.n1) + q2)
                       for n in range(cfg.ports // 2)] for q2 in range(cfg.o2)]
                     for q1 in range(4)]) / sqrt(cfg.ports // 2)

def _choose_beams(cfg: Config, v: Array) -> tuple[Indices, Array]:
    """The rotation and L beams that hold most power, and the coefficients [l, t, i] on them."""
    n = cfg.ports // 2
    x = _bases(cfg).reshape(-1, n).conj() @ v.transpose(2, 0, 1).reshape(-1, n).T
    x = x.reshape(4 * cfg.o2, n, -1)
    power = (x.real ** 2 + x.imag ** 2).sum(2)
    q = int((np.sort(power)[:, -cfg.L:] @ (1 + TILT * np.arange(cfg.L))).argmax())
    beams = np.sort(np.argsort(-power[q], kind="stable")[:cfg.L])
    head = {"rank": v.shape[2], "q1": q // cfg.o2, "q2": q % cfg.o2, "i12": subset_index(beams, n)}
    return head, x[q, beams].T.reshape(v.shape[2], cfg.n3, 2 * cfg.L)

def _combine(cfg: Config, idx: Indices, x: Array) -> Array:
    """Precoder from the beam coefficients x[l, t, i]."""
    beams = _bases(cfg)[idx["q1"], idx["q2"], subset_members(idx["i12"], cfg.ports // 2, cfg.L)]
    w = _unit(x, 2).reshape(len(x), cfg.n3, 2, cfg.L) @ beams
    return w.reshape(len(x), cfg.n3, cfg.ports).transpose(1, 2, 0) / sqrt(len(x))

def _match(a: Array, b: Array) -> Array:
    """|a^H b|^2 / |b|^2 over the last axis."""
    return abs((a.conj() * b).sum(-1)) ** 2 / np.maximum((abs(b) ** 2).sum(-1), 1e-30)

def _nearest(levels: Array, x: Any) -> Array:
    return np.searchsorted((levels[1:] + levels[:-1]) / 2, x)

def _phase_index(x: Array, size: Any) -> Array:
    return np.rint(np.angle(x) * size / (2 * np.pi)).astype(int) % size

def _head(cfg: Config) -> dict[str, int]:
    return {"q1": 4, "q2": cfg.o2, "i12": comb(cfg.ports // 2, cfg.L)}


# ---- Type I single panel, codebookMode 1 ----
def _offsets(cfg: Config, rank: int) -> list[tuple[int, int]]:
    """The second beam's offset for each i13, in units of (O1, O2)."""
    if rank == 1:
        return [(0, 0)]
    if cfg.n2 == 1:
        return [(k, 0) for k in range(0 if rank == 2 else 1, cfg.n1)][:4]
    if rank == 2:
        return [(0, 0), (1, 0), (0, 1), (1, 1) if cfg.n1 == cfg.n2 else (2, 0)]
    return [(1, 0), (0, 1), (1, 1), (2, 0)][:cfg.n1 + 1]

def _sizes1(cfg: Config, rank: int) -> tuple[int, int, int, int]:
    """How many values i11, i12, i13 and i2 take."""
    if rank > 2 and cfg.ports >= 16:
        return 2 * cfg.n1, cfg.o2 * cfg.n2, 4, 2
    return 4 * cfg.n1, cfg.o2 * cfg.n2, len(_offsets(cfg, rank)), 4 if rank == 1 else 2

def _matrix1(cfg: Config, rank: int, i11: int, i12: int, i13: int, i2: int) -> Array:
    if rank > 2 and cfg.ports >= 16:
        u, theta = _beam(cfg, i11, i12, halves=2), _turn(i13 / 8)
        pair = np.concatenate([u, theta * u]), np.concatenate([u, -theta * u])
    else:
        d1, d2 = _offsets(cfg, rank)[i13]
        pair = _beam(cfg, i11, i12), _beam(cfg, i11 + 4 * d1, i12 + cfg.o2 * d2)
    top = np.stack([pair[l % 2] for l in range(rank)], axis=1)
    signs = np.array((1, -1) if rank == 2 else (1, 1, -1, -1)[:rank])
    return np.concatenate([top, 1j ** i2 * signs * top]) / sqrt(rank * cfg.ports)

@lru_cache(maxsize=16)
def _book1(cfg: Config, rank: int) -> Array:
    """Every codeword's conjugate columns, one to a row."""
    words = [_matrix1(cfg, rank, *i).T for i in np.ndindex(*_sizes1(cfg, rank))]
    return np.concatenate(words).conj()

def _select1(cfg: Config, v: Array) -> Indices:
    rank, sizes = v.shape[2], _sizes1(cfg, v.shape[2])
    x = _book1(cfg, rank) @ v.transpose(1, 2, 0).reshape(cfg.ports, -1)
    power = (x.real ** 2 + x.imag ** 2).reshape(-1, sizes[3], rank * rank, cfg.n3)
    score = (1 + 1e-3 * np.eye(rank)).ravel() @ power  # subspace overlap; layer order breaks ties
    best = score.max(1).sum(1).argmax()
    i11, i12, i13 = map(int, np.unravel_index(best, sizes[:3]))
    return {"rank": rank, "i11": i11, "i12": i12, "i13": i13, "i2": score[best].argmax(0).tolist()}

def _precoder1(cfg: Config, idx: Indices) -> Array:
    words = {n: _matrix1(cfg, idx["rank"], idx["i11"], idx["i12"], idx["i13"], n) for n in set(idx["i2"])}
    return np.array([words[n] for n in idx["i2"]])

def _subband_order(cfg: Config) -> list[tuple[str, int]]:
    return [(name, t) for first, name in enumerate(("even", "odd")) for t in range(first, cfg.n3, 2)]

def _slots1(cfg: Config, idx: Indices) -> Iterator[Slot]:
    sizes = _sizes1(cfg, idx["rank"])
    yield from (("wideband", idx, key, width(n)) for key, n in zip(("i11", "i12", "i13"), sizes))
    yield from ((name, idx["i2"], t, width(sizes[3])) for name, t in _subband_order(cfg))


# ---- Rel-15 Type II ----
def _detail2(cfg: Config, k1: Sequence[int], strongest: int) -> tuple[Array, Array]:
    """For each coefficient of a layer: phase alphabet size (1 if unsent), and amplitude bits."""
    others = sorted((i for i, k in enumerate(k1) if k and i != strongest), key=lambda i: (-k1[i], i))
    fine = others[:5 if cfg.L == 4 else 3] if cfg.subband_amplitude else others
    size, amplitude = np.ones(2 * cfg.L, int), np.zeros(2 * cfg.L, int)
    size[others] = 4
    size[fine], amplitude[fine] = cfg.n_psk, cfg.subband_amplitude
    return size, amplitude

def _select2(cfg: Config, v: Array) -> Indices:
    idx, layers = _choose_beams(cfg, v)
    idx.update(i13=[], k1=[], k2=[], c=[])
    t, nudges = np.arange(cfg.n3), _turn(np.arange(-3, 4) / (6 * cfg.n_psk))[:, None, None]
    for a in layers:
        level = abs(a).mean(0) + 1e-30
        star, trials = int(level.argmax()), []
        b = a * np.exp(-1j * np.angle(a[:, star:star + 1])) * nudges  # [nudge, t, i]
        for gain in (.85, 1, 1.15):
            k1 = _nearest(AMP_WIDE, gain * level / level[star])
            k1[star] = 7
            size, amplitude = _detail2(cfg, k1, star)
            c = _phase_index(b, size)
            x = AMP_WIDE[k1] * _turn(c / size)
            along, k2 = (b * x.conj()).real, np.ones_like(c)
            for _ in range(2 * cfg.subband_amplitude):  # fit the subband's scale, then round
                p2 = AMP_SUB[k2]
                scale = (along * p2).sum(2, keepdims=True) / (abs(x * p2) ** 2).sum(2, keepdims=True)
                k2 = np.where(amplitude, along > AMP_SUB.mean() * scale * abs(x) ** 2, 1)
            score = _match(b, x * AMP_SUB[k2])
            best = score.argmax(0)
            trials.append((score.max(0).sum(), k1, k2[best, t], c[best, t]))
        for key, value in zip(("k1", "k2", "c"), max(trials, key=lambda trial: trial[0])[1:]):
            idx[key].append(value.tolist())
        idx["i13"].append(star)
    return idx

def _precoder2(cfg: Config, idx: Indices) -> Array:
    size = np.array([_detail2(cfg, k1, star)[0] for k1, star in zip(idx["k1"], idx["i13"])])
    k1, k2, c = (np.array(idx[key]) for key in ("k1", "k2", "c"))
    return _combine(cfg, idx, AMP_WIDE[k1][:, None] * AMP_SUB[k2] * _turn(c / size[:, None]))

def _slots2(cfg: Config, idx: Indices) -> Iterator[Slot]:
    counts = [np.count_nonzero(k1) - 1 for k1 in idx["k1"]] + [0]
    yield from (("part1", counts, l, width(2 * cfg.L - 1)) for l in range(cfg.max_rank))
    yield from (("wideband", idx, key, width(n)) for key, n in _head(cfg).items())
    for l, k1 in enumerate(idx["k1"]):
        yield "wideband", idx["i13"], l, width(2 * cfg.L)
        yield from (("wideband", k1, i, 3) for i in range(2 * cfg.L) if i != idx["i13"][l])
    size, amplitude = zip(*(_detail2(cfg, k1, star) for k1, star in zip(idx["k1"], idx["i13"])))
    for name, t in _subband_order(cfg):
        yield from ((name, idx["c"][l][t], i, width(int(n))) for (l, i), n in np.ndenumerate(size))
        yield from ((name, idx["k2"][l][t], i, 1) for (l, i), sent in np.ndenumerate(amplitude) if sent)


# ---- Rel-16 enhanced Type II ----
def _pool(cfg: Config, m: int, i15: int) -> list[int]:
    """The non-zero taps a layer may choose from, in increasing order."""
    if cfg.n3 <= 19:
        return list(range(1, cfg.n3))
    first = i15 - 2 * m if i15 else 0
    return sorted((first + k) % cfg.n3 for k in range(2 * m))[1:]

def _sizes3(cfg: Config, rank: int) -> tuple[int, int]:
    """How many values i15 and i16 take."""
    m = cfg.m(rank)
    return (1, comb(cfg.n3 - 1, m - 1)) if cfg.n3 <= 19 else (2 * m, comb(2 * m - 1, m - 1))

def taps(cfg: Config, idx: Indices) -> list[list[int]]:
    m = cfg.m(len(idx["i16"]))
    pool = _pool(cfg, m, idx["i15"])
    return [[0] + [pool[s] for s in subset_members(i16, len(pool), m - 1)] for i16 in idx["i16"]]

def strongest(idx: Indices) -> list[int]:
    """Each layer's strongest coefficient i*; it lies on tap 0."""
    if len(idx["i18"]) > 1:
        return idx["i18"]
    ones = np.flatnonzero(idx["bitmap"][0][0])
    _need(idx["i18"][0] < len(ones), "i18 points past the set bits of tap 0")
    return [int(ones[idx["i18"][0]])]

def _by_priority(cfg: Config, idx: Indices) -> list[tuple[int, int, int]]:
    """Every (l, f, i), most important first."""
    keyed = [(min(2 * n, 2 * (cfg.n3 - n) - 1), i, l, f) for l, row in enumerate(taps(cfg, idx))
             for f, n in enumerate(row) for i in range(2 * cfg.L)]
    return [(l, f, i) for _, i, l, f in sorted(keyed)]

def _align(a: Array, m: int, keep: int) -> Array:
    """Turn each subband of a[l, t, i] so that `keep` coefficients on `m` taps fit it well."""
    rank, n3, _ = a.shape
    dft = _turn(-np.outer(np.arange(n3), np.arange(n3)) / n3)
    lead = np.argsort(-(abs(a) ** 2).sum(1), kind="stable")[:, None, :2]
    mode = np.linalg.eigh(a.transpose(0, 2, 1) @ a.conj())[1][:, :, -1:]
    references = np.concatenate([np.take_along_axis(a, lead, 2), a @ mode.conj()], 2)
    starts = np.exp(-1j * np.angle(references)).transpose(2, 0, 1)[:, None]
    ramps = _turn(np.outer([0, .25, -.25, .5], np.arange(n3)) / n3)[:, None]
    b = (starts * ramps).reshape(-1, rank, n3, 1) * a  # [start, l, t, i]
    for rounds in (3, 5):  # every start, then only each layer's best
        for _ in range(rounds):
            x = dft @ b
            power = x.real ** 2 + x.imag ** 2
            per_tap = power.sum(3, keepdims=True)
            power *= per_tap >= np.sort(per_tap, 2)[:, :, -m, None]
            floor = np.sort(power.reshape(len(b), rank, -1))[:, :, -keep, None, None]
            fit = dft.conj() @ (x * (power >= floor))
            b = b * np.exp(1j * np.angle((b.conj() * fit).sum(3, keepdims=True)))
        score = _match(b, fit) + .3 * (b.conj() * fit).real.sum(3) / n3  # the second term shuns weak subbands
        b = b[score.sum(2).argmax(0), np.arange(rank)][None]
    return b[0]

def _select3(cfg: Config, v: Array) -> Indices:
    idx, a = _choose_beams(cfg, v)
    rank, m, L, k0 = len(a), cfg.m(len(a)), cfg.L, cfg.k0
    _need(rank <= 2 * k0, "2 K0 coefficients are too few for this rank")
    x = np.fft.fft(_align(a, m, min(k0, 2 * k0 // rank, 2 * L * m)), axis=1)  # [l, tap, i]
    peak, stars = np.divmod(abs(x).reshape(rank, -1).argmax(1), 2 * L)
    x = np.array([np.roll(layer, -n, axis=0) for layer, n in zip(x, peak)])
    per_tap = (abs(x) ** 2).sum(2)
    pools = [np.array(_pool(cfg, m, i15), int) for i15 in range(_sizes3(cfg, rank)[0])]
    i15 = int(np.argmin([np.sort(-per_tap[:, pool])[:, :m - 1].sum() for pool in pools]))
    picks = np.argsort(-per_tap[:, pools[i15]], kind="stable")[:, :m - 1]
    idx.update(i15=i15, i16=[subset_index(pick, len(pools[i15])) for pick in picks])
    x = np.array([layer[row] for layer, row in zip(x, taps(cfg, idx))])  # [l, f, i]
    merit = abs(x)
    merit[np.arange(rank), 0, stars] = np.inf
    merit = merit.reshape(rank, -1)
    np.put_along_axis(merit, np.argsort(-merit, kind="stable")[:, k0:], 0, 1)    # K0 a layer
    np.put(merit, np.argsort(-merit, axis=None, kind="stable")[2 * k0:], 0)      # 2 K0 in all
    idx.update(i18=[], k1=[], bitmap=[], k2=[], c=[])
    gains = np.outer([1, .88, 1.12], _turn(np.array([0, -1, 1]) / 48)).reshape(-1, 1, 1)
    for layer, kept, star in zip(x, merit.reshape(x.shape) > 0, stars.tolist()):
        z = layer * kept / (layer[0, star] or 1)
        tried, own = z * gains, np.arange(2 * L) // L == star // L  # [gain, f, i]
        tried[:, 0, star] = 1
        other = 1 + _nearest(AMP4[1:], abs(tried[:, :, ~own]).max((1, 2)))
        p1 = np.where(own, 1, AMP4[other][:, None, None])
        on = abs(tried) / p1 > AMP3[0] / 2  # anything weaker is closer to zero
        k2, c = on * _nearest(AMP3, abs(tried) / p1), on * _phase_index(tried, 16)
        g = _match(z.ravel(), (on * p1 * AMP3[k2] * _turn(c / 16)).reshape(len(gains), -1)).argmax()
        idx["i18"].append(star if rank > 1 else int(on[g, 0, :star].sum()))
        idx["k1"].append([15, int(other[g])] if star < L else [int(other[g]), 15])
        for key, value in (("bitmap", on), ("k2", k2), ("c", c)):
            idx[key].append(value[g].astype(int).tolist())
    return idx

def _precoder3(cfg: Config, idx: Indices) -> Array:
    k1, bitmap, k2, c = (np.array(idx[key]) for key in ("k1", "bitmap", "k2", "c"))
    x = bitmap * np.repeat(AMP4[k1], cfg.L, axis=1)[:, None] * AMP3[k2] * _turn(c / 16)
    delays = _turn(np.arange(cfg.n3)[:, None] * np.array(taps(cfg, idx))[:, None] / cfg.n3)
    return _combine(cfg, idx, delays @ x)

def _slots3(cfg: Config, idx: Indices) -> Iterator[Slot]:
    def sent() -> list[tuple[int, int, int]]:
        stars = strongest(idx)
        return [(l, f, i) for l, f, i in _by_priority(cfg, idx) if idx["bitmap"][l][f][i] and (f, i) != (0, stars[l])]

    # Amplitudes and phases travel before the bitmap that places them, so they pass through lists.
    rank, count, (n15, n16) = idx["rank"], [int(np.sum(idx["bitmap"])) - 1], _sizes3(cfg, idx["rank"])
    other = [k1[1 - star // cfg.L] for k1, star in zip(idx["k1"], strongest(idx))]
    k2, c = ([idx[key][l][f][i] for l, f, i in sent()] + [0] * 4 * cfg.k0 for key in ("k2", "c"))
    yield "part1", count, 0, width(cfg.k0 * min(cfg.max_rank, 2))
    k = count[0] + 1
    yield from (("group0", idx, key, width(n)) for key, n in _head(cfg).items())
    yield from (("group0", idx["i18"], l, width(k if rank == 1 else 2 * cfg.L)) for l in range(rank))
    yield from (("group1", other, l, 4) for l in range(rank))
    yield "group1", idx, "i15", width(n15)
    yield from (("group1", idx["i16"], l, width(n16)) for l in range(rank))
    _need(idx["i15"] < n15 and max(idx["i16"]) < n16 and max(idx["i18"]) < 2 * cfg.L, "bad i15, i16 or i18")
    cells, n = _by_priority(cfg, idx), max(0, (k + 1) // 2 - rank)
    cut = len(cells) - k // 2
    for name, some, bits in (("group1", range(n), cells[:cut]), ("group2", range(n, k - rank), cells[cut:])):
        yield from ((name, values, j, size) for values, size in ((k2, 3), (c, 4)) for j in some)
        yield from ((name, idx["bitmap"][l][f], i, 1) for l, f, i in bits)
    for j, (l, f, i) in zip(range(k - rank), sent()):
        idx["k2"][l][f][i], idx["c"][l][f][i] = k2[j], c[j]
    for l, star in enumerate(strongest(idx)):
        idx["k2"][l][0][star], idx["k1"][l][1 - star // cfg.L] = 7, other[l]


# ---- Public functions ----
SLOTS = {"type1": _slots1, "type2": _slots2, "etype2": _slots3}

def validate(cfg: Config, idx: Indices) -> None:
    """Raise ValueError unless `idx` is a report the standard allows."""
    def within(key: str, size: Any, *shape: int) -> Array:
        x = np.asarray(idx.get(key))
        _need(x.shape == shape and x.dtype.kind == "i" and ((0 <= x) & (x < size)).all(), f"bad {key}")
        return x

    _need(rank := int(within("rank", cfg.max_rank + 1)), "bad rank")
    if cfg.codebook == "type1":
        for key, n in zip(("i11", "i12", "i13", "i2"), _sizes1(cfg, rank)):
            within(key, n, *[cfg.n3] * (key == "i2"))
        return
    n, l = 2 * cfg.L, np.arange(rank)
    for key, size in _head(cfg).items():
        within(key, size)
    if cfg.codebook == "type2":
        stars, k1 = within("i13", n, rank), within("k1", 8, rank, n)
        size, amplitude = np.array([_detail2(cfg, *pair) for pair in zip(k1, stars)]).swapaxes(0, 1)[:, :, None]
        within("c", size, rank, cfg.n3, n)
        _need((k1[l, stars] == 7).all() and (within("k2", 2, rank, cfg.n3, n) | amplitude).all(), "bad fixed value")
        return
    within("i15", _sizes3(cfg, rank)[0]), within("i16", _sizes3(cfg, rank)[1], rank), within("i18", n, rank)
    on, k1 = within("bitmap", 2, rank, cfg.m(rank), n), within("k1", 16, rank, 2)
    k2, c = within("k2", 1 + 7 * on, *on.shape), within("c", 1 + 15 * on, *on.shape)
    _need(on.sum((1, 2)).max() <= cfg.k0 and on.sum() <= 2 * cfg.k0, "too many non-zero coefficients")
    stars = np.array(strongest(idx))
    _need(k1.all() and (k1[l, stars // cfg.L] == 15).all(), "bad k1")
    _need((k2[l, 0, stars] == 7).all() and not c[l, 0, stars].any(), "bad strongest coefficient")

def select(cfg: Config, vectors: Array) -> Indices:
    """Indices whose precoder is close to vectors[subband, port, layer], whatever their phases."""
    v = np.asarray(vectors, complex)
    _need(v.ndim == 3 and v.shape[:2] == (cfg.n3, cfg.ports) and 1 <= v.shape[2] <= cfg.max_rank
          and np.isfinite(v).all(), "vectors must be finite and [n3, ports, 1..max_rank]")
    v = _unit(v / (abs(v).max() or 1), 1)
    return {"type1": _select1, "type2": _select2, "etype2": _select3}[cfg.codebook](cfg, v)

def precoder(cfg: Config, idx: Indices) -> Array:
    """W[subband, port, layer], with squared Frobenius norm 1 in every subband."""
    validate(cfg, idx)
    return {"type1": _precoder1, "type2": _precoder2, "etype2": _precoder3}[cfg.codebook](cfg, idx)

def sections(cfg: Config, idx: Indices) -> dict[str, str]:
    """The bits by section: part1, then wideband, even, odd or group0, group1, group2."""
    validate(cfg, idx)
    names = ("group0", "group1", "group2") if cfg.codebook == "etype2" else ("wideband", "even", "odd")
    out = dict.fromkeys(("part1", *names), "")
    slots = SLOTS[cfg.codebook](cfg, deepcopy(idx))
    for name, holder, key, n in (("part1", [idx["rank"] - 1], 0, width(cfg.max_rank)), *slots):
        out[name] += format(holder[key], f"0{n}b") if n else ""
    return out

def pack(cfg: Config, idx: Indices) -> str:
    return "".join(sections(cfg, idx).values())

def unpack(cfg: Config, bits: str) -> Indices:
    """The inverse of `pack`; raises ValueError for any string `pack` could not have made."""
    def full(value: int, *shape: int) -> Any:
        return np.full((rank, *shape), value).tolist()

    at = width(cfg.max_rank)
    rank, n = int("0" + bits[:at], 2) + 1, 2 * cfg.L
    _need(rank <= cfg.max_rank, "bad rank")
    if cfg.codebook == "type1":
        idx: Indices = {"rank": rank, "i2": [0] * cfg.n3}
    elif cfg.codebook == "type2":
        idx = {"rank": rank, "i13": full(0), "k1": full(7, n), "k2": full(1, cfg.n3, n), "c": full(0, cfg.n3, n)}
    else:
        idx = {"rank": rank, "i15": 0, "i16": full(0), "i18": full(0), "k1": full(15, 2),
               **{key: full(int(key == "bitmap"), cfg.m(rank), n) for key in ("bitmap", "k2", "c")}}
    for _, holder, key, size in SLOTS[cfg.codebook](cfg, idx):
        holder[key], at = int("0" + bits[at:at + size], 2), at + size
    _need(pack(cfg, idx) == bits, "wrong length, or part 1 disagrees with part 2")
    return idx
