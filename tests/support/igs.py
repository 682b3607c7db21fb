"""Making small IGES files."""

import numpy as np

UNIT_NAMES = {1: "IN", 2: "MM"}


def parameter(value):
    if value is None:
        return ""
    if isinstance(value, str):
        return f"{len(value.encode())}H{value}"
    if isinstance(value, bytes):  # as it is
        return value.decode()
    if isinstance(value, (int, np.integer)):
        return str(value)
    return f"{float(value):.15G}".replace("E", "D") if value % 1 else f"{value:.1f}"


def records(values, width, delimiters):
    """Only a string that is longer than a record runs into the next."""
    lines = [b""]
    for i, value in enumerate(values):
        text = (parameter(value) + delimiters[i == len(values) - 1]).encode()
        if len(lines[-1]) + len(text) > width >= len(text):
            lines.append(b"")
        text = lines.pop() + text
        lines += [text[at : at + width] for at in range(0, len(text), width)]
    return [line.ljust(width) for line in lines]


class File:
    """Each method adds an entity and returns the pointer to it."""

    def __init__(self, unit=2, unit_name=None, scale=1.0, delimiters=",;", title="test"):
        name = unit_name or UNIT_NAMES.get(unit)
        self.delimiters = delimiters
        self.head = [*delimiters, title, title, "tests", "1", 32, 38, 6, 308, 15, title, scale]
        self.head += [unit, name, 100, 1.0, "20000101.000000", 1e-6, 0.0, None, None, 11, 0]
        self.entities = []

    @property
    def next(self):
        return 2 * len(self.entities) + 1

    def add(self, kind, *values, **fields):
        """`fields` are font, level, view, matrix, status, weight, color and form."""
        self.entities.append((kind, values, fields))
        return self.next - 2

    def line(self, start, end, **fields):
        return self.add(110, *(*start, 0)[:3], *(*end, 0)[:3], **fields)

    def circle(self, center, radius, **fields):
        x, y, z = (*center, 0)[:3]
        return self.add(100, z, x, y, x + radius, y, x + radius, y, **fields)

    def polyline(self, points, form=12, **fields):
        values = [value for point in points for value in (*point, 0)[:3]]
        return self.add(106, 2, len(points), *values, form=form, **fields)

    def matrix(self, rotation=((1, 0, 0), (0, 1, 0), (0, 0, 1)), shift=(0, 0, 0), **fields):
        return self.add(124, *np.c_[rotation, shift].flat, **fields)

    def nurbs(self, degree, points, knots, weights=None, span=None, **fields):
        values = [value for point in points for value in (*point, 0)[:3]]
        span = span or (knots[degree], knots[-degree - 1])
        head = len(points) - 1, degree, 0, 0, int(weights is None), 0
        return self.add(126, *head, *knots, *(weights or [1] * len(points)), *values, *span, **fields)

    def bezier_surface(self, rows, span=(0, 1, 0, 1), **fields):
        """`rows` of points, each running along u."""
        u, v = len(rows[0]), len(rows)
        knots = [0] * u + [1] * u + [0] * v + [1] * v
        head = u - 1, v - 1, u - 1, v - 1, 0, 0, 1, 0, 0
        return self.add(128, *head, *knots, *[1] * (u * v), *np.ravel(rows), *span, **fields)

    def note(self, text, at, height, width=None, font=1, angle=0, vertical=0, **fields):
        width = 0.83 * height * len(text) if width is None else width
        string = len(text), width, height, font, None, angle, 0, vertical, *at, 0, text
        return self.add(212, 1, *string, **fields)

    def leader(self, points, size=(3, 1), form=3, **fields):
        return self.add(214, len(points) - 1, *size, 0, *np.ravel(points), form=form, **fields)

    def analytic(self, kind, origin, axis, *sizes):
        """A 190 to 198 of form 1, whose x axis is at right angles to `axis`."""
        x = (0, 1, 0) if axis[0] else (1, 0, 0)
        point, axis, x = self.add(116, *origin), self.add(123, *axis), self.add(123, *x)
        values = (point, *sizes, axis, x) if kind == 196 else (point, axis, *sizes, x)
        return self.add(kind, *values, form=1)

    def solid(self, curves, faces, **fields):
        """A face is (surface, has an outer loop, loops). A loop lists `curves` from 1, with a
        minus for one that is reversed."""
        vertices = self.add(502, 1, 0, 0, 0, form=1)
        listed = [value for curve in curves for value in (curve, vertices, 1, vertices, 1)]
        edges = self.add(504, len(curves), *listed, form=1)
        shell = []
        for surface, has_outer, loops in faces:
            pointers = []
            for loop in loops:
                uses = [value for i in loop for value in (0, edges, abs(i), int(i > 0), 0)]
                pointers.append(self.add(508, len(loop), *uses, form=1))
            shell += [self.add(510, surface, len(loops), int(has_outer), *pointers, form=1), 1]
        return self.add(186, self.add(514, len(faces), *shell, form=1), 1, 0, **fields)

    def bytes(self):
        sections = {"S": [b" " * 72], "G": records(self.head, 72, self.delimiters), "D": [], "P": []}
        for index, (kind, values, fields) in enumerate(self.entities):
            lines = records([kind, *values], 64, self.delimiters)
            first = [kind, len(sections["P"]) + 1, 0]
            first += [fields.get(name, 0) for name in ("font", "level", "view", "matrix")]
            first += [0, fields.get("status", "00000000")]
            second = [kind, fields.get("weight", 0), fields.get("color", 0), len(lines)]
            second += [fields.get("form", 0), "", "", "", 0]
            sections["D"] += ["".join(f"{f:>8}" for f in row).encode() for row in (first, second)]
            sections["P"] += [line + b"%8d" % (2 * index + 1) for line in lines]
        counts = "".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())
        sections["T"] = [counts.encode().ljust(72)]
        return b"".join(
            line + f"{letter}{number:7}\n".encode()
            for letter, lines in sections.items()
            for number, line in enumerate(lines, 1)
        )
