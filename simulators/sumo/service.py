"""Phaseway as a process of its own."""

import argparse
import json
import os
import pathlib
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from datetime import datetime

import confluent_kafka

from device import Event


class Service:
    """`phaseway serve` on loopback, spoken to with librdkafka."""

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--launcher", default="./phaseway")
        parser.add_argument("--serve-flag", action="append", default=[], help="passed on to `serve`; may repeat")

    def __init__(self, args: argparse.Namespace, folder: pathlib.Path) -> None:
        port, kafka_port = free_port(), free_port()
        flags = ["--network", args.net, "--history", folder / "history", "--data-dir", folder / "data", "--timezone", "UTC"]
        flags += ["--port", port, "--kafka-port", kafka_port, *args.serve_flag]
        self.process = subprocess.Popen([args.launcher, "serve", *map(str, flags)], stdout=subprocess.DEVNULL, start_new_session=True)
        self.url = f"http://127.0.0.1:{port}"
        self.finished: set[str] = set()
        self.telemetry = (folder / "telemetry.jsonl").open("w")
        self.broker = {"bootstrap.servers": f"127.0.0.1:{kafka_port}", "log_level": 0}

    def connect(self) -> None:
        while self.process.poll() is None:
            try:
                if self.ask("/status")["state"] == "ready":
                    break
            except OSError:
                pass
            time.sleep(1)
        else:
            sys.exit("the service did not start")
        self.producer = confluent_kafka.Producer(self.broker | {"linger.ms": 0})
        self.consumer = confluent_kafka.Consumer(self.broker | {"group.id": "vans", "fetch.wait.max.ms": 10})
        self.consumer.assign([confluent_kafka.TopicPartition("phaseway.advice", 0, 0)])

    def ask(self, path: str, body: Event | None = None) -> Event:
        """A GET, or with a body a POST."""
        data = None if body is None else json.dumps(body).encode()
        answer: Event = json.load(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.url + path, data))
        return answer

    def exchange(self, events: list[Event], awaited: dict[str, float]) -> list[Event]:
        """Publishes, then reads until each awaited vehicle has advice as new as its last event."""
        for event in events:
            text = json.dumps(event)
            self.producer.produce("phaseway.telemetry", text, event["vehicle"])
            print(text, file=self.telemetry)
        self.producer.flush(30)
        read, give_up = [], time.time() + 5
        awaited = {vehicle: at for vehicle, at in awaited.items() if vehicle not in self.finished}
        while record := self.consumer.poll(max(0.0, give_up - time.time()) if awaited else 0):
            advice = json.loads(record.value())
            read.append(advice)
            if advice["status"] in ("arrived", "ended"):
                self.finished.add(advice["vehicle"])
            if advice["vehicle"] in self.finished or epoch(advice["at"]) >= awaited.get(advice["vehicle"], 0) - 0.01:
                awaited.pop(advice["vehicle"], None)
        return read

    def stop(self) -> None:
        self.telemetry.close()
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


def free_port() -> int:
    with socket.socket() as s:
        s.bind(("127.0.0.1", 0))
        return int(s.getsockname()[1])


def epoch(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()
