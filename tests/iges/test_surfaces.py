"""Surfaces, their trim loops and their edges. Isolines show where a face is."""

import harness
import numpy as np
from harness import sample
from igs import File

X_TO_Z = ((1, 0, 0), (0, 0, -1), (0, 1, 0))  # the xy plane becomes the xz plane
SADDLE = [[(0, 0, 0), (10, 0, 0)], [(0, 10, 0), (10, 10, 10)]]  # z = x y / 10


def length(curves):
    return sum(np.linalg.norm(np.diff(sample(c, 2001), axis=0), axis=1).sum() for c in curves)


class Case(harness.Case):
    def setUp(self):
        super().setUp()
        self.file = File()

    def lines(self, role):
        curves = self.curves(self.file.bytes(), "--surfaces", "wire")
        self.assertEqual(self.warnings, "")
        return [curve for curve in curves if curve["role"] == role]

    def points(self, role="isoline"):
        return np.concatenate([sample(curve, 41) for curve in self.lines(role)]).T

    def assert_spans(self, values, low, high, tolerance=0.02):
        self.assert_close((values.min(), values.max()), (low, high), tolerance)


class Surfaces(Case):
    def test_the_range_of_a_nurbs(self):
        self.file.bezier_surface(SADDLE, span=(0.2, 0.6, 0, 0.5))
        for role in "edge", "isoline":
            x, y, z = self.points(role)
            self.assert_close(z, x * y / 10)
            self.assert_spans(x, 2, 6)
            self.assert_spans(y, 0, 5)

    def test_a_parametric_spline_surface(self):
        block = np.zeros((3, 16))
        block[0, 1] = block[1, 4] = block[2, 6] = 1  # x = s, y = t, z = s^2 t
        self.file.add(114, 3, 1, 1, 1, 0, 2, 1, 4, *block.flat, *[0] * 144)
        x, y, z = self.points()
        self.assert_close(z, x * x * y)
        self.assert_spans(y, 0, 3)

    def test_a_ruled_surface_between_circles_is_a_cone(self):
        for form in 0, 1:
            file = self.file = File()
            file.add(118, file.circle((0, 0, 0), 5), file.circle((0, 0, 6), 2), 0, 0, form=form)
            x, y, z = self.points()
            self.assert_close(np.hypot(x, y), 5 - z / 2, 1e-7)

    def test_rulings_go_by_length_or_by_parameter(self):
        for form, is_square in (0, True), (1, False):
            file = self.file = File()
            uneven = file.polyline([(10, 10), (9, 10), (0, 10)])
            file.add(118, file.line((0, 0), (10, 0)), uneven, 1, 0, form=form)
            rulings = [p for p in map(sample, self.lines("isoline")) if np.ptp(p[:, 1]) > 9]
            self.assertEqual(max(np.ptp(p[:, 0]) for p in rulings) < 1e-6, is_square)

    def test_a_surface_of_revolution_is_right_handed(self):
        file = self.file
        file.add(120, file.line((0, 0, 0), (0, 0, 1)), file.line((3, 0, 0), (3, 0, 4)), 0, np.pi / 2)
        x, y, _ = self.points()
        self.assert_close(np.hypot(x, y), 3)
        self.assert_spans(np.arctan2(y, x), 0, np.pi / 2)
        self.assertAlmostEqual(length(self.lines("edge")), 8 + 3 * np.pi, 4)

    def test_an_extrusion_and_its_offset(self):
        file = self.file
        file.add(140, -1, 0, 0, 2, file.add(122, file.circle((0, 0), 5), 5, 0, 8))
        x, y, z = self.points()
        self.assert_close(np.hypot(x, y), 7, 1e-3)
        self.assert_spans(z, 0, 8)


class Trimming(Case):
    def test_a_hole_in_either_form(self):
        for form in "parametric", "model":
            with self.subTest(form):
                file = self.file = File()
                surface = file.bezier_surface(SADDLE)
                square = [(3, 3), (7, 3), (7, 7), (3, 7), (3, 3)]
                if form == "model":
                    curves = 0, file.polyline([(x, y, x * y / 10) for x, y in square])
                else:
                    curves = file.polyline(np.divide(square, 10)), 0
                file.add(144, surface, 0, 1, 0, file.add(142, 0, surface, *curves, 0))
                for role in "edge", "isoline":
                    x, y, z = self.points(role)
                    self.assert_close(z, x * y / 10, 1e-3)
                    self.assert_spans(np.maximum(abs(x - 5), abs(y - 5)), 2, 5, 1e-3)

    def test_parameters_of_a_surface_of_revolution_are_angles(self):
        file = self.file
        meridian = file.add(100, 0, 0, 0, 0, -5, 0, 5, matrix=file.matrix(X_TO_Z))
        surface = file.add(120, file.line((0, 0, 0), (0, 0, 1)), meridian, 0, 2 * np.pi)
        u = 2 * np.pi + 0.2, 2 * np.pi + 1
        loop = file.polyline([(u[0], 0.3), (u[1], 0.3), (u[1], 2), (u[0], 2), (u[0], 0.3)])
        file.add(144, surface, 1, 0, file.add(142, 0, surface, loop, 0, 1))
        for role in "edge", "isoline":
            x, y, z = self.points(role)
            self.assert_spans(np.arcsin(z / 5), 0.2, 1, 1e-4)
            self.assert_spans(np.arctan2(y, x), 0.3, 2, 1e-4)

    def test_a_parameter_curve_that_disagrees_gives_way(self):
        file = self.file
        surface = file.bezier_surface(SADDLE)
        model = file.polyline([(x, y, x * y / 10) for x, y in [(1, 1), (4, 1), (4, 4), (1, 4), (1, 1)]])
        file.add(144, surface, 1, 0, file.add(142, 0, surface, file.circle((0.7, 0.7), 0.2), model, 3))
        self.assert_spans(self.points()[0], 1, 4)

    def test_a_shared_edge_is_drawn_once(self):
        file = self.file
        plane = file.add(108, 0, 0, 1, 0, 0)
        straight = file.line((1, 0), (1, 1))
        cubic = file.nurbs(3, [(1, 1), (1, 0.9), (1, 0.2), (1, 0)], [0] * 4 + [1] * 4)
        for shared, rest in [
            (straight, [(1, 1), (0, 1), (0, 0), (1, 0)]),
            (cubic, [(1, 0), (2, 0), (2, 1), (1, 1)]),
        ]:
            loop = file.add(141, 0, 1, plane, 2, shared, 1, 0, file.polyline(rest), 1, 0)
            file.add(143, 0, plane, 1, loop)
        self.assertAlmostEqual(length(self.lines("edge")), 7, 2)


class Solids(Case):
    def test_each_copy_of_a_face_is_whole(self):
        file = self.file
        sphere = file.analytic(196, (0, 0, 0), (0, 0, 1), 5)
        figure = file.add(308, 0, "Cap", 1, file.solid([file.circle((0, 0, 3), 4)], [(sphere, True, [[1]])]))
        for i in range(3):
            file.add(408, figure, 20 * i, 0, 0)
        self.assertAlmostEqual(length(self.lines("edge")), 24 * np.pi, 3)
        x, y, z = self.points()
        self.assert_close(np.linalg.norm([(x + 10) % 20 - 10, y, z], axis=0), 5)
        self.assert_spans(x, -4, 44)

    def test_the_parameters_of_a_torus_start_with_its_tube(self):
        file = self.file
        torus = file.analytic(198, (0, 0, 0), (0, 0, 1), 10, 2)
        file.add(142, 0, torus, file.line((90, 0), (90, 90)), 0, 1)
        x, y, z = self.points("curve")
        self.assert_close(z, 2, 1e-4)
        self.assert_spans(np.arctan2(y, x), -np.pi / 2, 0)

    def test_a_cylinder_without_a_seam(self):
        file = self.file
        faces = [(file.analytic(192, (0, 0, -50), (0, 0, 1), 4), False, [[1], [-2]])]
        faces += [(file.analytic(190, (9, 9, z), (0, 0, 1)), True, [[i]]) for i, z in ((1, 0), (2, 6))]
        file.solid([file.circle((0, 0, 0), 4), file.circle((0, 0, 6), 4)], faces)
        self.assertAlmostEqual(length(self.lines("edge")), 16 * np.pi, 3)
        x, y, z = self.points()
        self.assert_spans(z, 0, 6)
        self.assert_close(np.hypot(x, y)[abs(z - 3) < 2.99], 4)
        self.assertLess(np.hypot(x, y).max(), 4.001)

    def test_a_loop_around_a_sphere_keeps_what_is_on_its_left(self):
        for sense, low, high in (1, 3, 5), (-1, -5, 3):
            file = self.file = File()
            sphere = file.analytic(196, (0, 0, 0), (0, 0, 1), 5)
            file.solid([file.circle((0, 0, 3), 4)], [(sphere, True, [[sense]])])
            self.assert_spans(self.points()[2], low, high)

    def test_a_loop_across_the_seam_of_a_sphere(self):
        for is_outer, low, high in (True, 3, 5), (False, -5, 3):
            file = self.file = File()
            circle = file.circle((0, 0, 3), 4, matrix=file.matrix(((0, 0, 1), (1, 0, 0), (0, 1, 0))))
            sphere = file.analytic(196, (0, 0, 0), (0, 0, 1), 5)
            file.solid([circle], [(sphere, is_outer, [[1 if is_outer else -1]])])
            self.assert_spans(self.points()[0], low, high, 0.3)

    def test_a_cone_runs_to_its_tip_with_or_without_a_seam(self):
        for loop in [-1], [-1, -2, 2], [1, -2, 2]:
            file = self.file = File()
            curves = [file.circle((0, 0, 4), 4), file.line((0, 0, 0), (4, 0, 4))]
            file.solid(curves, [(file.analytic(194, (0, 0, 1), (0, 0, 1), 1, 45), True, [loop])])
            x, y, z = self.points()
            self.assert_close(np.hypot(x, y), z)
            self.assert_spans(z, 0, 4)
            self.assert_spans(x / np.maximum(z, 1e-9), -1, 1)

    def test_a_band_of_a_torus_is_on_the_left_of_its_loops(self):
        for sense in 1, -1:
            file = self.file = File()
            curves = [file.circle((0, 0, -2), 10), file.circle((0, 0, 2), 10)]
            torus = file.analytic(198, (0, 0, 0), (0, 0, 1), 10, 2)
            file.solid(curves, [(torus, False, [[sense], [-2 * sense]])])
            x, y, z = self.points()
            self.assert_close(np.hypot(np.hypot(x, y) - 10, z), 2)
            self.assert_spans(sense * (np.hypot(x, y) - 10), 0, 2, 0.1)


if __name__ == "__main__":
    harness.main()
