"""The rows of the benchmark. Each is a function that prints its results."""

import gzip
import re
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Callable

import inputs
from measure import Command, Cost, Stopwatch, Unavailable, peak_memory, run

HERE = Path(__file__).resolve().parent
Peer = Callable[[Path, Path], Cost]  # converts an input to an output


@dataclass
class Bench:
    batten: Path
    stopwatch: Stopwatch
    scratch: Path
    given: list[Path]  # the files to measure; with none, inputs are generated
    resvg: Path | None
    reference_solver: Path | None
    reference_remover: Path | None
    entities: int
    failed: bool = False  # batten itself could not be measured

    def generate(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def files(self, suffixes: str, generated: dict[str, Callable[[], str]]) -> list[Path]:
        if not self.given:
            return [self.generate(name, make()) for name, make in generated.items()]
        return [path for path in self.given if path.suffix.lower() in suffixes.split()]

    def convert(self, source: Path, output: Path, *options: object, weight: int = 1) -> Cost:
        command = [self.batten, "convert", source, "-o", output, *options]
        return self.stopwatch.measure(command, output, weight)


def megabytes(count: int) -> str:
    return f"{count / 1e6:.1f} MB" if count else "-"


def show(label: str, tool: str, cost: Cost, note: str = "") -> None:
    size = f"{cost.size / 1e3:.1f} kB" if cost.size else "-"
    figures = f"{cost.seconds * 1e3:10.1f} ms {megabytes(cost.memory):>10} {size:>12}"
    print(f"  {label:28.28} {tool:13}{figures}  {note}".rstrip(), flush=True)


def summarize(peer: str, results: list[tuple[Cost, Cost]]) -> None:
    speed = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in results)
    parts = [f"{speed:.2f}x as fast (geometric mean of {len(results)})"]
    if all(theirs.memory for _, theirs in results):
        worst = max(ours.memory / theirs.memory for ours, theirs in results)
        parts.append(f"at most {worst:.2f}x the memory")
    if all(theirs.size for _, theirs in results):
        total = sum(ours.size for ours, _ in results) / sum(theirs.size for _, theirs in results)
        parts.append(f"{total:.2f}x the bytes")
    print(f"  against {peer}: {', '.join(parts)}")


def compare(
    bench: Bench, files: list[Path], suffix: str, ours: Peer, peers: dict[str, Peer]
) -> None:
    """Measures batten and then each peer on one file after another."""
    results: dict[str, list[tuple[Cost, Cost]]] = {name: [] for name in peers}
    output = bench.scratch / f"output{suffix}"
    for source in files:
        try:
            own = ours(source, output)
        except Unavailable as reason:
            print(f"  {source.name}: {reason}")
            bench.failed = True
            continue
        show(source.name, "batten", own)
        for name, peer in peers.items():
            try:
                cost = peer(source, output)
            except Unavailable as reason:
                print(f"  {'':28} {name:13} not measured: {reason}")
                continue
            show("", name, cost, f"{cost.seconds / own.seconds:.2f}x")
            results[name].append((own, cost))
    for name in filter(results.get, peers):
        summarize(name, results[name])
    if not files:
        print("  no such file was given")


def rsvg(bench: Bench, *options: object, weight: int = 1) -> Peer:
    return lambda source, output: bench.stopwatch.measure(
        ["rsvg-convert", *options, source, "-o", output], output, weight
    )


def drawings(bench: Bench) -> list[Path]:
    generated = {"artwork.svg": lambda: inputs.artwork(5000), "map.svg": lambda: inputs.chart(500)}
    return bench.files(".svg .svgz", generated)


def png(bench: Bench) -> None:
    """SVG to a PNG 2048 px wide"""

    def resvg(source: Path, output: Path) -> Cost:
        if not bench.resvg:
            raise Unavailable("no --resvg")
        clock = "cpu" if bench.stopwatch.cpu else "wall"
        script: Command = ["node", HERE / "resvg.js", bench.resvg, source, output]
        seconds = float(run([*script, 2048, bench.stopwatch.runs, clock]))
        return Cost(seconds, size=output.stat().st_size)

    def ours(source: Path, output: Path) -> Cost:
        return bench.convert(source, output, "--width", 2048)

    peers = {"rsvg-convert": rsvg(bench, "--width", 2048), "resvg": resvg}
    compare(bench, drawings(bench), ".png", ours, peers)


def pdf(bench: Bench) -> None:
    """SVG to PDF"""
    peers = {"rsvg-convert": rsvg(bench, "--format", "pdf")}
    compare(bench, drawings(bench), ".pdf", bench.convert, peers)


def icon(bench: Bench) -> None:
    """a small icon to PNG, which is mostly start-up"""

    def ours(source: Path, output: Path) -> Cost:
        return bench.convert(source, output, weight=10)

    source = bench.generate("icon.svg", inputs.icon())
    compare(bench, [source], ".png", ours, {"rsvg-convert": rsvg(bench, weight=10)})


def iges(bench: Bench) -> None:
    """IGES to SVG with --surfaces edges, against OpenCASCADE merely loading it"""

    def occt(source: Path, _: Path) -> Cost:
        # A copy under a plain name keeps the file's own out of the Tcl script.
        copy = bench.scratch / "model.igs"
        copy.write_bytes(source.read_bytes())
        load = f"pload XSDRAW; igesbrep {{{copy}}} shape *; puts loaded:[isdraw shape]"
        command = ["occt-draw", "-b", "-c", load]
        if not re.search(r"^loaded:1", run(command), re.MULTILINE):
            raise Unavailable("occt-draw loaded nothing")
        return bench.stopwatch.measure(command)

    def ours(source: Path, output: Path) -> Cost:
        return bench.convert(source, output, "--surfaces", "edges")

    files = bench.files(".igs .iges", {"surfaces.iges": lambda: inputs.iges_surfaces(1000)})
    compare(bench, files, ".svg", ours, {"occt-draw": occt})


def step(bench: Bench) -> None:
    """STEP to an SVG with hidden lines removed, against OpenCASCADE's load and exact removal"""

    def unpacked(path: Path) -> Path:
        if path.suffix != ".gz":
            return path
        copy = bench.scratch / path.stem
        copy.write_bytes(gzip.decompress(path.read_bytes()))
        return copy

    def occt(source: Path, _: Path) -> Cost:
        if not bench.reference_remover:
            raise Unavailable("no --reference-remover")
        return bench.stopwatch.measure([bench.reference_remover, "exact", source, "45,35.26"])

    given = [path for path in bench.given if re.search(r"\.ste?p(\.gz)?$", path.name.lower())]
    files = given if bench.given else [HERE.parent / "testdata/step/bearing-block.step"]
    compare(bench, list(map(unpacked, files)), ".svg", bench.convert, {"OpenCASCADE": occt})


def dxf(bench: Bench) -> None:
    """DXF to SVG"""

    def ezdxf(source: Path, output: Path) -> Cost:
        return bench.stopwatch.measure(["ezdxf", "draw", "-o", output, source], output)

    files = bench.files(".dxf", {"splines.dxf": lambda: inputs.dxf_splines(1000)})
    compare(bench, files, ".svg", bench.convert, {"ezdxf draw": ezdxf})


def flatten(bench: Bench) -> None:
    """flattening random cubics, in process, against cairo_copy_path_flat"""
    lines = run([bench.batten.parent / "bench" / "flatten"]).splitlines()
    results = {name: (float(time), int(count)) for name, time, count in map(str.split, lines)}
    for name, (seconds, segments) in results.items():
        show("", name, Cost(seconds), f"{segments} segments")
    ours, theirs = results["batten"], results["cairo"]
    speed, saving = theirs[0] / ours[0], 1 - ours[1] / theirs[1]
    print(f"  against cairo: {speed:.2f}x as fast, {saving:.1%} fewer segments")


def diffusion(bench: Bench) -> None:
    """diffusion curves at twice their size with --no-blur, against a direct solver"""

    def reference(source: Path, output: Path) -> Cost:
        if not bench.reference_solver:
            raise Unavailable("no --reference-solver")
        command = [bench.reference_solver, source, "-o", output, "--supersample", 1, "--scale", 2]
        return Cost(bench.stopwatch.seconds(command))  # it is slow enough to be timed once

    def ours(source: Path, output: Path) -> Cost:
        return bench.convert(source, output, "--zoom", 2, "--no-blur")

    files = bench.files(".xml", {"curves.xml": lambda: inputs.curve_set(40)})
    curve_sets = [path for path in files if b"<curve_set" in path.read_bytes()]
    compare(bench, curve_sets, ".png", ours, {"reference": reference})


@dataclass(frozen=True)
class Job:
    make: Callable[[int], str]
    output: str
    options: tuple[str, ...] = ()
    verb: str = "convert"


def scale(bench: Bench, jobs: dict[str, Job], least: int = 0) -> None:
    """Measures each job on `least` things, or --entities, and on ten times as many."""
    least = least or bench.entities
    for name, job in jobs.items():
        output, costs = bench.scratch / f"output.{job.output}", []
        try:
            for count in (least, 10 * least):
                source = bench.generate("input", job.make(count))
                command = [bench.batten, job.verb, source, "-o", output, *job.options]
                costs.append(bench.stopwatch.measure(command, output))
        except Unavailable as reason:
            print(f"  {name}: {reason}")
            bench.failed = True
            continue
        small, large = costs
        growth = (
            f"{large.seconds / small.seconds:.1f}x the time, "
            f"{large.memory / small.memory:.1f}x the memory"
        )
        show(name, str(least), small)
        show("", str(10 * least), large, growth)


def readers(bench: Bench) -> None:
    """ten times the entities in each reader, written as batten XML"""
    jobs = {
        "SVG": Job(inputs.artwork, "xml"),
        "batten XML": Job(inputs.batten_xml, "xml"),
        "IGES": Job(inputs.iges_splines, "xml"),
        "DXF": Job(inputs.dxf_splines, "xml"),
        "JSON": Job(inputs.spline_json, "xml"),
        "curve set": Job(inputs.curve_set, "xml"),
        "point table": Job(inputs.point_table, "xml", verb="fit"),
    }
    scale(bench, jobs)


def assembly(bench: Bench) -> None:
    """ten times the placed parts of a STEP file, with hidden lines removed"""
    scale(bench, {"bearing blocks": Job(inputs.step_assembly, "svg")}, least=100)


def join(bench: Bench) -> None:
    """ten times the loose lines with --join"""
    scale(bench, {"--join": Job(inputs.loose_lines, "dxf", ("--join", "0.01mm"))})


def writers(bench: Bench) -> None:
    """ten times the entities in each writer, read from DXF"""
    formats = ["png", "pdf", "eps", "svg", "iges", "dxf", "xml", "json", "csv"]
    scale(bench, {name.upper(): Job(inputs.dxf_splines, name) for name in formats})


def poster(bench: Bench) -> None:
    """an A0 line drawing to PNG at 1200 dpi"""
    source, output = bench.generate("a0.svg", inputs.poster(5000)), bench.scratch / "output.png"
    start = bench.stopwatch.now()
    memory = peak_memory([bench.batten, "convert", source, "-o", output, "--dpi", 1200])
    cost = Cost(bench.stopwatch.now() - start, memory, output.stat().st_size)
    with output.open("rb") as file:
        header = file.read(24)
    width, height = (int.from_bytes(header[at : at + 4], "big") for at in (16, 20))
    show(source.name, "batten", cost, f"{width} x {height} px")


ROWS = {
    row.__name__: row
    for row in (png, pdf, icon, iges, step, dxf, flatten, diffusion)
    + (readers, assembly, join, writers, poster)
}
