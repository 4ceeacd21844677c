#!/usr/bin/env python3
"""Measures yacc-fill on the examples and on generated grammars, and prints Markdown tables."""

import argparse
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "test" / "reference"))

import catalog  # noqa: E402
import parts  # noqa: E402
from measure import Bench, describe_machine  # noqa: E402

PARTS = ["default", "engines", "baseline", "scaling", "plots"]
PLOTTED = ["b10", "b11"]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--base", type=Path,
                        help="another build of the tool, whose default run is measured too")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--only", nargs="+", choices=catalog.NAMES, default=catalog.NAMES,
                        metavar="NAME", help="examples to measure: b01 to b12, legacy")
    parser.add_argument("--repeats", type=int, default=3,
                        help="take the median of this many runs, if one is under 3 s (default 3)")
    parser.add_argument("--cutoff", type=float, default=60, metavar="S",
                        help="seconds for one engine alone, the baseline or a point of a plot "
                             "(default 60)")
    parser.add_argument("--plots", type=Path, default=ROOT / "docs", metavar="DIR",
                        help="where the SVG files go (default docs/)")
    options = parser.parse_args()
    if not options.tool.is_file():
        parser.error(f"{options.tool} is not built")
    return options


def main() -> None:
    options = parse_options()
    limited = Bench(options.tool.resolve(), options.repeats, options.cutoff)
    patient = Bench(limited.tool, options.repeats, max(options.cutoff, 60))
    plotted = [name for name in PLOTTED if name in options.only and "plots" in options.parts]
    needed = plotted if set(options.parts) <= {"scaling", "plots"} else options.only
    print(describe_machine())
    fills = {name: patient.fill(catalog.find(name)) for name in needed}
    if "default" in options.parts:
        parts.defaults(patient, fills)
        if options.base:
            parts.beside(Bench(options.base.resolve(), patient.repeats, patient.cutoff), fills)
    if "engines" in options.parts:
        parts.engines(limited, fills)
    if "baseline" in options.parts:
        parts.baseline(limited, fills)
    if "scaling" in options.parts:
        parts.scaling(patient)
    for name in plotted:
        if (finished := fills[name].grammar) is None:
            raise SystemExit(f"{name} was not filled, so it cannot be plotted")
        parts.time_against_holes(limited, name, finished, options.plots)


if __name__ == "__main__":
    main()
