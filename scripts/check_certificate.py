#!/usr/bin/env python3
"""Checks a modsdp certificate against a graph, in exact rational arithmetic.

Usage: check_certificate.py EDGES CERTIFICATE

EDGES has lines of "source target [weight]", or is the CSV from `modsdp export`.
The exit status is 0 if the certificate is accepted, and 1 if it is not.
docs/certificates.md defines the format, and states and proves the numbered rules.
docs/question-certificates.md does the same for profiles, margins and significance.
"""

import csv
import heapq
import json
import math
import re
import sys
import zlib
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, product
from operator import lt, mul
from pathlib import Path
from typing import Any

Pair = tuple[int, int]
Table = dict[Pair, Fraction]
Vector = dict[int, Fraction]  # only the entries that may not be zero
Term = tuple[Fraction, Vector, Vector]  # (c, u, v) adds c(uv' + vu')/2 to B
Edge = tuple[str, str, Fraction, str]  # source, target, weight, type
Bound = Fraction | float  # the only floats are the two infinities
ZERO = Fraction(0)

# The file's shape. A range is a whole number, a set a choice of words, [x] a list of x,
# and a tuple a list of just those items. In an object, a key that ends in ? may be left
# out, one that ends in ?? may also be null, and each + in front needs a later version.
U32, I32 = range(2**32), range(-(2**31), 2**31)
U64, I64 = range(2**64), range(-(2**63), 2**63)
PAIRS = [(U32, U32)]
CUTS = [(U64, [(U32, I32)])]
DUAL = {
    "cut_exponent": I32,
    "cuts": CUTS,
    "factor_exponent": I32,
    "factor": [[I64]],
    "+sizes?": {"exponent": I32, "multipliers": [I64], "cuts": CUTS},
}
STEP = {
    "branch??": (U32, U32),
    "fix??": {"together": PAIRS, "apart": PAIRS},
    "dual??": DUAL,
}
U16 = range(2**16)
PASS = {"momentum": U16, "step": U16, "batch": U32, "senders": [U32], "sizes": [U32]}
PATHS = {
    "network": {
        "nodes": [U32],
        "sends": [U32],
        "takes": [U32],
        "++layers?": [[(U32, U32, U32)]],
        "demands": [(U32, U32, range(2**53))],
        "links": PAIRS,
        "rates": [range(2**53)],
        "lengths": [range(2**24 + 1)],
    },
    "exponent": range(-4096, 4097),
    "weights": [U64],
    "passes": [PASS],
}
PROOF = {
    "merges": [(U32, U32, U32, U32)],
    "blocks": [{"nodes": [U32], "steps": [STEP]}],
    "+paths?": PATHS,
}
POINT = {"resolution": (float, float), "proof": PROOF}
MARGIN = {"pair": (U32, U32), "lower": float, "upper": float, "moves": PAIRS}
NULL_GRAPH = {"edges": PAIRS, "++weights?": [float], "proof": PROOF}
LIKENESS = {
    "degrees": "with the same degrees",
    "shuffle": "with the same degrees and weights",
    "totals": "with the same totals",
    "own": "of the user's own",
}
QUESTION = {
    "profile?": {"shortfall": float, "memberships": [[U32]], "points": [POINT]},
    "margins?": [{**MARGIN, "proof?": PROOF}],
    "significance?": {
        "samples": U32,
        "++null?": set(LIKENESS),
        "++seed?": U64,
        "below": [NULL_GRAPH],
    },
}
FILE = {
    "format": {"modsdp-certificate"},
    "version": range(1, 4),
    "objective": {
        "kind": {"undirected", "directed", "bipartite", "matrix"},
        "signs": {"unsigned", "gomez", "rubinov-sporns"},
        "resolution": float,
        "simple": bool,
        "ignore_loops": bool,
        "sides?": [bool],
        "+cpm?": bool,
        "++layers?": {
            "names": [str],
            "of_nodes": [U32],
            "coupling": {"categorical", "temporal", "explicit"},
            "strength": float,
        },
    },
    "max_communities??": range(1, 2**64),
    "+constraints?": {
        "together": PAIRS,
        "apart": PAIRS,
        "fixed": [[U32]],
        "min_size??": range(1, 2**32),
        "max_size??": range(1, 2**32),
    },
    "modularity": float,
    "upper_bound": float,
    "nodes": [str],
    "membership": [U32],
    **PROOF,
    "+question?": QUESTION,
}


def require(condition: object, cause: str) -> None:
    if not condition:
        raise ValueError(cause)


def whole(number: Any, low: int, high: int, what: str) -> int:
    require(type(number) is int and low <= number < high, f"{what} is out of range")
    return int(number)


def double(number: Any) -> Fraction:
    require(abs(number) < 2**1024 - 2**970, "a number is not a finite double")
    return number if isinstance(number, Fraction) else Fraction(float(number))


def check_shape(value: Any, shape: Any, what: str, version: Any) -> None:
    if isinstance(shape, range):
        whole(value, shape.start, shape.stop, f"a number in {what}")
    elif isinstance(shape, list | tuple):
        require(type(value) is list, f"{what} is not a list")
        shapes = shape if isinstance(shape, tuple) else shape * len(value)
        require(len(value) == len(shapes), f"a list in {what} has the wrong length")
        for item, item_shape in zip(value, shapes):
            check_shape(item, item_shape, what, version)
    elif isinstance(shape, dict):
        require(type(value) is dict, f"{what} is not an object")
        keys = {key.strip("+?"): key for key in shape if key.count("+") < version}
        for name in value:
            require(name in keys, f"version {version} has no field {name!r} in {what}")
        for name, key in keys.items():
            require(name in value or key.endswith("?"), f"{what} lacks {name!r}")
            if name in value and not (value[name] is None and key.endswith("??")):
                check_shape(value[name], shape[key], name, version)
    elif isinstance(shape, set):
        require(type(value) is str and value in shape, f"no such {what}")
    elif shape is float:
        require(type(value) in (int, float), f"{what} is not a number")
        double(value)
    else:
        wanted = "true or false" if shape is bool else "a string"
        require(type(value) is shape, f"a value in {what} is not {wanted}")


def unpack(packed: bytes) -> bytes:
    limit = min(max(256_000_000, 100 * len(packed)), 4_000_000_000)
    content = bytearray()
    while packed:
        member = zlib.decompressobj(wbits=31)
        content += member.decompress(packed, limit + 1 - len(content))
        require(member.eof and len(content) <= limit, "gzip data is cut or too long")
        packed = member.unused_data
    return bytes(content)


def read_certificate(path: str) -> Any:
    def to_object(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(fields)) == len(fields), "an object repeats a key")
        return dict(fields)

    def to_number(digits: str) -> float:
        return -0.0 if digits == "-0" else int(digits)

    content = Path(path).read_bytes()
    require(len(content) <= 4_000_000_000, "the file is too long")
    text = (unpack(content) if content[:2] == b"\x1f\x8b" else content).decode(
        "utf-8-sig"
    )
    return json.loads(text, object_pairs_hook=to_object, parse_int=to_number)


def total(numbers: Iterable[Fraction]) -> Fraction:
    return sum(numbers, ZERO)


def gcd(numbers: Collection[Fraction]) -> Fraction:
    top = math.gcd(*(x.numerator for x in numbers))
    return Fraction(top, math.lcm(*(x.denominator for x in numbers)))


class State(str):
    """The name "node@layer", which knows its two parts."""

    node: str
    layer: str

    @classmethod
    def of(cls, node: str, layer: str) -> "State":
        state = cls(f"{node}@{layer}")
        state.node, state.layer = node, layer
        return state


class Weights(defaultdict[Pair, Fraction]):
    """Rule 1: the weights w. A pair in two layers is a coupling."""

    def __init__(self) -> None:
        super().__init__(Fraction)
        self.crowds: list[list[int]] = []  # the states of each node that has over 64


def unguard(name: str) -> str:
    """`modsdp export` puts an apostrophe before a name that a spreadsheet would run."""
    number = re.fullmatch(r"'+[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", name)
    return name[1:] if re.match(r"'+(\Z|\s*[=+@-])", name) and not number else name


def edge_type(word: str) -> str:
    known = ["", "directed", "undirected", "node", "leftnode", "rightnode"]
    require(word.lower() in known, f"no such Type: {word!r}")
    return word.lower()


def read_edges(path: str) -> list[Edge]:
    def weight(text: str) -> Fraction:
        require(text.isascii() and "_" not in text, f"{text!r} is not a weight")
        return double(float(text))

    with open(path, encoding="utf-8-sig", newline="") as file:
        lines = list(file)
    if lines and lines[0].strip() == "Source,Target,Weight,Type":
        table = csv.reader(lines[1:])
        return [
            (unguard(s), unguard(t), weight(w), edge_type(x)) for s, t, w, x in table
        ]
    if (
        lines
        and lines[0].strip() == "Source,Target,Weight,Type,SourceLayer,TargetLayer"
    ):
        return [
            (
                State.of(unguard(s), unguard(s_layer)),
                State.of(unguard(t), unguard(t_layer)),
                weight(w),
                "layer" if x == "Layer" else edge_type(x),
            )
            for s, t, w, x, s_layer, t_layer in csv.reader(lines[1:])
            if s_layer or not x.lower().endswith("node")
        ]
    rows = [line.split() for line in lines if line.strip() and line[0] not in "#%"]
    require({*map(len, rows)} <= {2, 3}, "a line is not 'source target [weight]'")
    return [(row[0], row[1], weight([*row, "1"][2]), "") for row in rows]


def check_layers(
    edges: list[Edge], order: list[str], position: dict[str, int], stated: Any
) -> None:
    """The stated layers must be the graph's, which come in this order."""
    states = [end for edge in edges for end in edge[:2] if isinstance(end, State)]
    require((len(order) > 1) == bool(stated), "only one of the two is in layers")
    if not stated:
        return
    names, of_nodes = stated["names"], stated["of_nodes"]
    require(sorted(names) == sorted(order), "the layers are not the graph's")
    require(stated["coupling"] != "temporal" or names == order, "the order differs")
    require(len(of_nodes) == len(position), "each node needs a layer")
    for state in states:
        layer = whole(of_nodes[position[state]], 0, len(names), "a layer")
        require(names[layer] == state.layer, f"{state!r} is in another layer")
    crosses = any(of_nodes[position[s]] != of_nodes[position[t]] for s, t, *_ in edges)
    require(crosses == (stated["coupling"] == "explicit"), "the couplings differ")
    require(stated["strength"] >= 0, "the coupling is negative")


def couple(w: Weights, names: list[str], stated: Any) -> None:
    """Rule 1: adds the couplings between each node's own states."""
    of_nodes, strength = stated["of_nodes"], double(stated["strength"])
    nodes = defaultdict(list)
    for i in sorted(range(len(names)), key=of_nodes.__getitem__):
        nodes[names[i].removesuffix(stated["names"][of_nodes[i]])].append(i)
    for states in nodes.values():
        if stated["coupling"] == "temporal":
            adjacent = [
                p for p in pairwise(states) if of_nodes[p[0]] + 1 == of_nodes[p[1]]
            ]
            w.update(dict.fromkeys(adjacent, strength))
        elif len(states) <= 64:
            w.update(dict.fromkeys(combinations(states, 2), strength))
        else:
            w.crowds.append(states)


def add_up(edges: list[Edge], names: list[str], objective: Any) -> Weights:
    """Rule 1: the weights w, as the objective reads the edges."""
    kind, simple = objective["kind"], objective["simple"]
    any_sign = objective["signs"] != "unsigned" or kind == "matrix" or simple
    any_sign = any_sign or objective.get("cpm")
    position = {name: i for i, name in enumerate(names)}
    require(len(position) == len(names), "two nodes have one name")
    named = (end.layer for edge in edges for end in edge[:2] if isinstance(end, State))
    order, edges = list(dict.fromkeys(named)), [e for e in edges if e[3] != "layer"]
    ends = {name for edge in edges for name in edge[:2]}
    require(ends >= set(names), "the certificate has a node that the graph lacks")
    require(ends <= set(names), "the graph has a node that the certificate lacks")
    w, layers = Weights(), objective.get("layers")
    check_layers(edges, order, position, layers)
    if layers and layers["coupling"] != "explicit":
        couple(w, names, layers)
    for source, target, weight, tag in edges:
        edge = f"the edge {source!r}-{target!r}"
        i, j = position[source], position[target]
        if kind == "bipartite" and tag in ("leftnode", "rightnode"):
            require(objective["sides"][i] is (tag == "rightnode"), "the sides differ")
        require(kind != "matrix" or tag != "directed", f"{edge} is directed")
        if tag.endswith("node") or (i == j and (simple or objective["ignore_loops"])):
            continue
        if layers and layers["of_nodes"][i] != layers["of_nodes"][j]:
            require(weight >= 0, f"{edge} is a negative coupling")
            pair, strength = (min(i, j), max(i, j)), double(layers["strength"])
            w[pair] = strength if simple else w[pair] + strength * weight
            continue
        require(weight >= 0 or any_sign, f"{edge} is negative")
        if kind == "bipartite":
            i, j = (j, i) if objective["sides"][i] else (i, j)
            crosses = objective["sides"][j] and not objective["sides"][i]
            require(crosses, f"{edge} lies within one side")
        elif kind != "directed":
            i, j = min(i, j), max(i, j)
        elif tag == "undirected" and i != j:
            w[j, i] += weight
        w[i, j] = Fraction(1) if simple else w[i, j] + weight
    return w


def null_entry(terms: list[Term], i: int, j: int) -> Fraction:
    both = (term for term in terms if i in term[1] and j in term[1])
    return total(c * (u[i] * v[j] + v[i] * u[j]) / 2 for c, u, v in both)


def null_gain(terms: list[Term], labels: list[int]) -> Fraction:
    """What the terms add over the pairs that share a label."""
    gain = ZERO
    for c, u, v in terms:
        sums: Vector = defaultdict(Fraction)
        for i in v:
            sums[labels[i]] += v[i]
        gain += c * total(u[i] * (sums[labels[i]] - v[i]) for i in u)
    return gain


class Matrix:
    """Rule 1: B, as a sparse part S and null terms. A gain is a value less tr B."""

    def __init__(self, w: Weights, n: int, objective: Any) -> None:
        self.sparse: list[dict[int, Fraction]] = [{} for _ in range(n)]
        self.terms: list[Term] = []  # first those of each layer's positive edges
        self.mass = ZERO  # M in rule 7
        self.steps: list[Fraction] = []  # those of the terms, in rule 2
        stated = objective.get("layers", {"names": [""], "of_nodes": [0] * n})
        self.layer_count = len(stated["names"])
        if objective["kind"] == "matrix":
            for (i, j), weight in w.items():
                self.add(i, j, weight / 2 if i == j else weight)
        else:
            self.add_layers(w, stated, objective)
        self.trace = total(self.entry(i, i) for i in range(n))
        self.totals = [(total(u.values()), total(v.values())) for _, u, v in self.terms]
        self.delta = gcd(self.steps + [2 * s for _, _, s in self.pairs()])

    def add(self, i: int, j: int, value: Fraction) -> None:
        self.sparse[i][j] = self.sparse[i].get(j, ZERO) + value
        self.sparse[j][i] = self.sparse[j].get(i, ZERO) + value
        self.mass += 2 * abs(value)

    def add_term(self, c: Fraction, u: Vector, v: Vector, undirected: bool) -> None:
        """The vectors have the same keys."""
        self.terms.append((c, u, v))
        self.steps.append((1 + undirected) * c * gcd(u.values()) * gcd(v.values()))
        self.mass += abs(c) * total(u.values()) * total(v.values())

    def add_layers(self, w: Weights, stated: Any, objective: Any) -> None:
        layers: list[Table] = [{} for _ in stated["names"]]
        nodes: list[list[int]] = [[] for _ in layers]
        couplings: Table = {}
        of_nodes = stated["of_nodes"]
        for i, layer in enumerate(of_nodes):
            nodes[layer].append(i)
        for (i, j), weight in w.items():
            within = of_nodes[i] == of_nodes[j]
            (layers[of_nodes[i]] if within else couplings)[i, j] = weight
        strength, cpm = double(stated.get("strength", 0)), objective.get("cpm")
        m = total(x if cpm else abs(x) for layer in layers for x in layer.values())
        require(m > 0, "the graph's total weight is not positive")
        mu = m + total(couplings.values())
        mu += strength * sum(math.comb(len(states), 2) for states in w.crowds)
        for sign in (1,) if cpm else (1, -1):
            for edges, members in zip(layers, nodes):
                if cpm:
                    self.add_potts(edges, members, mu, objective)
                else:
                    self.add_sign(edges, sign, mu, objective)
        for (i, j), weight in couplings.items():
            self.add(i, j, weight / mu / 2)
        for states in w.crowds:
            ones = dict.fromkeys(states, Fraction(1))
            self.add_term(strength / mu / 2, ones, dict(ones), True)
            for i in states:
                self.add(i, i, -strength / mu / 4)

    def add_sign(self, w: Table, sign: int, mu: Fraction, objective: Any) -> None:
        edges = {pair: abs(weight) for pair, weight in w.items() if sign * weight > 0}
        m, undirected = total(edges.values()), objective["kind"] == "undirected"
        own_share = edges and sign > 0 and objective["signs"] == "rubinov-sporns"
        d = mu * m / total(map(abs, w.values())) if own_share else mu
        u, v = ({i: ZERO for pair in edges for i in pair} for _ in "uv")
        for (i, j), size in edges.items():
            self.add(i, j, sign * size / d / 2)
            u[i] += size
            v[j] += size
        if undirected:
            u = {i: (u[i] + v[i]) / 2 for i in u}
            v = dict(u)
        c = -sign * double(objective["resolution"]) / (m * d) if edges else ZERO
        self.add_term(c, u, v, undirected)

    def add_potts(
        self, w: Table, nodes: list[int], mu: Fraction, objective: Any
    ) -> None:
        for (i, j), weight in w.items():
            self.add(i, j, weight / mu / 2)
        undirected = objective["kind"] == "undirected"
        c = -double(objective["resolution"]) / mu / (1 + undirected)
        ones = dict.fromkeys(nodes, Fraction(1))
        self.add_term(c, ones, dict(ones), undirected)

    def prohibitive_mass(self, labels: list[int]) -> Fraction:
        """Rule 7: what the prohibitive entries of a matrix objective add to M."""
        pairs = self.pairs()
        stake = total(
            2 * abs(s) for i, j, s in pairs if s > 0 or labels[i] == labels[j]
        )
        return total(-2 * s for _, _, s in pairs if -s > stake)

    def pairs(self) -> list[tuple[int, int, Fraction]]:
        rows = enumerate(self.sparse)
        return [(i, j, s) for i, row in rows for j, s in row.items() if i < j]

    def entry(self, i: int, j: int) -> Fraction:
        return self.sparse[i].get(j, ZERO) + null_entry(self.terms, i, j)

    def gain(self, labels: list[int]) -> Fraction:
        inner = total(2 * s for i, j, s in self.pairs() if labels[i] == labels[j])
        return inner + null_gain(self.terms, labels)

    def floor(self, gain: Fraction) -> Fraction:
        """Rule 2."""
        return gain // self.delta * self.delta if self.delta else ZERO

    def check_merge(self, i: int, j: int, a: int, b: int) -> None:
        """Rule 3: the weights a and b must show that j can safely absorb i."""
        s_i, s_j = self.sparse[i], self.sparse[j]
        others = {*s_i, *(s_j if b else ())} - {i, j}
        risk = total(abs(a * s_i.get(k, ZERO) - b * s_j.get(k, ZERO)) for k in others)
        for (c, u, v), (u_total, v_total) in zip(self.terms, self.totals):
            u_i, u_j, v_i, v_j = (x.get(k, ZERO) for x in (u, v) for k in (i, j))
            risk += abs(c / 2 * (a * u_i - b * u_j)) * (v_total - v_i - v_j)
            risk += abs(c / 2 * (a * v_i - b * v_j)) * (u_total - u_i - u_j)
        safe = a + b > 0 and (a + b) * self.entry(i, j) >= risk
        require(safe, f"the merge of node {i} into node {j} is not safe")

    def absorb(self, i: int, j: int) -> Fraction:
        """Lets j absorb i, and returns the gain."""
        gain, s_i, s_j = 2 * self.entry(i, j), self.sparse[i], self.sparse[j]
        for k in set(s_i) - {i}:
            value = self.sparse[k].pop(i)
            if k != j:
                s_j[k] = self.sparse[k][j] = s_j.get(k, ZERO) + value
        s_i.clear()
        for vector in (x for term in self.terms for x in term[1:] if i in x):
            vector[j] = vector.get(j, ZERO) + vector.pop(i)
        return gain

    def between(self, labels: list[int]) -> Fraction:
        """Rule 4: a bound on the gain of the pairs with different labels."""
        penalties = [term for term in self.terms if term[0] < 0]
        rewards = [term for term in self.terms if term[0] > 0]
        bound = null_gain(rewards, [0] * len(labels)) - null_gain(rewards, labels)
        for i, j, s in self.pairs():
            if labels[i] != labels[j]:
                bound += 2 * max(ZERO, s + null_entry(penalties, i, j))
        return bound


def first_members(n: int, pairs: Iterable[Any]) -> list[int]:
    """For each of n items, the first one that the pairs join it with."""
    earlier = list(range(n))

    def first(i: int) -> int:
        while earlier[i] != i:
            earlier[i] = earlier[earlier[i]]
            i = earlier[i]
        return i

    for pair in pairs:
        low, high = sorted(map(first, pair))
        earlier[high] = low
    return [first(i) for i in range(n)]


class Constraints:
    """The constraints, on the first nodes of the sets that they keep together."""

    def __init__(self, stated: Any, labels: list[int]) -> None:
        """Also checks that the partition with these labels meets them."""
        n, groups = len(labels), stated.get("fixed", [])
        together, apart = stated.get("together", []), stated.get("apart", [])
        for nodes in together + apart + groups:
            require(nodes and max(nodes) < n, "a constraint names no node of the graph")
        together = together + [(group[0], i) for group in groups for i in group]
        self.first = first_members(n, together)
        self.sizes = Counter(self.first)
        self.apart = [(self.first[i], self.first[j]) for i, j in apart]
        self.fixed = {self.first[group[0]] for group in groups}
        self.least: int = stated.get("min_size") or 1
        self.most: int = min(n, stated.get("max_size") or n)
        sized = self.least > 1 or stated.get("max_size")
        self.held = {*range(n)} if sized else self.fixed.union(*self.apart)
        met = [
            all(labels[i] == labels[j] for i, j in together),
            all(labels[i] != labels[j] for i, j in apart),
            len({labels[group[0]] for group in groups}) == len(groups),
            all(self.least <= size <= self.most for size in Counter(labels).values()),
        ]
        require(all(met), "the partition breaks a constraint")


@dataclass
class Block:
    """What all steps of a tree share."""

    b: Matrix
    constraints: Constraints
    cap: int
    least: int  # the fewest nodes that a community has within the block
    steps: Iterator[Any]


def excess(b: list[int], p: int) -> int:
    """b'b - least(sum of b, p)."""
    q, r = divmod(abs(sum(b)), p)
    return sum(x * x for x in b) - r * (q + 1) ** 2 - (p - r) * q**2


def power_of_two(exponent: Any) -> Fraction:
    return Fraction(2) ** whole(exponent, -4096, 4097, "an exponent")


def add_cuts(c: Table, cuts: Any, unit: Fraction, n: int) -> None:
    """Adds each multiplier · unit · bb' to C off its diagonal."""
    diagonal = [0] * n
    for multiplier, cut in cuts:
        weight = unit * whole(multiplier, 0, 2**53, "a multiplier")
        rows = {whole(i, 0, n, "a cut's row") for i, _ in cut}
        require(len(rows) == len(cut), "a cut repeats a row")
        for i, b_i in cut:
            diagonal[i] += multiplier * b_i**2
        for (i, b_i), (j, b_j) in combinations(sorted(cut), 2):
            c[i, j] += weight * b_i * b_j
    require(max(diagonal) < 2**120, "the squares in a row of the cuts reach 2^120")


def add_dual(c: Table, dual: Any, n: int, p: int) -> Fraction:
    """Rule 5: adds each λbb' to C off its diagonal; returns the sum of λ·excess(b)."""
    constant, unit = ZERO, power_of_two(dual["cut_exponent"])
    add_cuts(c, dual["cuts"], unit, n)
    for multiplier, cut in dual["cuts"]:
        constant += unit * multiplier * excess([b_i for _, b_i in cut], p)
    unit = power_of_two(dual["factor_exponent"])
    columns = []
    for column in dual["factor"]:
        require(len(column) <= n, "a column of the factor is too long")
        b = [whole(x, 1 - 2**53, 2**53, "an entry of the factor") for x in column]
        constant += unit * excess(b, p)
        columns.append([0] * (n - len(b)) + b)
    for row in zip(*columns):
        require(sum(map(mul, row, row)) < 2**120, "the squares in a row reach 2^120")
    for (i, row_i), (j, row_j) in combinations(enumerate(zip(*columns)), 2):
        c[i, j] += unit * sum(map(mul, row_i, row_j))
    return constant


def add_sizes(c: Table, dual: Any, sizes: list[int], block: Block) -> Fraction:
    """Rule 5: adds the inequalities on sizes to C, and returns their constant."""
    constant, unit, most = ZERO, power_of_two(dual["exponent"]), block.constraints.most
    add_cuts(c, dual["cuts"], -unit, len(sizes))
    for multiplier, cut in dual["cuts"]:
        b = [whole(b_i, 0, sizes[i] + 1, "a capacity's coefficient") for i, b_i in cut]
        q, r = divmod(sum(b), most)
        constant += unit * multiplier * (q * most**2 + r**2 - sum(map(mul, b, b)))
    mu = [
        unit * whole(x, 1 - 2**53, 2**53, "a multiplier") for x in dual["multipliers"]
    ]
    require(len(mu) in (0, len(sizes)), "the sizes need a multiplier for each row")
    for i, j in c if mu else ():
        c[i, j] -= mu[i] * sizes[j] + mu[j] * sizes[i]
    for mu_i, size in zip(mu, sizes):
        constant += 2 * mu_i * ((most if mu_i > 0 else block.least) - size)
    return constant


def bound_tree(
    block: Block, rows: list[list[int]], apart: list[Pair], depth: int
) -> Bound:
    """Rules 5 and 6: reads one subtree, and bounds the gain of the partitions that
    keep the nodes of each row together, and the pairs of nodes in `apart` apart."""
    b, constraints, step = block.b, block.constraints, next(block.steps, None)
    if step is None:
        raise ValueError("a subtree is missing")
    require(depth <= 10_000, "the tree is too deep")
    require(not (step.get("branch") and step.get("fix")), "a step branches and fixes")
    n, row_of = len(rows), {x: i for i, row in enumerate(rows) for x in row}
    sizes = [sum(constraints.sizes[x] for x in row) for row in rows]
    held = {tuple(sorted((row_of[x], row_of[y]))) for x, y in apart}
    feasible = all(i != j for i, j in held) and max(sizes) <= constraints.most

    c: Table = {}
    for i, j in combinations(range(n), 2):
        c[i, j] = total(b.entry(x, y) for x, y in product(rows[i], rows[j]))
    held |= {(i, j) for i, j in c if sizes[i] + sizes[j] > constraints.most}
    own = total(2 * b.entry(x, y) for row in rows for x, y in combinations(row, 2))
    if feasible and step.get("dual") is not None:
        own += add_dual(c, step["dual"], n, min(block.cap, n))
        if "sizes" in step["dual"]:
            own += add_sizes(c, step["dual"]["sizes"], sizes, block)
    own += total(max(ZERO, 2 * c[pair]) for pair in c if pair not in held)

    def pair_of_rows(pair: Any) -> Pair:
        i, j = sorted(whole(i, 0, n, "a pair's row") for i in pair)
        require(i != j, "a pair names one row twice")
        return i, j

    def subtree(joined: list[Pair], parted: list[Pair]) -> Bound:
        first = first_members(n, joined)
        new = [[x for x in row_of if first[row_of[x]] == k] for k in sorted({*first})]
        decided = [(rows[i][0], rows[j][0]) for i, j in parted]
        return bound_tree(block, new, apart + decided, depth + 1)

    cases: list[Bound] = [math.inf]
    if step.get("branch") is not None:
        pair = pair_of_rows(step["branch"])
        cases = [subtree([pair], []), subtree([], [pair])]
    elif step.get("fix") is not None:
        joined = [pair_of_rows(pair) for pair in step["fix"]["together"]]
        parted = [pair_of_rows(pair) for pair in step["fix"]["apart"]]
        losses = [ZERO if pair in held else 2 * c[pair] for pair in joined]
        losses += [-2 * c[pair] for pair in parted if pair not in held]
        cases = [subtree(joined, parted), *(b.floor(own - loss) for loss in losses)]
    return min(b.floor(own), max(cases)) if feasible else -math.inf


def bound_block(
    b: Matrix, constraints: Constraints, cap: int, nodes: list[int], steps: Any
) -> Fraction:
    require(1 <= len(nodes) <= 50_000, "a block is empty or too large")
    n, inside = len(b.sparse), set(nodes)
    outside = n - sum(constraints.sizes[node] for node in nodes)
    cap, least = min(cap, n // constraints.least), max(0, constraints.least - outside)
    apart = [pair for pair in constraints.apart if inside.issuperset(pair)]
    apart += combinations(inside & constraints.fixed, 2)
    block = Block(b, constraints, cap, least, iter(steps))
    bound = bound_tree(block, [[node] for node in nodes], apart, 0)
    require(not list(block.steps), "steps follow the end of a tree")
    return Fraction(bound)


Arcs = list[list[Pair]]  # each node's neighbours, with the links to them


def grow_tree(arcs: Arcs, lengths: list[int], root: int) -> dict[int, Pair]:
    """Rule 8: each node's parent and link, with parents first. The root has none."""
    distances: dict[int, int] = {}
    tree, queue = {}, [(0, 0, root, root)]
    while queue:
        distance, link, node, parent = heapq.heappop(queue)
        if distance < 255 and node not in distances:
            distances[node], tree[node] = distance, (parent, link)
            for other, link in arcs[node]:
                further = distance + 1 + 254 * lengths[link] // 2**24
                heapq.heappush(queue, (further, link, other, node))
    del tree[root]
    return tree


def null_demands(network: Any) -> Any:
    """Rule 8: for each layer, a list of (node, sends, takes)."""
    places = range(len(network["nodes"]))
    return network.get("layers", [[*zip(places, network["sends"], network["takes"])]])


def send_pass(
    network: Any, arcs: Arcs, lengths: list[int], this: Any
) -> tuple[list[int], int]:
    """Rule 8: the flow on each link and all that is sent. It changes the lengths."""
    senders, sizes = this["senders"], this["sizes"] or [1] * len(this["senders"])
    require(all(sizes) and sum(sizes) == len(senders) < 2**31, "sizes do not fit")
    require(this["batch"] and max(senders, default=-1) < len(arcs), "no such pass")
    copies, rest = Counter(senders), iter(senders)
    trees = [[next(rest) for _ in range(size)] for size in sizes]
    demands = defaultdict(list)
    for sender, taker, amount in network["demands"]:
        demands[sender].append((taker, amount))
    nulls = [{i: (s, t) for i, s, t in layer} for layer in null_demands(network)]
    flows, sent = [0] * len(lengths), 0
    for first in range(0, len(trees), this["batch"]):
        batch, before = trees[first : first + this["batch"]], list(flows)
        for root, *others in batch:
            tree = grow_tree(arcs, lengths, root)
            demanded = dict.fromkeys([root, *tree], 0)
            for i, amount in (pair for pair in demands[root] if pair[0] in demanded):
                demanded[i] += amount // copies[root]
            sent += sum(demanded.values())
            for i, (parent, link) in reversed(tree.items()):
                flows[link] += demanded[i]
                demanded[parent] += demanded[i]
            reached = [i for i in [root, *others] if i in demanded]
            for null in (null for null in nulls if any(i in null for i in reached)):
                takes = {i: null.get(i, (0, 0))[1] for i in demanded}
                sends = dict.fromkeys(takes, 0)
                for i in reached:
                    sends[i] += null.get(i, (0, 0))[0] // copies[i]
                w, d = sum(sends.values()), sum(takes.values())
                sent += sum(sends[i] * (d - takes[i]) for i in takes)
                for i, (parent, link) in reversed(tree.items()):
                    flows[link] += sends[i] * (d - takes[i]) + (w - sends[i]) * takes[i]
                    sends[parent] += sends[i]
                    takes[parent] += takes[i]
        share = 2**24 * len(batch) // len(trees)
        for link, rate in enumerate(network["rates"]):
            load = min((flows[link] - before[link]) * rate // 2**52, 2**40)
            moved = lengths[link] + this["step"] * (load - share) // 2**16
            lengths[link] = min(max(moved, 0), 2**24)
    return flows, sent


def check_network(b: Matrix, network: Any, weight: Fraction) -> None:
    """Rule 8: its limits, and that passes of this total weight send no more than is due."""
    nodes, links, demands = network["nodes"], network["links"], network["demands"]
    for i, j, *_ in links + demands:
        require(i != j and max(i, j) < len(nodes), "a link or demand names no pair")
    require(len(network["rates"]) == len(links) < 2**31, "each link needs a rate")
    require(len(network["lengths"]) == len(links), "each link needs a length")
    require(sum(demand[2] for demand in demands) < 2**61, "the demands are too large")
    sends, takes = network["sends"], network["takes"]
    for vector in sends, takes:
        require(len(vector) == len(nodes) and sum(vector) < 2**31, "no such vector")
    if "layers" in network:
        fits = len(network["layers"]) <= b.layer_count > 1 and not any(sends)
        require(fits, "the network's layers do not fit the objective")
    demanded = 0
    for layer, members in enumerate(null_demands(network)):
        places, sends, takes = ([member[k] for member in members] for k in range(3))
        rising = all(map(lt, places, [*places[1:], len(nodes)]))
        demanded += sum(sends) * sum(takes)
        small = max(sum(sends), sum(takes)) < 2**31 and demanded < 2**62
        require(rising and small, "no such layer of the network")
        if weight and any(sends) and any(takes):
            require(b.terms, "there is no null model to send")
            c, u, v = b.terms[layer]
            least_u = min(u.get(nodes[i], ZERO) / s for i, s, _ in members if s)
            least_v = min(v.get(nodes[i], ZERO) / t for i, _, t in members if t)
            require(weight <= -c * least_u * least_v, "more is sent than is demanded")


def bound_paths(b: Matrix, paths: Any) -> Fraction:
    """Rule 8: a bound on the gain of all pairs."""
    network, weights = paths["network"], paths["weights"]
    nodes, links = network["nodes"], network["links"]
    unit: Fraction = Fraction(2) ** paths["exponent"]
    require(len(weights) == len(paths["passes"]), "each pass needs a weight")
    require(sum(weights) < 2**53, "the weights are too large")
    check_network(b, network, unit * sum(weights))
    arcs: Arcs = [[] for _ in nodes]
    for link, (i, j) in enumerate(links):
        arcs[i].append((j, link))
        arcs[j].append((i, link))
    lengths = earlier = network["lengths"]
    flows, sent = [0] * len(links), 0
    for this, weight in zip(paths["passes"], weights):
        moved = [
            x + this["momentum"] * (x - y) // 2**16 for x, y in zip(lengths, earlier)
        ]
        earlier, lengths = lengths, [min(max(x, 0), 2**24) for x in moved]
        more_flows, more_sent = send_pass(network, arcs, lengths, this)
        flows = [flow + weight * more for flow, more in zip(flows, more_flows)]
        sent += weight * more_sent
    gains: Table = defaultdict(Fraction, {(i, j): 2 * s for i, j, s in b.pairs()})
    changes = [(i, j, -flow) for (i, j), flow in zip(links, flows)]
    changes += [(i, j, sum(weights) * amount) for i, j, amount in network["demands"]]
    for i, j, change in changes:
        gains[min(nodes[i], nodes[j]), max(nodes[i], nodes[j])] += unit * change
    attraction = null_gain([t for t in b.terms if t[0] > 0], [0] * len(b.sparse))
    positive = total(max(ZERO, gain) for gain in gains.values())
    return positive + attraction + unit * (sum(flows) - sent)


def bound_gain(
    b: Matrix, constraints: Constraints, cap: int, certificate: Any
) -> Fraction:
    """Rule 7: the merges, the blocks' trees and the pairs between blocks."""
    n, firsts = len(b.sparse), constraints.first
    bound = total(b.absorb(i, first) for i, first in enumerate(firsts) if i != first)
    free, labels = set(firsts), list(range(n))

    def take(node: Any) -> int:
        require(whole(node, 0, n, "a node") in free, f"node {node} is already taken")
        free.remove(node)
        return int(node)

    for node, into, alpha, beta in certificate["merges"]:
        i, j = take(node), take(into)
        free.add(j)
        moving = {i, j} if beta else {i}
        require(not moving & constraints.held, "a merge moves a constrained node")
        b.check_merge(i, j, alpha, beta)
        bound += b.absorb(i, j)
    if "paths" in certificate:
        require(not certificate["blocks"], "a proof has both blocks and paths")
        for node in certificate["paths"]["network"]["nodes"]:
            take(node)
        return bound + b.floor(bound_paths(b, certificate["paths"]))
    for block in certificate["blocks"]:
        nodes = [take(node) for node in block["nodes"]]
        bound += bound_block(b, constraints, cap, nodes, block["steps"])
        for node in nodes:
            labels[node] = nodes[0]
    return bound + b.floor(b.between(labels))


def check_objective(objective: Any, n: int) -> None:
    kind, signs, gamma = objective["kind"], objective["signs"], objective["resolution"]
    simple, sides = objective["simple"], objective.get("sides", [])
    require(not simple or kind in ("undirected", "bipartite"), "it cannot be simple")
    require(kind != "matrix" or (signs, gamma) == ("unsigned", 1), "no such matrix")
    plain = kind in ("undirected", "directed") and signs == "unsigned"
    require(plain or not objective.get("cpm"), "no such constant Potts model")
    require(kind != "matrix" or "layers" not in objective, "a matrix has no layers")
    require(gamma >= 0, "the resolution is negative")
    require(len(sides) == (n if kind == "bipartite" else 0), "the sides do not fit")


def check_partition(certificate: Any, membership: list[int]) -> Constraints:
    n, cap = len(certificate["nodes"]), certificate.get("max_communities")
    labels = [whole(x, 0, n, "a community") for x in membership]
    require(len(labels) == n > 0, "the partition and the nodes differ in length")
    within = len(set(labels)) <= (cap or n)
    require(within, "the partition has more communities than the cap")
    return Constraints(certificate.get("constraints", {}), labels)


def proved_bound(
    w: Weights, objective: Any, constraints: Constraints, certificate: Any, proof: Any
) -> Fraction:
    """Rule 7: what a proof gives under the certificate's cap."""
    n, stated_cap = len(certificate["nodes"]), certificate.get("max_communities")
    b, cap = Matrix(w, n, objective), stated_cap or n
    alone = cap == 1 or n < 2 * constraints.least  # there is no other partition
    only = b.gain(certificate["membership"]) if alone else None
    gain = bound_gain(b, constraints, cap, proof)
    plain = (objective["kind"], objective["signs"]) == ("undirected", "unsigned")
    if plain and stated_cap and not objective.get("cpm") and "layers" not in objective:
        gain = min(gain, b.floor(1 - double(objective["resolution"]) / cap - b.trace))
    return b.trace + (gain if only is None else only)


def check(edges: list[Edge], certificate: Any) -> tuple[Fraction, Fraction]:
    """The partition's modularity and the proved bound. Any exception is a rejection."""
    return check_all(edges, certificate)[:2]


def check_all(
    edges: list[Edge], certificate: Any
) -> tuple[Fraction, Fraction, list[str]]:
    """The same, and what is proved about the certificate's question."""
    require(type(certificate) is dict, "not a certificate")
    version = whole(certificate.get("version"), 1, 4, "the version")
    check_shape(certificate, FILE, "the certificate", version)
    objective, n = certificate["objective"], len(certificate["nodes"])
    check_objective(objective, n)
    labels = certificate["membership"]
    constraints = check_partition(certificate, labels)

    w = add_up(edges, certificate["nodes"], objective)
    b = Matrix(w, n, objective)
    value = b.trace + b.gain(labels)
    unusable = b.prohibitive_mass(labels) if objective["kind"] == "matrix" else ZERO
    allowed = (b.mass - unusable) / 2**40 + unusable / 2**1000 + Fraction(1, 2**1074)
    error = abs(value - double(certificate["modularity"]))
    require(error <= allowed, "the modularity is wrong")
    bound = proved_bound(w, objective, constraints, certificate, certificate)
    require(bound <= double(certificate["upper_bound"]), "the bound is not proved")
    if "question" not in certificate:
        return value, bound, []
    require(len(certificate["question"]) == 1, "there must be one question")
    [(name, claim)] = certificate["question"].items()
    checked = Checked(certificate, edges, w, constraints, value, bound)
    return value, bound, QUESTIONS[name](claim, checked)


@dataclass
class Checked:
    """What the check of the certificate's own partition and bound has established."""

    file: Any
    edges: list[Edge]
    w: Weights
    constraints: Constraints
    value: Fraction
    bound: Fraction


def rounded_up(number: Fraction) -> float:
    near = float(number)
    return near if near >= number else math.nextafter(near, math.inf)


def short(number: Fraction) -> str:
    return str(number if number.denominator < 2**32 else float(number))


def scope(file: Any) -> str:
    """The start of a sentence that holds only within the cap."""
    cap = file.get("max_communities")
    noun = "community" if cap == 1 else "communities"
    return f"among partitions with at most {cap} {noun}, " if cap else ""


def check_profile(claim: Any, c: Checked) -> list[str]:
    objective, n = c.file["objective"], len(c.file["nodes"])
    require(objective["kind"] != "matrix", "a matrix objective has no profile")
    memberships = [c.file["membership"], *claim["memberships"]]
    both = [Matrix(c.w, n, {**objective, "resolution": gamma}) for gamma in (0, 1)]
    lines = []
    for labels in memberships:
        check_partition(c.file, labels)
        at_zero, at_one = (b.trace + b.gain(labels) for b in both)
        lines.append((at_zero, at_zero - at_one))
    gammas, bounds = [double(objective["resolution"])], [c.bound]
    for point in claim["points"]:
        top, bottom = map(double, point["resolution"])
        require(bottom >= 1 and top / bottom > gammas[-1], "the points do not rise")
        there = {**objective, "resolution": top / bottom}
        gammas.append(top / bottom)
        bounds.append(proved_bound(c.w, there, c.constraints, c.file, point["proof"]))
    corners = [gammas[0]]
    for (a, fall), (next_a, next_fall) in pairwise(lines):
        require(fall > next_fall, "a piece falls no less than the one before it")
        corners.append((a - next_a) / (fall - next_fall))
    corners.append(gammas[-1])
    require(all(map(lt, corners, corners[1:])), "the breakpoints do not rise")
    shortfall = ZERO
    for gamma, (a, fall) in zip(corners, [*lines, lines[-1]]):
        k = max(1, bisect_left(gammas, gamma))
        share = (gamma - gammas[k - 1]) / (gammas[k] - gammas[k - 1])
        chord = bounds[k - 1] + share * (bounds[k] - bounds[k - 1])
        shortfall = max(shortfall, chord - (a - gamma * fall))
    require(shortfall <= double(claim["shortfall"]), "the shortfall is not proved")
    within = f"within {rounded_up(shortfall)} of the best"
    ends = [*map(short, corners)]
    return [
        scope(c.file)
        + f"at every resolution from {ends[0]} to {ends[-1]}, its piece's partition is "
        + (within if shortfall else "exactly optimal"),
        *(
            f"piece from {low} to {high}, communities: {len(set(labels))}"
            for low, high, labels in zip(ends, ends[1:], memberships)
        ),
    ]


def check_margins(claims: Any, c: Checked) -> list[str]:
    objective, labels = c.file["objective"], c.file["membership"]
    require(is_unconstrained(c.file), "margins take no constraints")
    n, lowers, uppers = len(labels), [], []
    b = Matrix(c.w, n, objective)
    for claim in claims:
        i, j = (whole(node, 0, n, "a node") for node in claim["pair"])
        joins = labels[i] != labels[j]
        joined = [labels[j] if label == labels[i] else label for label in labels]
        rival = list(labels) if claim["moves"] else joined
        for node, label in claim["moves"]:
            rival[node] = whole(label, 0, n, "a community")
        check_partition(c.file, rival)
        pair = Constraints({"together" if joins else "apart": [[i, j]]}, rival)
        bound = c.bound
        if "proof" in claim:
            proved = proved_bound(c.w, objective, pair, c.file, claim["proof"])
            bound = min(bound, proved)
        lowers.append(c.value - bound)
        uppers.append(c.value - b.trace - b.gain(rival))
        require(double(claim["lower"]) <= lowers[-1], "a margin is not proved")
        require(double(claim["upper"]) >= uppers[-1], "a margin's moves lose more")
    found = [
        (
            f"{scope(c.file)}the margins of {len(claims)} pairs of nodes lie within "
            f"their stated bounds, and {sum(lower > 0 for lower in lowers)} are positive"
        )
    ]
    if not claims:
        return found
    pairs, count = [claim["pair"] for claim in claims], len(set(labels))
    sets = set(first_members(n, [(i, j) for i, j in pairs if labels[i] == labels[j]]))
    apart = {frozenset((labels[i], labels[j])) for i, j in pairs}
    complete = sum(len(two) == 2 for two in apart) == math.comb(count, 2)
    lower = min(lowers) if complete and len(sets) == count else c.value - c.bound
    low, high = 0.0 - rounded_up(-lower), rounded_up(min(uppers))
    found.append(f"{scope(c.file)}the best other partition loses from {low} to {high}")
    return found + [f"{scope(c.file)}the optimum is unique"] * (lower > 0)


def is_unconstrained(file: Any) -> bool:
    stated = file.get("constraints", {})
    return not any(x for key, x in stated.items() if (key, x) != ("min_size", 1))


def check_significance(claim: Any, c: Checked) -> list[str]:
    objective, names = c.file["objective"], c.file["nodes"]
    plain = objective["kind"] != "matrix" and is_unconstrained(c.file)
    require(plain, "a significance takes no matrix objective and no constraints")
    require("layers" not in objective, "a significance takes no layers")

    model = claim.get("null", "degrees")
    require(model != "totals" or objective["kind"] == "bipartite", "totals need sides")

    def kept(edges: list[Edge]) -> Any:
        """What the null model keeps of a graph."""
        w = add_up(edges, names, objective)
        dropped = objective["simple"] or objective["ignore_loops"]
        records = [e for e in edges if not e[3].endswith("node")]
        records = [e for e in records if e[0] != e[1] or not dropped]
        ones = objective["simple"] or all(e[2] == 1 for e in records)
        plain = ones and all(i != j and w[i, j] == 1 for i, j in w)
        require(plain or model != "degrees", "the graph has weights, repeats or loops")
        links = {(i, j): weight for (i, j), weight in w.items() if i != j}
        sums = {(i, side): ZERO for i in range(len(names)) for side in (False, True)}
        for (i, j), weight in links.items():
            for end in [(i, False), (j, objective["kind"] != "undirected")]:
                sums[end] += weight if model == "totals" else 1
        if model == "shuffle":
            return sums, sorted(links.values()), w.items() - links.items()
        return None if model == "own" else sums

    samples, below = claim["samples"], len(claim["below"])
    require(below <= samples, "it lists more null graphs than it has samples")
    observed, nodes = kept(c.edges), [(name, name, ZERO, "node") for name in names]
    distinct = set()
    for null in claim["below"]:
        weights = map(double, null.get("weights", [1] * len(null["edges"])))
        pairs = zip(null["edges"], weights, strict=True)
        edges = nodes + [(names[i], names[j], weight, "") for (i, j), weight in pairs]
        require(kept(edges) == observed, "a null graph is not like the observed one")
        w = add_up(edges, names, objective)
        distinct.add(frozenset(w.items()))
        bound = proved_bound(w, objective, c.constraints, c.file, null["proof"])
        require(bound < c.value, "a null graph's bound is not below the value")
    return [
        (
            f"{scope(c.file)}{below} draws {LIKENESS[model]} ({len(distinct)} distinct) "
            "have no partition as good as the certificate's"
        ),
        (
            f"if they are among {samples} that were drawn fairly, which no checker "
            f"can tell, then p <= {1 + samples - below}/{1 + samples}"
        ),
    ]


QUESTIONS = {
    "profile": check_profile,
    "margins": check_margins,
    "significance": check_significance,
}


def main() -> None:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    sys.setrecursionlimit(21_000)  # two calls for each of a tree's 10,000 levels
    try:
        file = read_certificate(sys.argv[2])
        value, bound, findings = check_all(read_edges(sys.argv[1]), file)
    except Exception as cause:
        raise SystemExit(f"rejected: {cause!r}") from cause
    print("objective:", json.dumps(file["objective"]))
    print("most communities:", file.get("max_communities") or "any number")
    if "constraints" in file:
        print("constraints:", json.dumps(file["constraints"]))
    print("modularity:", float(value))
    print("upper bound:", rounded_up(bound))
    for finding in findings:
        print("proved:", finding)
    verdict = "exactly optimal" if bound == value else "the bound holds"
    print("accepted:", "all of the above holds" if findings else verdict)


if __name__ == "__main__":
    main()
