"""Shapes, path data, units and transforms."""

import numpy as np
from harness import main, sample, svg
from svg_case import BLACK, CLEAR, SvgCase


class PathData(SvgCase):
    def points(self, data):
        curves = self.curves(svg(f'<path d="{data}"/>'))
        return [[point[:2] for point in curve["points"]] for curve in curves]

    def along(self, body):
        return np.vstack([sample(curve) for curve in self.curves(svg(body))])[:, :2]

    def test_relative_and_repeated_commands(self):
        self.assertEqual(
            self.points("m1 2 3 4h5v-1.5.5Z"),
            [[[1, 2], [4, 6], [9, 6], [9, 4.5], [9, 5], [1, 2]]],
        )

    def test_smooth_curves_mirror_only_their_own_kind(self):
        self.assertEqual(self.points("M0 0C1 2 3 4 5 5s3 3 4 0")[0][4], [7, 6])
        self.assertEqual(self.points("M0 0Q1 2 3 3t4 0")[0][3], [5, 4])
        self.assertEqual(self.points("M0 0Q1 2 3 3S8 8 9 0")[1][1], [3, 3])

    def test_drawing_goes_on_from_the_start_after_a_close(self):
        self.assertEqual(self.points("M5 5h9v9zl1 1")[1], [[5, 5], [6, 6]])

    def test_an_error_keeps_what_came_before(self):
        self.assertEqual(self.points("M0 0L1 1L2 x L3 3"), [[[0, 0], [1, 1]]])
        self.assertIn("path data has an error", self.warnings)

    def test_the_four_arcs_are_exact(self):
        for flags, center, length in [
            ("00", (10, 10), 5), ("01", (0, 0), 5), ("10", (0, 0), 15), ("11", (10, 10), 15)
        ]:  # fmt: skip
            points = self.along(f'<path d="M10 0A10 10 0 {flags}0 10"/>')
            self.assert_close(np.hypot(*(points - center).T), 10, 1e-12)
            self.assert_close(np.hypot(*np.diff(points, axis=0).T).sum(), length * np.pi, 0.01)

    def test_a_turned_ellipse(self):
        x, y = self.along('<path d="M0 20A20 10 90 0 1 -10 0"/>').T
        self.assert_close((x / 10) ** 2 + (y / 20) ** 2, 1, 1e-12)

    def test_radii_that_are_too_small_grow(self):
        points = self.along('<path d="M0 0a1 1 0 0 1 20 0"/>')
        self.assert_close(np.hypot(*(points - (10, 0)).T), 10, 1e-12)
        self.assert_close(points[:, 1].min(), -10)

    def test_an_arc_of_no_radius_is_a_line(self):
        self.assertEqual(self.points("M0 0A0 5 0 0 0 3 4"), [[[0, 0], [3, 4]]])

    def test_circles_are_exact_at_any_size(self):
        for radius in (1e-9, 1, 1e9):
            points = self.along(f'<circle r="{radius}"/>')
            self.assert_close(np.hypot(*points.T) / radius, 1, 1e-14)


class Shapes(SvgCase):
    def test_one_corner_radius_sets_both(self):
        self.check(
            '<rect width="100" height="100" ry="40"/>',
            {(10, 10): CLEAR, (13, 13): BLACK, (89, 89): CLEAR, (50, 0): BLACK},
        )

    def test_ellipse_line_and_polygon(self):
        self.check_extent('<ellipse cx="50" cy="40" rx="30" ry="20"/>', 20, 20, 80, 60)
        self.check_extent('<line x1="10%" x2="90%" y1="5" y2="5" stroke="red" stroke-width="2"/>', 10, 4, 90, 6)
        self.check('<polygon points="0,0 100,0 0,100"/>', {(20, 20): BLACK, (80, 80): CLEAR})

    def test_geometry_from_css(self):
        self.check_extent('<rect style="x:10px;y:20px;width:5px;height:50%"/>', 10, 20, 15, 70)
        self.check_extent("<path style=\"d:path('M1 2h3v4H1z')\"/>", 1, 2, 4, 6)

    def test_units(self):
        for length, px in [
            ("0.5in", 48), ("12.7mm", 48), ("36pt", 48), ("2pc", 32), ("3em", 30), ("2rem", 24),
            ("4ex", 20), ("25vw", 25), ("50.8Q", 48),
        ]:  # fmt: skip
            self.check_extent(f'<rect font-size="10" width="{length}" height="1"/>', 0, 0, px, 1)


class Transforms(SvgCase):
    def test_functions(self):
        for transform, box in [
            ("translate(10) scale(2 3)", (10, 0, 50, 30)),
            ("rotate(90 20 20)", (30, 0, 40, 20)),
            ("matrix(0,1,1,0,5,6)", (5, 6, 15, 26)),
            ("translate(1,2) nonsense", (0, 0, 20, 10)),
        ]:
            self.check_extent(f'<rect width="20" height="10" transform="{transform}"/>', *box)

    def test_origin(self):
        rect = '<rect width="20" height="10" x="10" y="10" style="transform:rotate(.5turn);%s"/>'
        self.check_extent(rect % "transform-origin:center", 70, 80, 90, 90)
        self.check_extent(rect % "transform-origin:bottom right;transform-box:fill-box", 30, 20, 50, 30)


if __name__ == "__main__":
    main()
