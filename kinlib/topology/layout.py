"""Places in the plane for a graph's vertices."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from kinlib.topology.graphs import Graph, Link


def layout(graph: Graph) -> dict[Link, complex]:
    """Places within the unit circle, at distances like those along the graph, with few crossings.

    Each vertex moves again and again to where the others would have it, from many random starts.
    The layouts of networkx take no account of crossings, or of vertices that graze an edge.
    """
    import networkx as nx

    steps, links = nx.floyd_warshall_numpy(graph), list(graph)
    weights = np.where(steps > 0, 1 / np.maximum(steps, 1) ** 2, 0)
    z = np.random.default_rng(0).normal(size=(100, len(links), 2)) @ [1, 1j]
    for _ in range(120):
        wanted = z[:, None] + steps * np.exp(1j * np.angle(z[:, :, None] - z[:, None]))
        z = (z + (weights * wanted).sum(axis=2) / weights.sum(axis=1)) / 2
    apart = np.abs(z[:, :, None] - z[:, None])
    cost = (weights * (apart - steps) ** 2).sum(axis=(1, 2))
    ends = [z[:, [links.index(a), links.index(b)]].T for a, b in graph.edges]
    for (a, b), (c, d) in combinations(ends, 2):
        sides = [
            ((q - p).conj() * (r - p)).imag
            for p, q, r in ((a, b, c), (a, b, d), (c, d, a), (c, d, b))
        ]
        cost += 0.8 * ((sides[0] * sides[1] < -1e-9) & (sides[2] * sides[3] < -1e-9))
    for a, b in ends:  # and no vertex should graze an edge that is not its own
        local = (z - a[:, None]) / (b - a)[:, None]
        grazing = (np.abs(local.real - 0.5) < 0.49) & (np.abs(local.imag) < 0.22)
        cost += 2 * grazing.sum(axis=1)
    best = z[cost.round(2).argmin()]
    best -= best.mean()
    best *= np.exp(-0.5j * np.angle((best**2).sum() + 1e-3))  # lay its long way level
    return dict(zip(links, best / np.abs(best).max(), strict=True))
