"""The rivals' view of the city."""

import collections
import heapq
import math
import random
from collections.abc import Callable

import sumolib

from device import Event


class Roads:
    """The edges that cars may drive, and fastest paths over them."""

    def __init__(self, path: str) -> None:
        edges = [e for e in sumolib.net.readNet(path).getEdges() if e.allows("passenger")]
        self.length_m = {e.getID(): e.getLength() for e in edges}
        self.time_s: dict[str, float] = {e.getID(): e.getLength() / e.getSpeed() + 2 for e in edges}
        self.next = {e.getID(): [n.getID() for n in e.getAllowedOutgoing("passenger")] for e in edges}
        self.turn_s: dict[tuple[str, str], float] = collections.defaultdict(float)
        self.slow_s = dict(self.time_s)
        self.jams: dict[str, tuple[float, float]] = {}
        # Errands end where one edge alone leads in, so that reaching the junction and driving the edge are the same.
        ways_in = collections.Counter(e.getToNode() for e in edges)
        self.starts = [e.getID() for e in edges if e.getLength() > 40]
        self.ends = [e.getID() for e in edges if e.getLength() > 20 and ways_in[e.getToNode()] == 1]

    def learn(self, traversals: list[Event]) -> None:
        seen = collections.defaultdict(list)
        for t in traversals:
            seen[t["edge"]].append(t["exited_at"] - t["entered_at"])
        for edge, times in seen.items():
            self.time_s[edge] = (sum(times) + self.time_s[edge]) / (len(times) + 1)
        for edge, mean in self.time_s.items():
            self.slow_s[edge] = mean + 15 + 2 * math.sqrt((400 + sum((t - mean) ** 2 for t in seen[edge])) / (len(seen[edge]) + 1))
        last: dict[str, tuple[str, float, float]] = {}
        extras = collections.defaultdict(list)
        for t in traversals:
            extra = t["exited_at"] - t["entered_at"] - self.time_s[t["edge"]]
            edge, before, exited = last.get(t["vehicle"], ("", 0, 0))
            if exited == t["entered_at"]:
                extras[edge, t["edge"]].append(before + extra)
            last[t["vehicle"]] = t["edge"], extra, t["exited_at"]
        self.turn_s.update({turn: sum(values) / (len(values) + 5) for turn, values in extras.items()})

    def hear(self, edge: str, now: float, seconds: float, finished: bool) -> None:
        """One slow vehicle makes a jam, and one quick vehicle ends it."""
        if seconds > self.slow_s.get(edge, math.inf):
            self.jams[edge] = now, (seconds if finished else 1.5 * seconds) - self.time_s[edge]
        elif finished:
            self.jams.pop(edge, None)

    def by_edge(self, _: str, edge: str) -> float:
        return self.time_s[edge]

    def by_news(self, now: float, before: str, edge: str) -> float:
        heard, delay = self.jams.get(edge, (now, 0))
        return max(0.1, self.time_s[edge] + self.turn_s[before, edge]) + delay * math.exp((heard - now) / 300)

    def path(self, first: str, last: str, cost: Callable[[str, str], float]) -> list[str]:
        queue = [(0.0, first, "")]
        before: dict[str, str] = {}
        while queue and last not in before:
            spent, edge, via = heapq.heappop(queue)
            if edge not in before:
                before[edge] = via
                for onward in self.next[edge]:
                    heapq.heappush(queue, (spent + cost(edge, onward), onward, edge))
        path = [last] if last in before else []
        while path and before[path[-1]]:
            path.append(before[path[-1]])
        return path[::-1]

    def errand(self, rng: random.Random, shortest_m: float, noise: float) -> list[str]:
        while True:
            path = self.path(rng.choice(self.starts), rng.choice(self.ends), lambda _, e: self.time_s[e] * rng.lognormvariate(0, noise))
            if sum(self.length_m[e] for e in path) >= shortest_m:
                return path
