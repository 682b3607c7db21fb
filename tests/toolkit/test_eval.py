"""`batten eval` and `batten basis`, against scipy and closed forms."""

import json

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.interpolate import BSpline
from scipy.spatial import ConvexHull

from harness import main, sample, spline, svg
from splines import CIRCLE, SplineCase, bezier, polyline, random_curve, space

# (t, t², t³)
TWISTED = bezier((0, 0, 0), (1 / 3, 0, 0), (2 / 3, 1 / 3, 0), (1, 1, 1))
WAVE = bezier((0, 0), (1, 2), (2, -2), (3, 0))


def scipy_curve(curve):
    return BSpline(curve["knots"], curve["points"], curve["degree"])


class Measures(SplineCase):
    def test_points_derivatives_and_lengths(self):
        for degree in [1, 3, 6]:
            curve = random_curve(degree, degree)
            table, function = self.evaluate(curve, "--samples", 7), scipy_curve(curve)
            self.assertEqual(list(table)[:5], ["curve", "t", "x", "y", "z"])
            for order, name in enumerate(["", "d", "dd"][: degree + 1]):
                np.testing.assert_allclose(table[name], function(table["t"], order), 1e-10)
            for t, s in zip(table["t"], table["s"]):
                breaks = np.unique(np.minimum(curve["knots"], t))
                parts = [
                    quad(lambda u: np.linalg.norm(function(u, 1)), a, b, epsabs=1e-11, epsrel=1e-13)[0]
                    for a, b in zip(breaks, breaks[1:])
                ]
                self.assert_close(s, sum(parts))

    def test_frenet_frame_of_the_twisted_cubic(self):
        table = self.evaluate(TWISTED)
        t = table["t"]
        velocity, twist = np.c_[t**0, 2 * t, 3 * t * t], np.c_[6 * t * t, -6 * t, 2 * t**0]
        speed, size = np.linalg.norm(velocity, axis=1), np.linalg.norm(twist, axis=1)
        self.assert_close(table["T"], velocity / speed[:, None])
        self.assert_close(table["B"], twist / size[:, None])
        self.assert_close(table["N"], np.cross(table["B"], table["T"]))
        self.assert_close(table["curvature"], size / speed**3)
        self.assert_close(table["torsion"], 12 / size**2)

    def test_a_circle_at_equal_spacing(self):
        table = self.evaluate(CIRCLE, "--spacing", "0.25cm")
        s = np.arange(0, 20 * np.pi, 2.5)
        self.assert_close(table["s"], s)
        self.assert_close(table[""], space(10 * np.c_[np.cos(s / 10), np.sin(s / 10)]))
        self.assert_close(np.linalg.norm(table[""], axis=1), 10, 1e-12)
        self.assert_close(table["curvature"], 0.1)

    def test_spacing_runs_on_across_the_curves_of_a_contour(self):
        table = self.evaluate(svg('<path d="M0 0H7Q7 4 7 8H2"/>'), "--spacing", 5)
        self.assert_close(table[""], space([(0, 0), (5, 0), (7, 3), (7, 8), (2, 8)]))
        self.assert_close(table["s"], [0, 5, 10, 15, 20])

    def test_a_cusp(self):
        """(t², t³) from -1 to 1, cut so that the cusp is at no simple fraction."""
        (curve,) = self.edit(bezier((1, -1), (-1 / 3, 1), (-1 / 3, -1), (1, 1)), "--trim", "0.497,1")
        table = self.evaluate(curve, "--at", "0.5,1")
        side = [((4 + 9 * t * t) ** 1.5 - 8) / 27 for t in (0.006, 1)]
        self.assert_close(table["s"], np.cumsum(side))
        self.assert_close(table["T"][0], [1, 0, 0])

    def test_steady_frames_do_not_flip_at_an_inflection(self):
        self.assert_close(self.evaluate(WAVE, "--at", "0.2,0.8")["bz"], [-1, 1])
        self.assert_close(self.evaluate(WAVE, "--frames", "steady")["bz"], -1)

    def test_steady_frames_solve_bishops_equation(self):
        curve = random_curve(4)
        function = scipy_curve(curve)
        table = self.evaluate(curve, "--frames", "steady", "--samples", 5)

        def rate(t, normal):
            velocity = function(t, 1)
            return -velocity * normal.dot(function(t, 2)) / velocity.dot(velocity)

        expected = solve_ivp(rate, (0, 1), table["N"][0], "DOP853", table["t"], rtol=1e-13, atol=1e-13)
        self.assert_close(table["N"], expected.y.T)

    def test_steady_frames_go_round_corners(self):
        bent = polyline([(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)])
        normals = self.evaluate(bent, "--frames", "steady", "--at", "0.5,1.5,2.5")["N"]
        self.assert_close(normals, [(0, 1, 0), (-1, 0, 0), (-1, 0, 0)])
        table = self.evaluate(svg('<path d="M0 0Q5 5 9 0C12 -4 15 -4 19 0"/>'), "--frames", "steady")
        self.assert_close(table["bz"], -1)

    def test_nearest_point(self):
        table = self.evaluate(CIRCLE, "--nearest", "-3,4,12")
        self.assert_close(table[""], [(-6, 8, 0)])
        self.assert_close(table["distance"], 13)
        self.assert_close(self.evaluate(CIRCLE, "--nearest", "0,0")["distance"], 10)

        curves = [random_curve(seed, 1 + seed % 6, 9, seed % 2) for seed in range(30)]
        table = self.evaluate(curves, "--nearest", "50,40,60")
        for curve, t, distance in zip(curves, table["t"], table["distance"]):
            self.assert_close(np.linalg.norm(spline(curve)(t) - [50, 40, 60]), distance)
            sampled = np.linalg.norm(sample(curve, 20001) - [50, 40, 60], axis=1).min()
            self.assertLessEqual(distance, sampled + 1e-9)

    def test_hull(self):
        curve = random_curve(5, count=40)
        points = np.array(curve["points"])
        expected = points[ConvexHull(points[:, :2]).vertices]
        expected = np.roll(expected, -expected[:, 0].argmin(), axis=0)
        self.assert_close(self.evaluate(curve, "--hull")[""], expected)

    def test_continuity(self):
        for rest, expected in [
            ("C3 2 5 1 6 0", "C0"),
            ("C5 1 6 0 7 0", "G1"),
            ("C4 1 5 3 6 0", "C1"),
            ("C5 1 6 -3 7 0", "G2"),
            ("C4 1 5 0 7 5", "C2"),
        ]:
            self.assertEqual(self.joints(svg(f'<path d="M0 0C1 0 2 1 3 1{rest}"/>')), [expected])
        self.assertEqual(self.joints(svg('<rect width="4" height="3"/>')), ["C0"] * 4)

    def test_parameters_outside_the_domain(self):
        result = self.batten("eval", self.document(WAVE), "--at", 2, status=1)
        self.assertIn("outside the domain", result.stderr)
        self.assertEqual(result.stdout, b"")
        self.batten("eval", self.document(WAVE), "--at", 0, "--samples", 3, status=2)

    def test_surface(self):
        """The saddle z = x y."""
        net = "0,0,0 2,0,0 0,2,0 2,2,4"
        surface = f'<surface dimension="3" degree="1 1" count="2 2" points="{net}"/>'
        source = f'<batten version="1"><page width="9" height="9">{surface}</page></batten>'
        table = self.evaluate(source, "--grid", 4)
        x, y = 2 * table["u"], 2 * table["v"]
        self.assert_close(table[""], np.c_[x, y, x * y])
        self.assert_close(table["N"], np.c_[-y, -x, x**0] / np.sqrt(1 + x * x + y * y)[:, None])


class Basis(SplineCase):
    def values(self, *arguments):
        table = self.table("basis", *arguments)
        return table.pop("t"), np.column_stack(list(table.values()))

    def test_uniform_cubic_at_a_knot(self):
        _, values = self.values("--degree", 3, "--knots", "0,1,2,3,4,5,6,7", "--at", 3)
        self.assert_close(values, [[1 / 6, 4 / 6, 1 / 6, 0]])

    def test_first_quadratic_before_the_domain(self):
        _, values = self.values("--degree", 2, "--knots", "0,1,2,3,4,5", "--at", 1.5)
        self.assert_close(values, [[0.75, 0.125, 0]])

    def test_functions_of_a_rational_curve(self):
        curve = random_curve(3, 4, 10, rational=True)
        t, values = self.values(self.document(curve), "--samples", 50)
        expected = BSpline(curve["knots"], np.diag(curve["weights"]), 4)(t)
        self.assert_close(values, expected / expected.sum(axis=1)[:, None])

    def test_the_plot_draws_the_functions_and_names_them(self):
        knots = [0, 0, 0, 1, 3, 4, 4, 4]
        arguments = ["basis", "--degree", 2, "--knots", " ".join(map(str, knots)), "-o"]
        self.batten(*arguments, "plot.svg")
        text = (self.folder / "plot.svg").read_text()
        for label in ["0,2", "4,2", "0.75"]:
            self.assertIn(f">{label}<", text)

        self.batten(*arguments, "plot.json")
        curves = json.loads((self.folder / "plot.json").read_text())["curves"]
        drawn = [sample(curve) for curve in curves if curve["degree"] == 3]
        self.assertEqual(len(drawn), 5)
        (left, top, _), (right, bottom, _) = np.min(drawn, (0, 1)), np.max(drawn, (0, 1))
        for index, points in enumerate(drawn):
            expected = BSpline(knots, np.eye(5)[index], 2)(4 * (points[:, 0] - left) / (right - left))
            self.assert_close((bottom - points[:, 1]) / (bottom - top), expected, 1e-4)


if __name__ == "__main__":
    main()
