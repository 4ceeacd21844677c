"""The parts of the benchmark. Each measures, and prints Markdown."""

import re
import shutil
import statistics
import tempfile
from collections.abc import Iterable
from pathlib import Path

import catalog
import plot
from generated import Size, generate
from measure import Bench, Fill

BASELINE = ("--engine", "cvc5", "--strategy", "all-at-once")
HOLE = re.compile(r"\?\?(\w+)")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row("---", *["---:"] * (len(columns) - 1))


def defaults(bench: Bench, fills: dict[str, Fill]) -> None:
    table("The default run and the floor", "Example", "Holes", "Floor (s)", "Default (s)",
          "Over the floor", "Builds", "Runs", "Tool (MiB)", "Largest process (MiB)")
    ratios = []
    for name, fill in fills.items():
        floor_cell = ratio_cell = "-"
        if fill.grammar is not None:
            floor = bench.floor(catalog.find(name), fill.grammar)
            ratios.append(fill.seconds / floor)
            floor_cell, ratio_cell = f"{floor:.2f}", f"{ratios[-1]:.1f}"
        row(name, fill.holes, floor_cell, fill.describe(), ratio_cell, fill.builds, fill.runs,
            f"{fill.own_mib:.0f}", f"{fill.largest_mib:.0f}")
    if ratios:
        print(f"\nOver the floor, for the {len(ratios)} of {len(fills)} that were filled: "
              f"median {statistics.median(ratios):.1f}, worst {max(ratios):.1f}.")
    phases = list(dict.fromkeys(phase for fill in fills.values() for phase in fill.phases))
    table("The default run by phase (ms)", "Example", *phases)
    for name, fill in fills.items():
        row(name, *(f"{fill.phases.get(phase, 0) * 1000:.0f}" for phase in phases))


def beside(base: Bench, fills: dict[str, Fill]) -> None:
    table("Beside the other build", "Example", "Other (s)", "This (s)", "Other (MiB)", "This (MiB)")
    for name, fill in fills.items():
        other = base.fill(catalog.find(name))
        row(name, other.describe(), fill.describe(), f"{other.own_mib:.0f}", f"{fill.own_mib:.0f}")


def engines(bench: Bench, fills: dict[str, Fill]) -> None:
    table("Each engine alone (s)", "Example", "Default", "`--engine cvc5`", "`--engine enum`")
    for name, fill in fills.items():
        row(name, fill.describe(), *(bench.fill(catalog.find(name), "--engine", engine).describe()
                                     for engine in ("cvc5", "enum")))


def baseline(bench: Bench, fills: dict[str, Fill]) -> None:
    table(f"The baseline, `{' '.join(BASELINE)}`, cut off at {bench.cutoff:g} s",
          "Example", "Holes", "Default (s)", "Baseline (s)", "Speed-up")
    gains = []
    for name, fill in fills.items():
        slow = bench.fill(catalog.find(name), *BASELINE)
        gain = slow.seconds / fill.seconds
        counts = fill.grammar is not None and (slow.grammar is not None or slow.is_cut_off)
        row(name, fill.holes, fill.describe(), slow.describe(),
            f"{'> ' if slow.is_cut_off else ''}{gain:.1f}" if counts else "-")
        if counts and fill.holes >= 4:
            gains.append(gain)
    if gains:
        print(f"\nSpeed-up on the {len(gains)} with 4 holes or more where the baseline answered or "
              f"was cut off: geometric mean {statistics.geometric_mean(gains):.1f}, "
              f"least {min(gains):.1f}.")


def scaling(bench: Bench) -> None:
    table("Ten times the size", "What grows", "Small (s)", "Large (s)", "Time ratio",
          "Small (MiB)", "Large (MiB)", "Memory ratio")
    for what, sizes in {
        "Holes, 20 to 200": (Size(holes=20), Size(holes=200)),
        "Examples, 100 to 1,000": (Size(examples=100), Size(examples=1000)),
        "Rules, 100 to 1,000": (Size(rules=100), Size(rules=1000)),
        "Declared functions, 500 to 5,000": (Size(functions=500), Size(functions=5000)),
        "Operators in an input, 100 to 1,000": (Size(operators=100), Size(operators=1000)),
    }.items():
        with tempfile.TemporaryDirectory() as scratch:
            small, large = (bench.fill(generate(Path(scratch, name), size))
                            for name, size in zip(("small", "large"), sizes))
        are_filled = small.grammar is not None and large.grammar is not None
        row(what, small.describe(), large.describe(),
            f"{large.seconds / small.seconds:.1f}" if are_filled else "-",
            f"{small.own_mib:.0f}", f"{large.own_mib:.0f}", f"{large.own_mib / small.own_mib:.1f}")


def leave_open(sketch: str, finished: str, holes: Iterable[str]) -> str:
    """The finished grammar, with the sketch's alternatives where they hold one of these holes."""
    wanted = set(holes)
    alternative = re.compile(r"^(?= *\| )", re.MULTILINE)
    pairs = zip(alternative.split(sketch), alternative.split(finished), strict=True)
    return "".join(old if wanted.intersection(HOLE.findall(old)) else new for old, new in pairs)


def time_against_holes(bench: Bench, name: str, finished: str, directory: Path) -> None:
    project = catalog.find(name)
    sketch = project.grammar.read_text()
    holes = list(dict.fromkeys(HOLE.findall(sketch)))
    counts = sorted({max(1, len(holes) * sixth // 6) for sixth in range(7)})
    series: dict[str, dict[int, Fill]] = {"incremental": {}, "all-at-once": {}}
    with tempfile.TemporaryDirectory() as scratch:
        partial = catalog.Project(shutil.copytree(project.directory, Path(scratch, name)))
        for strategy, fills in series.items():
            for count in counts:
                partial.grammar.write_text(leave_open(sketch, finished, holes[:count]))
                fills[count] = bench.fill(partial, "--strategy", strategy)
                if fills[count].is_cut_off:
                    break
    table(f"{name}: seconds by number of holes", "Strategy", *map(str, counts))
    for strategy, fills in series.items():
        row(strategy, *(fills[count].describe() if count in fills else "-" for count in counts))
    directory.mkdir(parents=True, exist_ok=True)
    (directory / f"{name}-holes.svg").write_text(plot.draw(project.directory.name, series))
