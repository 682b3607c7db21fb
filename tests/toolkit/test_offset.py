"""Offsets. A right one keeps its distance from the source, and misses nothing that does."""

import numpy as np

from harness import main, svg
from splines import CIRCLE, SplineCase, distances, trace

TOLERANCE = 0.002
SHAPES = {
    "square": "M10 10H90V90H10Z",
    "ell": "M10 10V90H90V60H40V10Z",
    "dumbbell": "M0 0H30V13H60V0H90V30H60V17H30V30H0Z",
    "slot as wide as the tool": "M0 0H40V30H23V10H17V30H0Z",
    "bottle": "M0 0H60V60H32V50H50V10H10V50H28V60H0Z",
    "star": "M50 0L58 38L98 35L63 56L79 90L50 66L21 90L37 56L2 35L42 38Z",
    "heart": "M50 30C50 0 5 5 10 40C13 60 40 70 50 90C60 70 87 60 90 40C95 5 50 0 50 30Z",
    "thin ellipse": "M0 0A40 8 0 0 0 80 0A40 8 0 0 0 0 0Z",
    "rounded": "M2 0H38A2 2 0 0 1 40 2V27A3 3 0 0 1 37 30H5A5 5 0 0 1 0 25V2A2 2 0 0 1 2 0Z",
    "idle handles": "M0 0C0 0 30 -10 50 10C70 30 40 60 40 60C40 60 0 40 0 40Z",
    "slight corners": "M0 0C10 -9 30 -9 40 0C50 8.9 50 30 40 40C30 49.9 0 30 0 0Z",
}


def area(points):
    return np.cross(points[:-1, :2], points[1:, :2]).sum() / 2


class Offsets(SplineCase):
    def offset(self, data, distance):
        source = svg(f'<path d="{data}"/>')
        return self.edit(source, "--offset", distance, "--tolerance", TOLERANCE)

    def check(self, data, distance, steps=600):
        line = trace(self.curves(svg(f'<path d="{data}"/>')), steps)
        size, ours = abs(distance), trace(self.offset(data, distance), 40)
        self.assert_close(distances(ours[:: 1 + len(ours) // 500], line), size, TOLERANCE)

        along = np.diff(line, axis=0)
        moving = np.linalg.norm(along, axis=1) > 1e-7
        left = np.cross([0, 0, 1], along[moving])
        left /= np.linalg.norm(left, axis=1)[:, None]
        side = -np.sign(area(line)) if data.endswith("Z") else 1
        moved = ((line[:-1] + along / 2)[moving] + side * distance * left)[::11]
        clear = moved[distances(moved, line) > size - 1e-7]
        self.assertLess(distances(clear, ours).max(), 0.02)

    def test_closed_shapes(self):
        for name, data in SHAPES.items():
            for distance in [0.1, 3.01, -3.01]:
                with self.subTest(name, distance=distance):
                    self.check(data, distance)

    def test_open_curves(self):
        for data in [
            "M0 0C100 100 0 100 100 0",
            "M0 0C150 80 -50 80 100 0",
            "M0 0H50V4H20",
            "M0 0L40 0L10 0",
            "M0 0Q50 200 20 0",
        ]:
            for distance in [3, -3]:
                with self.subTest(data, distance=distance):
                    self.check(data, distance)

    def test_a_dense_polygon(self):
        a = np.linspace(0, 2 * np.pi, 300, endpoint=False)
        corners = (30 + 8 * np.cos(5 * a)) * np.array([np.cos(a), np.sin(a)])
        for distance in [6, -6]:
            self.check("M" + " ".join(f"{x} {y}" for x, y in corners.T) + "Z", distance, 6)

    def test_contours_part_and_close(self):
        for name, distance, count in [
            ("dumbbell", -3, 2),
            ("bottle", 3, 2),
            ("slot as wide as the tool", 3, 1),
            ("rounded", -3, 1),
            ("rounded", -2, 1),
        ]:
            result = self.offset(SHAPES[name], distance)
            ends = np.array([trace([curve], 2)[[0, -1]] for curve in result])
            jumps = np.linalg.norm(ends[1:, 0] - ends[:-1, 1], axis=1) > 1e-9
            self.assertEqual(1 + jumps.sum(), count, name)
            self.assert_close(ends[:, 0].sum(axis=0), ends[:, 1].sum(axis=0))

    def test_lines_and_arcs_stay_exact(self):
        result = self.offset(SHAPES["square"], 5)
        self.assertEqual([curve["degree"] for curve in result], [1, 2] * 4)
        self.assert_close(abs(area(trace(result, 5000))), 6400 + 4 * 400 + 25 * np.pi, 1e-5)
        circle = self.edit(svg('<circle r="10"/>'), "--offset", -4)
        self.assert_close(np.linalg.norm(trace(circle), axis=1), 6, 1e-12)

    def test_a_curve_that_ends_where_it_starts_is_closed(self):
        self.assert_close(np.linalg.norm(trace(self.edit(CIRCLE, "--offset", 1)), axis=1), 11)

    def test_kerf_grows_outlines_and_shrinks_holes(self):
        rings = "".join(f'<circle r="{radius}"/>' for radius in [10, 30, 20])
        result = self.edit(svg(rings), "--kerf", 2)
        radii = np.unique(np.linalg.norm(trace(result), axis=1).round(9))
        self.assert_close(radii, [11, 19, 31])

    def test_a_contour_that_vanishes_is_told(self):
        result = self.edit(svg('<circle r="2"/><circle cx="50" r="9"/>'), "--offset", -3)
        self.assert_close(np.linalg.norm(trace(result) - [50, 0, 0], axis=1), 6)
        self.assertIn("left nothing", self.warnings)


if __name__ == "__main__":
    main()
