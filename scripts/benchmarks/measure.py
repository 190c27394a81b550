"""Running a command under a clock, and the table's rows."""

import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Setup:
    binary: str
    corpus: Path
    peers: list[str]
    cap: float
    keep: Path | None


@dataclass
class Row:
    work: str
    own: str
    beside: str = ""
    ratio: str = ""
    target: str = ""
    met: bool | None = None

    def markdown(self) -> str:
        met = {True: "yes", False: "no", None: ""}[self.met]
        return (
            f"| {self.work} | {self.own} | {self.beside} | {self.ratio} | {self.target} | {met} |"
        )


@dataclass
class Measured:
    wall: float
    processor: float
    peak_megabytes: float
    status: int
    output: str


def run(command: list[str], stdin: str = "", cap: float = 600, cwd: Path | None = None) -> Measured:
    """Run `command` to its end, or for `cap` seconds."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(stdin.encode())
        source.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(
            command,
            stdin=source,
            stdout=sink,
            stderr=subprocess.DEVNULL,
            cwd=cwd,
            start_new_session=True,
        )
        timer = threading.Timer(cap, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        output = sink.read().decode(errors="replace")
    processor = usage.ru_utime + usage.ru_stime
    return Measured(wall, processor, usage.ru_maxrss / 1024, child.returncode, output)


def median_run(command: list[str], repeats: int = 5) -> Measured:
    runs = [run(command) for _ in range(repeats)]
    middle = statistics.median_low(each.wall for each in runs)
    return next(each for each in runs if each.wall == middle)


def timed_check(setup: Setup, path: Path, repeats: int = 5) -> Measured:
    """A cold `integrand check`: a new process each time, which keeps nothing on disk."""
    measured = median_run([setup.binary, "check", str(path)], repeats)
    if measured.status not in (0, 1):
        raise RuntimeError(f"`integrand check {path}` ended with status {measured.status}")
    return measured


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"
