"""Running a command and taking its time, peak memory and output size."""

import resource
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

Command = Sequence[object]


class Unavailable(Exception):
    """A measurement cannot be taken; the argument says why."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: int = 0  # peak resident bytes; 0 if unknown
    size: int = 0  # bytes of output


def run(command: Command) -> str:
    """Runs `command`, which must succeed, and returns what it printed."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError as error:
        raise Unavailable(f"{words[0]}: {error.strerror}") from None
    if done.returncode != 0:
        last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise Unavailable(f"{Path(words[0]).name} failed: {last_line}")
    return done.stdout.decode(errors="replace")


def peak_memory(command: Command) -> int:
    """A child's peak starts at its parent's, so a parent smaller than Python has to start it."""
    with tempfile.NamedTemporaryFile("r") as report:
        run(["time", "--format=%M", f"--output={report.name}", *command])
        return int(report.read()) * 1024


@dataclass(frozen=True)
class Stopwatch:
    runs: int
    cpu: bool  # count processor time, which a busy machine disturbs less, in place of wall time

    def now(self) -> float:
        if not self.cpu:
            return time.perf_counter()
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def seconds(self, command: Command) -> float:
        start = self.now()
        run(command)
        return self.now() - start

    def measure(self, command: Command, output: Path | None = None, weight: int = 1) -> Cost:
        """The best of `weight` times the usual runs, after one that warms the caches."""
        if not shutil.which(str(command[0])):
            raise Unavailable(f"{command[0]} is not installed")
        if output:
            output.unlink(missing_ok=True)
        memory = peak_memory(command)
        if output and not output.exists():
            raise Unavailable(f"{command[0]} wrote nothing")
        best = min(self.seconds(command) for _ in range(self.runs * weight))
        return Cost(best, memory, output.stat().st_size if output else 0)
