"""Times one fill, and the floor that it is compared with."""

import json
import os
import re
import select
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from catalog import Project

POLL_SECONDS = 0.01


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    own_mib: float
    largest_mib: float


@dataclass(frozen=True)
class Fill:
    seconds: float
    own_mib: float  # The tool's process, without the compilers and solvers that it starts.
    largest_mib: float  # The largest of all these processes.
    phases: dict[str, float]
    builds: int
    runs: int
    holes: int
    grammar: str | None  # None if there was no answer.
    is_cut_off: bool

    def describe(self) -> str:
        if self.grammar is not None:
            return f"{self.seconds:.2f}"
        return f"> {self.seconds:.0f}" if self.is_cut_off else f"no answer ({self.seconds:.1f})"


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"Measured on {len(os.sched_getaffinity(0))} cores of "
            f"{model[1] if model else os.uname().machine}, at a load of {os.getloadavg()[0]:.1f}.")


def resident_peak_kib(pid: int) -> int:
    match = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(match[1]) if match else 0


def watch(command: list[str], directory: Path | None = None) -> Usage:
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=directory, stdin=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        ended = os.pidfd_open(process.pid)
        own_kib = 0
        while not select.select([ended], [], [], POLL_SECONDS)[0]:
            own_kib = max(own_kib, resident_peak_kib(process.pid))
        seconds = time.perf_counter() - start
        os.close(ended)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, own_kib / 1024, usage.ru_maxrss / 1024)


def example_inputs(examples: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Each example's input and context."""
    context: dict[str, str] = {}
    if examples.is_dir():
        yield from ((path.read_text(), context) for path in sorted(examples.iterdir())
                    if path.suffix not in (".out", ".err"))
        return
    pattern = r"^%context(.*)|^%input.*\n((?s:.*?))^%(?:output|error)(?s:.*?)^%end|^(?!# )(.*)=>"
    for match in re.finditer(pattern, examples.read_text(), re.MULTILINE):
        if match[1] is not None:
            context = dict(setting.split("=", 1) for setting in shlex.split(match[1]))
        else:
            yield match[2] or match[3].strip() + "\n", context


@dataclass(frozen=True)
class Bench:
    tool: Path
    repeats: int
    cutoff: float

    def fill(self, project: Project, *options: str) -> Fill:
        """The median run. One that is slow or fails is not repeated."""
        fills = [self.fill_once(project, options)]
        while len(fills) < self.repeats and fills[0].grammar is not None and fills[0].seconds < 3:
            fills.append(self.fill_once(project, options))
        return sorted(fills, key=lambda fill: fill.seconds)[len(fills) // 2]

    def fill_once(self, project: Project, options: tuple[str, ...]) -> Fill:
        with tempfile.TemporaryDirectory() as scratch:
            output, report_file = Path(scratch, "filled.y"), Path(scratch, "report.json")
            command = [str(self.tool), *project.fill_arguments(), *options, "-o", str(output),
                       "--report", str(report_file), "--timeout", str(self.cutoff)]
            usage = watch(command)
            report = json.loads(report_file.read_text()) if report_file.exists() else {}
            if report.get("status", "error") == "error":
                raise SystemExit("this command failed: " + shlex.join(command))
            return Fill(usage.seconds, usage.own_mib, usage.largest_mib, report["seconds"],
                        report["builds"], report["runs"], len(report["holes"]),
                        output.read_text() if output.exists() else None,
                        usage.seconds >= self.cutoff)

    def floor(self, project: Project, grammar: str) -> float:
        """One plain build of the finished grammar, plus one run of each example."""
        inputs = list(example_inputs(project.examples))
        times = []
        for _ in range(self.repeats):
            with tempfile.TemporaryDirectory() as scratch:
                finished = Path(scratch, "finished.y")
                finished.write_text(grammar)
                start = time.perf_counter()
                program = project.build(finished, Path(scratch, "build"))
                for text, context in inputs:
                    subprocess.run([program], input=text.encode(), env=context,
                                   capture_output=True, check=False)
                times.append(time.perf_counter() - start)
        return statistics.median(times)
