#!/usr/bin/python3
"""Pool the errands of several runs.

usage: score.py FOLDER/errands.json...
"""

import collections
import json
import pathlib
import statistics
import sys
from collections.abc import Sequence
from typing import Any

ARMS = ("fixed", "navigator", "sumo", "phaseway")
SLACKS = (1.0, 1.15, 1.35)
Errand = dict[str, Any]


def summary(errands: list[Errand]) -> dict[str, object]:
    """An errand that a van had not finished when the day ended counts as late, and as 1,800 s."""
    errands = [e for e in errands if "promised" in e]
    took = {arm: [e.get(arm, 1800) for e in errands] for arm in ARMS}
    on_time = {arm: [t <= e["budget"] for t, e in zip(took[arm], errands)] for arm in ARMS}

    def lead(ours: Sequence[float], theirs: Sequence[float]) -> list[float]:
        gaps = [a - b for a, b in zip(ours, theirs)]
        return [round(statistics.fmean(gaps), 3), round(1.96 * statistics.stdev(gaps) / len(gaps) ** 0.5, 3)]

    def kept(slack: float) -> dict[str, float]:
        own = [k for k, e in enumerate(errands) if e["slack"] == slack]
        reached = {arm: round(statistics.fmean(on_time[arm][k] for k in own), 3) for arm in ARMS}
        return {"promised": round(statistics.fmean(errands[k]["promised"] for k in own), 3), **reached}

    basis: collections.Counter[str] = collections.Counter()
    for errand in errands:
        basis.update(errand["basis"])
    return {
        "errands": len(errands),
        "on_time": {arm: round(statistics.fmean(on_time[arm]), 3) for arm in ARMS},
        "mean_s": {arm: round(statistics.fmean(took[arm]), 1) for arm in ARMS},
        "mean_m": {arm: round(statistics.fmean(e[f"{arm}_m"] for e in errands if arm in e)) for arm in ARMS},
        "promised": round(statistics.fmean(e["promised"] for e in errands), 3),
        "by_deadline": {slack: kept(slack) for slack in sorted({e["slack"] for e in errands})},
        "on_time_lead": {arm: lead(on_time["phaseway"], on_time[arm]) for arm in ARMS[:3]},
        "seconds_more": {arm: lead(took["phaseway"], took[arm]) for arm in ARMS[:3]},
        "advice_by_policy": round(basis["policy"] / basis.total(), 2),
    }


if __name__ == "__main__":
    print(json.dumps(summary([errand for name in sys.argv[1:] for errand in json.loads(pathlib.Path(name).read_text())])))
