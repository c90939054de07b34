import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np
import requests


@dataclass
class Timings:
    """Response times and failures, by the kind of request."""

    times_ms: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: Counter[str] = field(default_factory=Counter)

    def ask(self, kind: str, session: requests.Session, url: str, body: object = None) -> requests.Response:
        started_s = time.perf_counter()
        response = session.request(
            "GET" if body is None else "POST", url, json=body, timeout=60, allow_redirects=False
        )
        self.times_ms[kind].append((time.perf_counter() - started_s) * 1000)
        self.errors[kind] += not 200 <= response.status_code < 300
        return response

    def percentile_ms(self, percent: int, kind: str | None = None) -> float:
        kinds = [kind] if kind else list(self.times_ms)
        return float(np.percentile([ms for each in kinds for ms in self.times_ms[each]], percent))
