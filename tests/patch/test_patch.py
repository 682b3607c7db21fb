"""Patches as edges, wire, points and shaded pictures."""

import json

import harness
import numpy as np
from harness import sample
from igs import File

RED, BLUE = 2, 4


def dome(**more):
    """z = x (10 - x) / 5 over a square of 10, as spline JSON."""
    points = [[[x, y, z] for x, z in ((0, 0), (5, 10), (10, 0))] for y in (0, 10)]
    surface = {"degree": [2, 1], "knots": [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1]], "points": points, **more}
    return json.dumps({"format": "batten-splines", "version": 1, "unit": "mm", "curves": [], "surfaces": [surface]})


def polygon(*corners):
    points = [[u, v, 0] for u, v in (*corners, corners[0])]
    return [{"degree": 1, "knots": [0, *range(len(points)), len(corners)], "points": points}]


def sphere(radius=10):
    file = File()
    file.analytic(196, (0, 0, 0), (0, 1, 0), radius)
    return file


def plate(file, height, **fields):
    """A square of 20 about the origin, whose z is `height(x)`."""
    return file.bezier_surface([[(x, y, height(x)) for x in (-10, 10)] for y in (-10, 10)], **fields)


class Lines(harness.Case):
    def points(self, source, role, *options):
        curves = [curve for curve in self.curves(source, *options) if curve["role"] == role]
        return np.concatenate([sample(curve) for curve in curves] or [np.empty((0, 3))]).T

    def test_edges_are_the_four_sides(self):
        x, y, z = self.points(dome(), "edge", "--surfaces", "edges")
        self.assert_close(z, x * (10 - x) / 5)
        self.assert_close(np.maximum(abs(x - 5), abs(y - 5)), 5)
        self.assertEqual(len(x), 4 * 101)

    def test_wire_and_edges_keep_to_the_trim(self):
        trim = [
            polygon((0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)),
            polygon((0.5, 0.3), (0.7, 0.5), (0.5, 0.7), (0.3, 0.5)),
        ]
        for role in "isoline", "edge":
            x, y, z = self.points(dome(trim=trim), role, "--surfaces", "wire")
            self.assert_close(z, x * (10 - x) / 5, 1e-4)
            reach = abs(x - 5) + abs(y - 5)
            self.assert_close((reach.min(), reach.max()), (2, 5), 1e-4)

    def test_only_a_closed_surface_gets_isolines_by_default(self):
        self.assertEqual(self.points(dome(), "isoline").size, 0)
        self.assertEqual(self.points(sphere().bytes(), "isoline", "--surfaces", "edges").size, 0)
        points = self.points(sphere().bytes(), "isoline")
        self.assert_close(np.linalg.norm(points, axis=0), 10)
        self.assert_close(np.ptp(points, axis=1), 20, 0.1)

    def test_points_are_dots_inside_the_trim(self):
        source = dome(trim=[polygon((0, 0), (1, 0), (0, 1))])
        ink = self.render(source, "--surfaces", "points", "--view", "top", "--width", 400)[..., 0] < 128
        self.assertTrue(0.003 < ink[220:360, 40:180].mean() < 0.3)
        self.assertFalse(ink[:180, 220:].any())


class Shaded(harness.Case):
    def shade(self, file, *options):
        """From above, at 10 pixels to the mm, with the origin at (150, 150)."""
        view = "--view", "top", "--region=-15,-15,30,30", "--width", 300
        return self.render(file.bytes(), "--surfaces", "shaded", *view, *options)[..., :3]

    def test_a_sphere_is_round_smooth_and_lit_from_the_upper_left(self):
        pixels = self.shade(sphere(), "--background", "red", "--line-width", "0.01px")
        y, x = np.mgrid[:300, :300] + 0.5
        radius, blue = np.hypot(x - 150, y - 150), pixels[..., 2]
        self.assertTrue((blue[radius < 99] > 40).all())
        self.assertTrue((blue[radius > 101] == 0).all())
        self.assertGreater(((blue > 0) & (blue < 50) & (abs(radius - 100) < 1)).sum(), 50)
        self.assertLessEqual(abs(np.diff(blue[120, 70:230])).max(), 4)
        self.assertGreater(blue[110, 110], blue[190, 190] + 40)

    def test_the_nearer_face_wins_at_each_pixel(self):
        file = File()
        plate(file, lambda x: x, color=RED)
        plate(file, lambda x: -x, color=BLUE)
        row = self.shade(file)[150]
        self.assertTrue((row[55:149].argmax(axis=1) == 2).all())
        self.assertTrue((row[151:245].argmax(axis=1) == 0).all())

    def test_a_hole_shows_what_is_behind(self):
        file = File()
        front = plate(file, lambda x: 5)
        file.add(144, front, 0, 1, 0, file.add(142, 0, front, file.circle((0.5, 0.5), 0.25), 0, 1), color=RED)
        plate(file, lambda x: 0, color=BLUE)
        hue = self.shade(file).argmax(axis=2)
        radius = np.hypot(*(np.mgrid[:300, :300] - 149.5))
        self.assertTrue((hue[radius < 48] == 2).all())
        self.assertTrue((hue[(radius > 52) & (radius < 95)] == 0).all())

    def test_a_line_is_hidden_where_it_is_behind(self):
        file = File()
        plate(file, lambda x: 0, color=RED)
        file.line((-14, 0, -7), (14, 0, 7), color=BLUE)
        is_line = self.shade(file, "--line-width", "3px")[150, :, 0] == 0
        self.assertTrue(is_line[12:47].all() and is_line[152:288].all())
        self.assertFalse(is_line[54:143].any())

    def test_threads_do_not_change_the_picture(self):
        self.assert_close(self.shade(sphere(), "--threads", 1), self.shade(sphere(), "--threads", 3), 0)

    def test_a_vector_format_holds_one_image(self):
        text = self.convert(sphere().bytes(), "out.svg", "--surfaces", "shaded").read_text()
        self.assertEqual(text.count("<image"), 1)


if __name__ == "__main__":
    harness.main()
