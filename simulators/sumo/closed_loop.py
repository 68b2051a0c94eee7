#!/usr/bin/python3
"""Drive vans through SUMO's traffic by Phaseway's advice, over Kafka, beside vans that are routed otherwise.

usage: closed_loop.py NET.net.xml ROUTES.rou.xml [options]      (Debian: sumo, python3-confluent-kafka)

Four vans leave together for each errand:
  fixed     the fastest path by the history's edge means
  navigator the fastest path by edge and turn means and the latest slow reports, planned again every 15 s
  sumo      SUMO's own rerouting device, which sees the speed of every car on every edge
  phaseway  the newest advice, read from the topic every few simulated seconds
The navigator and Phaseway hear only from the vans and from a share of the other cars: as edges or, with --gps, as noisy fixes. Each
errand is scored against one of three deadlines, a multiple of the fixed path's mean time. The last line printed is the
result as JSON; a lead comes with the half-width of its 95% interval.
"""

import argparse
import csv
import json
import pathlib
import signal
import sys
import tempfile

from day import Day
from device import Event
from roads import Roads
from score import Errand, summary
from service import Service


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("net")
    parser.add_argument("routes")
    parser.add_argument("--additional", help="SUMO's additional files")
    Service.add_options(parser)
    parser.add_argument("--begin", type=int, default=0, help="the second at which the routes file begins")
    parser.add_argument("--seconds", type=int, default=3600, help="how long the routes file lasts")
    parser.add_argument("--scale", type=float, default=1.0, help="of the background traffic")
    parser.add_argument("--share", type=float, default=0.1, help="of other cars that report")
    parser.add_argument("--incidents", type=float, default=8, help="an hour")
    parser.add_argument("--gps", type=int, default=0, help="seconds between fixes; without it vehicles report edges")
    parser.add_argument("--every", type=int, default=20, help="seconds between errands")
    parser.add_argument("--shortest", type=float, default=1500, help="metres of the shortest errand")
    parser.add_argument("--history-days", type=int, default=5)
    parser.add_argument("--days", type=int, default=4)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=pathlib.Path, help="a new folder for the history, the telemetry, the broker's data and the errands")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))

    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or pathlib.Path(scratch)
        folder.mkdir(exist_ok=True)
        roads = Roads(args.net)
        history: list[Event] = []
        traversals: list[Event] = []
        errands: list[Errand] = []
        for number in range(args.history_days):
            day = Day(args, roads, number, None)
            day.run()
            history += day.outbox
            traversals += day.traversals
        with open(folder / "history", "w", newline="") as file:
            columns = ["at", "lat", "lon", "speed_kmh", "heading"] if args.gps else ["edge", "entered_at", "exited_at"]
            table = csv.DictWriter(file, ["vehicle", "trip", *columns], extrasaction="ignore")
            table.writeheader()
            table.writerows(history)
        roads.learn(traversals)
        service = Service(args, folder)
        try:
            service.connect()
            for number in range(args.history_days, args.history_days + args.days):
                day = Day(args, roads, number, service)
                day.run()
                errands += day.errands.values()
                (folder / "errands.json").write_text(json.dumps(errands))
                print(json.dumps(summary(errands)), flush=True)
        finally:
            service.stop()


if __name__ == "__main__":
    main()
