"""Keeps the web server, the worker and the embedded database running, and stops them together."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from config.database import DatabaseUnavailable, EmbeddedPostgres
from config.paths import CODE_DIR
from config.processes import end_with_parent

_logger = logging.getLogger("kyusui.supervisor")
WATCH_INTERVAL_S = 0.25
RESTART_INTERVAL_S = 2.0
STOP_PATIENCE_S = 8.0


@dataclass
class Child:
    name: str
    python_arguments: list[str]
    inherited_descriptors: tuple[int, ...] = ()
    process: subprocess.Popen[bytes] | None = None
    started_s: float = -RESTART_INTERVAL_S

    def keep_running(self) -> None:
        if self.process is not None:
            if self.process.poll() is None:
                return
            _logger.warning("%s ended with status %s and is restarted", self.name, self.process.returncode)
            self.kill()
        if time.monotonic() - self.started_s < RESTART_INTERVAL_S:
            return
        self.started_s = time.monotonic()
        import_path = os.pathsep.join(filter(None, [str(CODE_DIR), os.environ.get("PYTHONPATH")]))
        self.process = subprocess.Popen(
            # -P: a folder named `config` or `apps` where the operator stands must not be imported.
            [sys.executable, "-P", *self.python_arguments],
            env={**os.environ, "PYTHONPATH": import_path, "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            pass_fds=self.inherited_descriptors,
            start_new_session=True,
            preexec_fn=end_with_parent,
        )

    def kill(self) -> None:
        """Ends the process and whatever it has started."""
        if self.process is not None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


def supervise(children: list[Child], postgres: EmbeddedPostgres | None, announce: Callable[[], bool]) -> None:
    """Runs until Ctrl-C, SIGTERM or SIGHUP. `announce` is called until it says that it has done so."""
    received: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Under nohup a closed terminal is no reason to stop.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda number, _frame: received.append(number))
    announced = False
    try:
        while not received:
            if postgres is not None:
                _keep_database_running(postgres)
            for child in children:
                child.keep_running()
            announced = announced or announce()
            time.sleep(WATCH_INTERVAL_S)
    finally:
        _stop(children)


def _keep_database_running(postgres: EmbeddedPostgres) -> None:
    if postgres.is_running():
        return
    _logger.warning("PostgreSQL ended and is restarted")
    # It refuses to start until the last process of the old server has gone; the next round tries again.
    with suppress(DatabaseUnavailable):
        postgres.start()


def _stop(children: list[Child]) -> None:
    processes = [child.process for child in children if child.process is not None]
    for process in processes:
        process.terminate()
    deadline_s = time.monotonic() + STOP_PATIENCE_S
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline_s - time.monotonic()))
    for child in children:
        child.kill()
