"""Errands, incidents and reports through one simulated day."""

import argparse
import collections
import functools
import heapq
import random

import libsumo as sumo

from device import Device, Event
from roads import Roads
from score import ARMS, SLACKS, Errand
from service import Service

MONDAY = 1772409600


class Day:
    """One run of SUMO. On days of history the vans take varied routes, so that side roads are driven too."""

    def __init__(self, args: argparse.Namespace, roads: Roads, number: int, service: Service | None) -> None:
        self.args, self.roads, self.number, self.service = args, roads, number, service
        self.rng = random.Random(args.seed * 1000 + number)
        self.scored = number >= args.history_days
        self.arms = ARMS if service else ARMS[:3]
        self.midnight = MONDAY + 86400 * (number + 2 * (number // 5))
        self.devices: dict[str, Device] = {}
        self.errands: dict[str, Errand] = {}
        self.advised: dict[str, list[str]] = {}
        self.incidents: list[tuple[float, str, float]] = []
        self.outbox: list[Event] = []
        self.traversals: list[Event] = []
        self.awaited: dict[str, float] = {}

    def run(self) -> None:
        a = self.args
        options = f"--begin {a.begin} --scale {a.scale} --seed {self.rng.randrange(10**6)} --random-depart-offset 120 --no-warnings"
        options += (
            " --no-step-log --xml-validation never --ignore-route-errors --time-to-teleport 300 --device.rerouting.adaptation-steps 120"
        )
        sumo.start(["sumo", "-n", a.net, "-r", a.routes, *options.split(), *(["-a", a.additional] if a.additional else [])])
        for arm in ARMS:
            sumo.vehicletype.copy("DEFAULT_VEHTYPE", arm)
            sumo.vehicletype.setSpeedDeviation(arm, 0)
        sumo.vehicletype.setParameter("sumo", "has.rerouting.device", "true")
        for second in range(a.seconds + 1500):
            if 300 <= second < a.seconds - 300 and second % a.every == 0:
                self.dispatch(f"{self.number}-{second}")
            self.disturb(second)
            sumo.simulationStep()
            self.observe(self.midnight + sumo.simulation.getTime(), second)
            if self.service and second % 4 == 0:
                self.listen(self.service)
            self.steer()
        sumo.close()

    def dispatch(self, name: str) -> None:
        path = self.roads.errand(self.rng, self.args.shortest, 0 if self.scored else 0.5)
        slack = SLACKS[len(self.errands) % 3]
        self.errands[name] = {"slack": slack, "budget": slack * sum(self.roads.time_s[e] for e in path[1:]), "to": path[-1]}
        for arm in self.rng.sample(self.arms, len(self.arms)):
            sumo.route.add(f"{arm}/{name}", path)
            sumo.vehicle.add(f"{arm}/{name}", f"{arm}/{name}", arm, departLane="best", departSpeed="max")

    def disturb(self, second: int) -> None:
        """An incident slows a road that some car is on to a crawl, for five to fifteen minutes."""
        begins, draw, lasts = self.rng.random() < self.args.incidents / 3600, self.rng.random(), self.rng.uniform(300, 900)
        if begins and second < self.args.seconds:
            slowed = {edge for _, edge, _ in self.incidents}
            busy = sorted(e for e, m in self.roads.length_m.items() if m > 60 and e not in slowed and sumo.edge.getLastStepVehicleNumber(e))
            if busy:
                edge = busy[int(draw * len(busy))]
                heapq.heappush(self.incidents, (second + lasts, edge, sumo.lane.getMaxSpeed(f"{edge}_{sumo.edge.getLaneNumber(edge) - 1}")))
                sumo.edge.setMaxSpeed(edge, 0.8)
        while self.incidents and self.incidents[0][0] <= second:
            sumo.edge.setMaxSpeed(*heapq.heappop(self.incidents)[1:])

    def observe(self, now: float, second: int) -> None:
        for name in sumo.simulation.getDepartedIDList():
            if name.partition("/")[0] == "sumo":
                sumo.vehicle.setParameter(name, "device.rerouting.period", "15")
            if name.partition("/")[0] in ARMS or random.Random(f"{self.number}{name}").random() < self.args.share:
                self.devices[name] = Device(name, now)
        arrived = set(sumo.simulation.getArrivedIDList())
        for name, device in list(self.devices.items()):
            arm, _, errand_name = name.partition("/")
            errand, index, announced = self.errands.get(errand_name), device.index, device.start is not None
            driven = [e for e in device.driven(now, name in arrived) if e["edge"] in self.roads.length_m]
            self.traversals += driven
            if self.scored and device.start is not None:
                self.navigate(device, driven, now, name in arrived)
            if arm == "phaseway" and errand and not announced and device.start is not None:
                places = {"origin": {"edge": device.route[index]}, "destination": {"edge": errand["to"]}}
                self.outbox.append(device.event("trip", at=device.start, deadline=device.start + errand["budget"], **places))
            self.outbox += [] if self.args.gps else driven
            if name in arrived:
                del self.devices[name]
                self.outbox += [device.event("end", at=now)] if self.args.gps and arm == "phaseway" else []
                if errand and device.start is not None:
                    errand[arm] = now - device.start
                    errand[f"{arm}_m"] = sum(self.roads.length_m[e] for e in device.route)
            elif device.start is not None and (whereabouts := self.whereabouts(device, now, device.index > index)):
                self.outbox.append(whereabouts)
                if arm == "phaseway":
                    self.awaited[name] = now

    def navigate(self, device: Device, driven: list[Event], now: float, arrived: bool) -> None:
        for traversal in driven:
            self.roads.hear(traversal["edge"], now, traversal["exited_at"] - traversal["entered_at"], True)
        if not arrived and (now - device.entered) % 15 >= 14:
            self.roads.hear(device.route[device.index], now, now - device.entered, False)
        if not arrived and device.name.startswith("navigator/") and device.is_due(now, 15):
            cost = functools.partial(self.roads.by_news, now)
            self.advised[device.name] = self.roads.path(device.route[device.index], device.route[-1], cost)

    def whereabouts(self, device: Device, now: float, turned: bool) -> Event | None:
        if self.args.gps:
            on_road = sumo.vehicle.getRoadID(device.name)
            return device.fix(now) if on_road and device.is_due(now, self.args.gps) else None
        if self.service and (turned or (now - device.entered) % 15 >= 14):
            return device.event("progress", edge=device.route[device.index], entered_at=device.entered, at=now)
        return None

    def listen(self, service: Service) -> None:
        for advice in service.exchange(self.outbox, self.awaited):
            errand = self.errands.get(advice["vehicle"].partition("/")[2])
            if errand and advice["status"] == "en_route" and advice.get("after_edge"):
                errand.setdefault("promised", advice["on_time_probability"])
                errand.setdefault("basis", collections.Counter())[advice["basis"]] += 1
                self.advised[advice["vehicle"]] = [advice["after_edge"], *advice.get("route", [])]
        self.outbox, self.awaited = [], {}

    def steer(self) -> None:
        """A van takes up new advice unless it is inside a junction, or too near one to turn."""
        for name, route in list(self.advised.items()):
            device = self.devices.get(name)
            here = sumo.vehicle.getRoadID(name) if device else ""
            if here.startswith(":"):
                continue
            del self.advised[name]
            if device and here in route and here != device.route[-1]:
                new, old = route[route.index(here) :], list(device.route[device.index :])
                new += [] if new[-1] == old[-1] else self.roads.path(new[-1], old[-1], self.roads.by_edge)[1:]
                room_m = self.roads.length_m[here] - sumo.vehicle.getLanePosition(name)
                if new != old and new[-1] == old[-1] and (new[:2] == old[:2] or room_m > sumo.vehicle.getSpeed(name)):
                    sumo.vehicle.setRoute(name, new)
