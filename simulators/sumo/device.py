"""What a vehicle in SUMO reports."""

import random
from collections.abc import Iterator
from typing import Any

import libsumo as sumo

Event = dict[str, Any]


class Device:
    """Turns one vehicle's movement into telemetry. Time inside a junction counts toward the edge before it."""

    def __init__(self, name: str, now: float) -> None:
        self.name, self.index, self.entered = name, sumo.vehicle.getRouteIndex(name), now
        self.start: float | None = None
        self.route = sumo.vehicle.getRoute(name)
        self.rng, self.error_m = random.Random(name), (0.0, 0.0)

    def driven(self, now: float, arrived: bool) -> Iterator[Event]:
        if not arrived:
            self.route = sumo.vehicle.getRoute(self.name)
        index = len(self.route) if arrived else sumo.vehicle.getRouteIndex(self.name)
        while self.index < index:
            exited = now - 0.2 * (index - self.index - 1)
            if self.start is None:
                self.start = exited
            else:
                yield self.event("traversal", edge=self.route[self.index], entered_at=self.entered, exited_at=exited)
            self.index, self.entered = self.index + 1, exited

    def is_due(self, now: float, every_s: int) -> bool:
        return self.start is not None and (now - self.start) % every_s == 0

    def fix(self, now: float) -> Event:
        """Off by about 6 m on each axis, and the error lingers from fix to fix."""
        dx, dy = (0.8 * e + self.rng.gauss(0, 3.6) for e in self.error_m)
        self.error_m = dx, dy
        x, y = sumo.vehicle.getPosition(self.name)
        lon, lat = sumo.simulation.convertGeo(x + dx, y + dy)
        speed, heading = sumo.vehicle.getSpeed(self.name), sumo.vehicle.getAngle(self.name) + self.rng.gauss(0, 8)
        moving = {"heading": round(heading) % 360} if speed > 1 else {}
        return self.event("position", at=now, lat=round(lat, 6), lon=round(lon, 6), speed_kmh=round(3.6 * speed), **moving)

    def event(self, kind: str, **fields: object) -> Event:
        return {"type": kind, "vehicle": self.name, "trip": self.name, **fields}
