#!/usr/bin/python3
"""Drive the same delivery days through SUMO's traffic by Phaseway's plan and by rivals on fixed times.

usage: dispatch_days.py NET.net.xml ROUTES.rou.xml [options]      (Debian: sumo, python3-confluent-kafka)

Five fleets serve the same orders, with the same service times, in one simulation:
  means, padded   jsprit on mean times, and on the 80% times of legs and services
  phaseway        POST /plan
  means-live      jsprit on means for four fifths of the orders; the rest come in later, and go by cheapest insertion on means
  phaseway-live   POST /plan, and then POST /assign
The rivals take their legs from Phaseway's model, and their service times from the same past visits. Paid hours last from a
van's departure to its return. The last line printed is the result as JSON, with the half-widths of 95% intervals over the days.
"""

import argparse
import json
import math
import pathlib
import random
import signal
import statistics
import sys
import tempfile

import libsumo as sumo
import sumolib

from device import Event
from fixed_times import FixedTimes, PastVisits
from parcel_van import Customer, Order, ParcelVan
from roads import Roads
from service import Service, epoch

MONDAY_AT_NINE = 1772442000
FLEETS = ("means", "padded", "phaseway", "means-live", "phaseway-live")
RIVALS = {"means": "phaseway", "padded": "phaseway", "means-live": "phaseway-live"}
WARM_UP_S, FLEETS_APART_S, LAST_SECOND = 240, 30, 4 * 3600
STUDENTS_T = {2: 12.71, 3: 4.3, 4: 3.18, 5: 2.78, 6: 2.57, 7: 2.45, 8: 2.36, 9: 2.31, 10: 2.26}


def customers(args: argparse.Namespace, count: int) -> list[Customer]:
    """On slow streets that can be reached from a common one and lead back to it. The most central comes first."""
    rng, roads, net = random.Random(args.seed), Roads(args.net), sumolib.net.readNet(args.net)
    slow = [edge for edge in net.getEdges() if edge.allows("passenger") and edge.getLength() > 60 and edge.getSpeed() < 15]
    hub = roads.errand(rng, 1500, 0)
    middle, found = hub[len(hub) // 2], list[Customer]()
    sumo.start(["sumo", "-n", args.net, "--no-warnings", "--xml-validation", "never"])
    for edge in rng.sample(slow, len(slow)):
        if len(found) < count and roads.path(middle, edge.getID(), roads.by_edge) and roads.path(edge.getID(), middle, roads.by_edge):
            lane = next(lane for lane in edge.getLanes() if lane.allows("passenger"))
            along = rng.uniform(0.4, 0.8) * lane.getLength()
            (x, y), (x2, y2) = (sumolib.geomhelper.positionAtShapeOffset(lane.getShape(), m) for m in (along, along + 1))
            lon, lat = sumo.simulation.convertGeo(x, y)
            heading, usual_s = round(math.degrees(math.atan2(x2 - x, y2 - y))) % 360, max(45, rng.lognormvariate(5, 0.5))
            found.append(Customer(f"c{len(found)}", edge.getID(), lane.getIndex(), along, round(lat, 6), round(lon, 6), heading, usual_s))
    sumo.close()
    centre = statistics.fmean(c.lat for c in found), statistics.fmean(c.lon for c in found)
    return sorted(found, key=lambda c: math.dist((c.lat, c.lon), centre))


class Day:
    def __init__(self, args: argparse.Namespace, number: int, everyone: list[Customer]) -> None:
        self.args, self.number, self.depot = args, number, everyone[0]
        self.rng = random.Random(1000 * args.seed + number)
        self.zero = MONDAY_AT_NINE + 86400 * (number + 2 * (number // 5))
        self.orders = [self.order(customer, k % 5 == 0) for k, customer in enumerate(self.rng.sample(everyone[1:], args.stops))]
        self.fleets: dict[str, list[ParcelVan]] = {}

    def order(self, customer: Customer, late_comer: bool) -> Order:
        """One that comes in during the day does so a quarter of an hour before its window opens."""
        opens_s = self.rng.uniform(960 if late_comer else 0, self.args.span)
        service_s = customer.usual_s * self.rng.lognormvariate(0, 0.4)
        return Order(customer, opens_s - 900 if late_comer else 0, round(opens_s), round(opens_s) + self.args.window, service_s)

    def start(self, fleet: str) -> float:
        """The fleets leave the depot one after another, and take turns at being first."""
        return self.zero + WARM_UP_S + FLEETS_APART_S * ((FLEETS.index(fleet) + self.number) % len(FLEETS))

    def van(self, fleet: str, name: object, trip: str, tour: list[Order], departure: float) -> ParcelVan:
        van = ParcelVan(f"{fleet}-{self.number}-{name}", trip, self.depot, tour, self.start(fleet), departure)
        self.fleets.setdefault(fleet, []).append(van)
        return van

    def past(self) -> list[Event]:
        """The telemetry of a day in sectors around the depot, each in the order of the nearest next door."""
        depot, start = self.depot, self.start("means")
        swept = sorted(self.orders, key=lambda o: math.atan2(o.customer.lat - depot.lat, o.customer.lon - depot.lon))
        for k in range(self.args.vans):
            left, at, tour = swept[k * len(swept) // self.args.vans : (k + 1) * len(swept) // self.args.vans], depot, []
            while left:
                order = left.pop(
                    min(range(len(left)), key=lambda n: math.dist((left[n].customer.lat, left[n].customer.lon), (at.lat, at.lon)))
                )
                tour.append(Order(order.customer, 0, 0, LAST_SECOND, order.service_s))
                at = order.customer
            van = self.van("means", k, "past", tour, start)
            van.report("trip", start, origin=depot.place(), destination=depot.place(), stops=[order.stop(start) for order in tour])
        self.drive(None, None)
        return sorted((event for van in self.fleets["means"] for event in van.outbox), key=moment)

    def live(self, service: Service, times: PastVisits, folder: pathlib.Path) -> dict[str, dict[str, float]]:
        args, morning = self.args, [order for order in self.orders if not order.known_s]
        means, padded = (FixedTimes(service, times, self.depot, self.orders, self.start("means"), pad) for pad in (False, True))
        for fleet, rival, orders in ("means", means, self.orders), ("padded", padded, self.orders), ("means-live", means, morning):
            for k, tour in enumerate(rival.plan(orders, args.vans, args.capacity, args.shift, args.launcher, folder / "jsprit.json")):
                self.van(fleet, k, "rival", tour, self.start(fleet) + rival.departure_s(tour))
        expected = self.plan(service, "phaseway", self.orders)
        self.plan(service, "phaseway-live", morning)
        self.drive(service, means)
        result = {
            fleet: {
                "late": args.stops - sum(van.on_time for van in vans),
                "hours": sum(van.ended_at - van.departure for van in vans) / 3600,
            }
            for fleet, vans in self.fleets.items()
        }
        result["phaseway"]["expected_late"] = expected
        return result

    def plan(self, service: Service, fleet: str, orders: list[Order]) -> float:
        start, depot = self.start(fleet), self.depot.place()
        van = {"start": depot, "end": depot, "shift_end": start + self.args.shift, "capacity": self.args.capacity}
        vehicles = [van | {"vehicle": f"{fleet}-{self.number}-{k}"} for k in range(self.args.vans)]
        plan = service.ask("/plan", {"at": start, "vehicles": vehicles, "stops": [order.stop(start) | {"delivery": 1} for order in orders]})
        by_name = {order.customer.name: order for order in orders}
        for tour in plan["tours"]:
            stops = [by_name[stop["stop"]] for stop in tour["stops"]]
            own = self.van(fleet, tour["vehicle"].rpartition("-")[2], tour["event"]["trip"], stops, epoch(tour["departure"]))
            own.outbox.append(tour["event"] | {"at": self.zero})
        return float(plan["expected_late_stops"])

    def drive(self, service: Service | None, rival: FixedTimes | None) -> None:
        options = f"--scale {self.args.scale} --seed {self.rng.randrange(10**6)} --no-warnings --no-step-log --xml-validation never"
        sumo.start(["sumo", "-n", self.args.net, "-r", self.args.routes, "--ignore-route-errors", *options.split()])
        vans = {van.name: van for fleet in self.fleets.values() for van in fleet}
        for van in sorted(vans.values(), key=lambda each: each.departure):
            van.add(self.zero)
        while vans and sumo.simulation.getTime() < LAST_SECOND:
            sumo.simulationStep()
            now = self.zero + sumo.simulation.getTime()
            departed, arrived = sumo.simulation.getDepartedIDList(), sumo.simulation.getArrivedIDList()
            for name, van in list(vans.items()):
                if van.device or name in departed:
                    van.step(now, name in arrived)
                if name in arrived:
                    del vans[name]
            if service and rival:
                self.take_orders(service, rival, now)
        for van in vans.values():
            van.ended_at = now
        if service:
            self.upload(service)
        sumo.close()

    def take_orders(self, service: Service, rival: FixedTimes, now: float) -> None:
        for order in self.orders:
            if order.known_s and now == self.start("means-live") + math.ceil(order.known_s):
                van, position = rival.assign(order, [van for van in self.fleets["means-live"] if not van.ended_at], now)
                van.take(order, position)
            if order.known_s and now == self.start("phaseway-live") + math.ceil(order.known_s):
                self.upload(service)
                best = service.ask("/assign", {"stop": order.stop(self.start("phaseway-live"))})["candidates"][0]
                van = next(van for van in self.fleets["phaseway-live"] if van.name == best["vehicle"])
                names = [each.customer.name for each in van.ahead]
                van.take(order, names.index(best["after_stop"]) + 1 if best.get("after_stop") in names else 0)
                van.outbox.append(best["event"])

    def upload(self, service: Service) -> None:
        """Sends what the live fleet has reported, and waits for the advice that answers it."""
        vans = self.fleets["phaseway-live"]
        events = sorted((event for van in vans for event in van.outbox), key=moment)
        service.exchange(events, {event["vehicle"]: moment(event) for event in events})
        for van in vans:
            van.outbox.clear()


def moment(event: Event) -> float:
    at = event.get("at") or event["exited_at"]
    return epoch(at) if isinstance(at, str) else float(at)


def summary(days: list[dict[str, dict[str, float]]]) -> dict[str, object]:
    def interval(values: list[float]) -> list[float]:
        half = STUDENTS_T.get(len(values), 2.2) * statistics.stdev(values) / len(values) ** 0.5 if len(values) > 1 else 0
        return [round(statistics.fmean(values), 2), round(half, 2)]

    result: dict[str, object] = {"days": len(days)}
    for fleet, figures in days[0].items():
        result[fleet] = {name: interval([day[fleet][name] for day in days]) for name in figures}
    for rival, ours in RIVALS.items():
        result[f"{ours} less {rival}"] = {
            name: interval([day[ours][name] - day[rival][name] for day in days]) for name in ("late", "hours")
        }
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("net")
    parser.add_argument("routes")
    Service.add_options(parser)
    parser.add_argument("--scale", type=float, default=0.5, help="of the background traffic")
    parser.add_argument("--window", type=int, default=900, help="seconds that a stop's window lasts")
    parser.add_argument("--span", type=int, default=3480, help="seconds within which the windows open")
    parser.add_argument("--shift", type=int, default=6000, help="seconds")
    for name, default in {"stops": 150, "vans": 12, "capacity": 18, "history-days": 4, "days": 10, "seed": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))

    everyone = customers(args, 1 + 4 * args.stops // 3)
    past = [Day(args, number, everyone) for number in range(args.history_days)]
    seen = [order for day in past for order in day.orders]
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        (folder / "history").write_text("".join(json.dumps(event) + "\n" for day in past for event in day.past()))
        legs = [leg for day in past for van in day.fleets["means"] for leg in van.legs]
        service, days = Service(args, folder), []
        try:
            service.connect()
            for number in range(args.history_days, args.history_days + args.days):
                day = Day(args, number, everyone)
                days.append(day.live(service, PastVisits(seen, legs), folder))
                seen += day.orders
                legs += [leg for van in day.fleets["means"] for leg in van.legs]
                print(json.dumps(summary(days)), flush=True)
        finally:
            service.stop()


if __name__ == "__main__":
    main()
