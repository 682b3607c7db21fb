"""What the tests of the spline commands share."""

import csv
import io
import json

import numpy as np
from scipy.spatial import cKDTree

from harness import Case, spline

CIRCLE = {
    "degree": 2,
    "knots": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    "points": [
        [10 * x, 10 * y, 0]
        for x, y in [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    ],
    "weights": [1, 0.5**0.5] * 4 + [1],
}


def space(points):
    """Points of the plane or of space, as rows of three."""
    points = np.array(points, float)
    return np.c_[points, np.zeros((len(points), 3 - points.shape[1]))]


def bezier(*points):
    knots = [0] * len(points) + [1] * len(points)
    return {"degree": len(points) - 1, "knots": knots, "points": space(points).tolist()}


def polyline(points):
    knots = [0, *range(len(points)), len(points) - 1]
    return {"degree": 1, "knots": knots, "points": space(points).tolist()}


def random_curve(seed, degree=3, count=9, rational=False):
    """A curve in space on 0..1, with uneven knots of which one is double."""
    random = np.random.default_rng(seed)
    inner = np.sort(random.uniform(0.05, 0.95, count - degree - 1))
    if degree > 1 and len(inner) > 2:
        inner[1] = inner[2]
    curve = {
        "degree": degree,
        "knots": [0] * (degree + 1) + inner.tolist() + [1] * (degree + 1),
        "points": random.uniform(0, 100, (count, 3)).tolist(),
    }
    if rational:
        curve["weights"] = random.uniform(0.5, 2, count).tolist()
    return curve


def domain(curve):
    return curve["knots"][curve["degree"]], curve["knots"][-curve["degree"] - 1]


def trace(curves, steps=200):
    """Points along each span of `curves` in turn."""
    parts = []
    for curve in curves:
        breaks = np.unique(np.clip(curve["knots"], *domain(curve)))
        parts.append(spline(curve)(np.linspace(breaks[:-1], breaks[1:], steps).T.ravel()))
    return np.concatenate(parts)


def distances(points, line):
    """From each of `points` to the dense polyline `line`."""
    _, near = cKDTree(line, leafsize=64).query(points, k=4)
    first = np.clip(np.concatenate([near - 1, near], axis=1), 0, len(line) - 2)
    along, offset = line[first + 1] - line[first], points[:, None] - line[first]
    share = (offset * along).sum(-1) / np.maximum((along * along).sum(-1), 1e-300)
    return np.linalg.norm(offset - np.clip(share, 0, 1)[..., None] * along, axis=-1).min(axis=1)


class SplineCase(Case):
    def document(self, source):
        """A file of one curve, a list of curves, or the text of a document."""
        if isinstance(source, str):
            return self.write("in.xml", source)
        curves = source if isinstance(source, list) else [source]
        content = {"format": "batten-splines", "version": 1, "unit": "mm", "curves": curves}
        return self.write("in.json", json.dumps(content))

    def made_by(self, *arguments):
        """The curves that a command writes. Sets `self.warnings`."""
        self.warnings = self.batten(*arguments, "-o", "out.json").stderr
        return json.loads((self.folder / "out.json").read_text())["curves"]

    def edit(self, source, *steps):
        return self.made_by("edit", self.document(source), *steps)

    def fit(self, rows, *options, header=""):
        lines = [",".join(repr(float(value)) for value in row) for row in rows]
        (curve,) = self.made_by("fit", self.write("in.csv", "\n".join([header, *lines])), *options)
        return curve

    def table(self, *arguments):
        """The columns of the CSV that a command prints."""
        header, *rows = csv.reader(io.StringIO(self.batten(*arguments).stdout.decode()))
        columns = np.array(rows).reshape(-1, len(header)).T
        return {
            name: column if name == "continuity" else column.astype(float)
            for name, column in zip(header, columns)
        }

    def evaluate(self, source, *options):
        """The columns of `batten eval`, and its vectors as "", "d", "dd", "T", "N" and "B"."""
        table = self.table("eval", self.document(source), *options)
        for name in ["", "d", "dd", "T", "N", "B"]:
            if name.lower() + "x" in table:
                table[name] = np.column_stack([table[name.lower() + axis] for axis in "xyz"])
        return table

    def joints(self, source):
        return list(self.evaluate(source, "--joints")["continuity"])
