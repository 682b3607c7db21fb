"""Curves and wire edges lie where ISO 10303-42 puts them."""

import math

import numpy as np
import stp
from harness import Case, main, sample
from scipy.interpolate import BSpline
from stp import Raw

ARCH = [(0, 0, 0), (1, 3, 0), (4, 3, 1), (5, 0, 0), (7, -2, 2)]


class Curves(Case):
    def traces(self, make, **units):
        source = stp.part(lambda f: f.item("GEOMETRIC_CURVE_SET", [make(f)]), **units)
        traces = [sample(curve) for curve in self.curves(source)]
        self.assertEqual(self.warnings, "")
        return traces

    def trace(self, make, **units):
        (points,) = self.traces(make, **units)
        return points

    def assert_passes(self, points, start, middle, end, tolerance=1e-9):
        self.assert_close(points[[0, len(points) // 2, -1]], [start, middle, end], tolerance)

    def test_the_vector_of_a_line_scales_its_parameter(self):
        points = self.trace(lambda f: f.trimmed(f.line((1, 2, 3), (0, 4, 0)), 2, -1, False))
        self.assert_passes(points, (1, 10, 3), (1, 4, 3), (1, -2, 3))

    def test_an_arc_runs_the_way_of_its_sense(self):
        for sense, y in ((True, -2), (False, 2)):
            points = self.trace(lambda f: f.trimmed(f.circle(2), 180, 0, sense), degrees=True)
            self.assert_passes(points, (-2, 0, 0), (0, y, 0), (2, 0, 0))

    def test_a_whole_turn_may_be_given_to_few_digits(self):
        for end, degrees in ((360, True), (6.2832, False), (0, False)):
            points = self.trace(lambda f: f.trimmed(f.circle(2), 0, end), degrees=degrees)
            self.assert_passes(points, (2, 0, 0), (-2, 0, 0), (2, 0, 0))

    def test_conics(self):
        x, y, _ = self.trace(lambda f: f.trimmed(f.item("ELLIPSE", f.frame(), 3.0, 5.0), (3, 0, 0), (0, -5, 0))).T
        self.assert_close([np.ptp((x / 3) ** 2 + (y / 5) ** 2), x.min() // 1, y[-1]], [0, -3, -5])
        x, y, _ = self.trace(lambda f: f.trimmed(f.item("PARABOLA", f.frame(), 2.0), -1, 3)).T
        self.assert_close([*(y * y - 8 * x), y[0] + 4, y[-1] - 12], 0)
        x, y, _ = self.trace(lambda f: f.trimmed(f.item("HYPERBOLA", f.frame(), 2.0, 3.0), -1, 2)).T
        self.assert_close([*((x / 2) ** 2 - (y / 3) ** 2 - 1), y[0] + 3 * math.sinh(1), y[-1] - 3 * math.sinh(2)], 0)

    def test_implied_knots(self):
        for kind, knots in [
            ("BEZIER_CURVE", [0, 0, 0, 1, 1, 2, 2, 2]),
            ("UNIFORM_CURVE", range(-2, 6)),
            ("QUASI_UNIFORM_CURVE", [0, 0, 0, 1, 2, 3, 3, 3]),
        ]:
            with self.subTest(kind):
                expected = BSpline(list(knots), ARCH, 2)(np.linspace(0, knots[5], 101))
                self.assert_close(self.trace(lambda f: f.spline(2, ARCH, kind=kind)), expected)

    def test_a_rational_spline_is_a_complex_instance(self):
        def quarter(f):
            points = stp.spell(f.points([(1, 0, 0), (1, 1, 0), (0, 1, 0)]))
            return f.raw(
                f"(BEZIER_CURVE()BOUNDED_CURVE()B_SPLINE_CURVE(2,{points},.UNSPECIFIED.,.F.,.F.)CURVE()"
                f"RATIONAL_B_SPLINE_CURVE((1.,{math.sqrt(0.5)},1.))REPRESENTATION_ITEM(''))"
            )

        self.assert_close(np.linalg.norm(self.trace(quarter), axis=1), 1)

    def test_the_vertices_of_an_edge_cut_its_curve(self):
        curve = BSpline([0, 0, 0, 0, 1, 3, 3, 3, 3], ARCH, 3)
        points = self.trace(lambda f: f.edge(f.spline(3, ARCH, [4, 1, 4], [0, 1, 3]), curve(2.5), curve(0.5), False))
        self.assert_close(points, curve(np.linspace(2.5, 0.5, 101)), 1e-7)

    def test_an_edge_may_pass_the_join_of_a_closed_spline(self):
        square = [(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)] * 2
        points = self.trace(lambda f: f.edge(f.spline(2, square[:6], kind="UNIFORM_CURVE"), (0, 2, 0), (4, 2, 0)))
        self.assert_passes(points, (0, 2, 0), (2, 0, 0), (4, 2, 0), 1e-7)

    def test_a_composite_curve_is_measured_through_its_segments(self):
        def hook(f):
            return f.composite((f.polyline((2, 0, 0), (2, -5, 0)), False), (f.trimmed(f.circle(2), 0, 180), True))

        line, arc = self.traces(hook, degrees=True)
        self.assert_close([line[0], line[-1], arc[-1]], [(2, -5, 0), (2, 0, 0), (-2, 0, 0)])
        points = self.trace(lambda f: f.trimmed(hook(f), 0.5, 31), degrees=True)
        self.assert_close(points[[0, -1]], [(2, -2.5, 0), (math.sqrt(3), 1, 0)])

    def test_offsets(self):
        def offset(f, curve):
            return f.item("OFFSET_CURVE_3D", curve, 0.5, False, f.direction(stp.Z))

        self.assert_close(np.linalg.norm(self.trace(lambda f: offset(f, f.circle(2))), axis=1), 1.5)
        points = self.trace(lambda f: f.trimmed(offset(f, f.line(stp.ORIGIN, stp.X)), 0, 2))
        self.assert_passes(points, (0, 0.5, 0), (1, 0.5, 0), (2, 0.5, 0))
        points = self.trace(lambda f: f.trimmed(offset(f, f.item("ELLIPSE", f.frame(), 3.0, 2.0)), 0, math.pi))
        self.assert_passes(points, (2.5, 0, 0), (0, 1.5, 0), (-2.5, 0, 0), 1e-5)

    def test_a_replica_may_scale_and_mirror(self):
        def arch(f):
            return f.item("CURVE_REPLICA", f.trimmed(f.circle(1), 0, math.pi), f.operator((0, 0, 7), 3, y=(0, -1, 0)))

        self.assert_passes(self.trace(arch), (3, 0, 7), (0, -3, 7), (-3, 0, 7))

    def test_a_pcurve_on_a_cylinder_is_a_helix(self):
        def helix(f):
            holder = f.item("DEFINITIONAL_REPRESENTATION", [f.polyline((90, 0), (360, 6))], f.context())
            return f.item("PCURVE", f.surface("CYLINDRICAL_SURFACE", 2), holder)

        x, y, z = self.trace(helix, degrees=True).T
        self.assert_close(x + 1j * y, 2 * np.exp(1j * np.radians(90 + 45 * z)), 1e-4)
        self.assert_close(z[[0, -1]], [0, 6], 1e-6)

    def test_a_wireframe_draws_each_edge_once(self):
        def wires(f):
            edge = f.segment((0, 0, 0), (1, 2, 3))
            shell = f.item("WIRE_SHELL", [f.loop([(edge, True), (edge, False)])])
            return [f.item("SHELL_BASED_WIREFRAME_MODEL", [shell]), f.item("GEOMETRIC_SET", [f.point((5, 5, 5))])]

        self.assertEqual([curve["role"] for curve in self.curves(stp.part(wires))], ["curve", "annotation"])

    def test_a_faulty_curve_is_named_and_the_rest_are_drawn(self):
        for cause, make in {
            "LINE has no end": lambda f: f.line(stp.ORIGIN, stp.X),
            "CIRCLE has no size": lambda f: f.circle(0),
            "has the wrong number of knots": lambda f: f.spline(3, ARCH, [4, 4], [0, 1]),
            "refers to an entity that is not in the file": lambda f: f.item("CIRCLE", Raw("#999"), 1.0),
            "has DIRECTION where": lambda f: f.item("CIRCLE", f.direction(stp.X), 1.0),
            "CLOTHOID is not supported": lambda f: f.item("CLOTHOID", f.frame(), 1.0),
        }.items():
            with self.subTest(cause):
                self.assertEqual(len(self.curves(stp.part(lambda f: [make(f), f.circle(1)]))), 1)
                self.assertRegex(self.warnings, rf"input:\d+: warning: skipped .*{cause}")
                self.assertIn(cause, self.refused(stp.part(make)))


if __name__ == "__main__":
    main()
