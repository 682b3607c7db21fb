#!/usr/bin/env python3
"""Times batten and its peers in the same run, as whole processes.

Prints the best time, the peak memory and the output size of each, and how many times as fast
batten is. A peer that is missing is reported and left out. Memory is measured by GNU time.
The row "flatten" needs "make bench/flatten" in the folder that holds BATTEN.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import Stopwatch, Unavailable
from rows import ROWS, Bench


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def row_names(text: str) -> list[str]:
    for name in text.split(","):
        if name not in ROWS:
            raise argparse.ArgumentTypeError(f"there is no row called {name}")
    return text.split(",")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="rows:\n" + "\n".join(f"  {name:11}{row.__doc__}" for name, row in ROWS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("batten", type=existing, metavar="BATTEN", help="the built command")
    add("paths", type=existing, nargs="*", metavar="PATH",
        help="files or folders for png, pdf, iges, step, dxf and diffusion (default: our own inputs)")
    add("--rows", type=row_names, default=list(ROWS), metavar="NAME,...", help="default: all")
    add("--runs", type=positive, default=5, metavar="N", help="take the best of N (default: 5)")
    add("--cpu", action="store_true", help="count processor time in place of wall time")
    add("--entities", type=positive, default=10000, metavar="N",
        help="the smaller size in readers, join and writers (default: 10000)")
    add("--resvg", type=existing, metavar="DIR",
        help="where 'npm install --prefix DIR @resvg/resvg-js' put it")
    add("--reference-solver", type=existing, metavar="PROGRAM",
        help="run as: PROGRAM IN -o OUT --supersample 1 --scale 2")
    add("--reference-remover", type=existing, metavar="PROGRAM",
        help="loads a STEP file and removes its hidden lines; run as: PROGRAM exact IN 45,35.26")
    return parser.parse_intermixed_args()


def files_under(paths: list[Path]) -> list[Path]:
    found = (sorted(path.rglob("*")) if path.is_dir() else [path] for path in paths)
    return [path for group in found for path in group if path.is_file()]


def main() -> int:
    arguments = parse_arguments()
    given = files_under(arguments.paths)
    if arguments.paths and not given:
        sys.exit("run.py: the folders hold no files")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            arguments.batten,
            Stopwatch(arguments.runs, arguments.cpu),
            Path(scratch),
            given,
            arguments.resvg,
            arguments.reference_solver,
            arguments.reference_remover,
            arguments.entities,
        )
        for name in arguments.rows:
            print(f"{name}: {ROWS[name].__doc__}", flush=True)
            try:
                ROWS[name](bench)
            except Unavailable as reason:
                print(f"  not measured: {reason}")
                bench.failed = True
    return 1 if bench.failed else 0


if __name__ == "__main__":
    sys.exit(main())
