"""batten's own elements, and the exact splines that an SVG path may carry."""

import numpy as np
from harness import main, sample, spline, svg
from svg_case import BLACK, CLEAR, SvgCase

SQUARE = 'points="0,0 6,0 6,6 0,6"'


def page(body):
    return f'<batten version="1">\n<page width="100" height="100">\n{body}</page></batten>'


class Curves(SvgCase):
    def curve(self, element):
        (curve,) = self.curves(page(element))
        return curve

    def test_a_bezier_is_one_piece_unless_it_has_a_degree(self):
        points = 'points="0,0 1,4 2,0 3,4 4,0"'
        self.assert_close(sample(self.curve(f"<bezier {points}/>"), 3)[1], (2, 2, 0))
        self.assert_close(sample(self.curve(f'<bezier degree="2" {points}/>'), 3)[1], (2, 0, 0))

    def test_knots(self):
        self.assertEqual(self.curve(f'<bspline degree="2" {SQUARE}/>')["knots"], [0, 0, 0, 0.5, 1, 1, 1])
        uniform = self.curve(f'<bspline degree="3" knots="uniform" {SQUARE}/>')
        self.assert_close(sample(uniform, 2), [(5, 1, 0), (5, 5, 0)])

    def test_periodic(self):
        points = sample(self.curve(f'<bspline degree="3" periodic="true" {SQUARE}/>'), 5)
        self.assert_close(points[0], points[-1])
        self.assert_close(abs(points[:, :2] - 3), 2)

    def test_rational_curves(self):
        arc = 'points="1,0 1,1 0,1"'
        for element in [
            f'<nurbs degree="2" {arc} weights="1 {0.5**0.5} 1"/>',
            f'<conic {arc} weight="{0.5**0.5}"/>',
            f'<conic {arc} rho="{2**0.5 - 1}"/>',
        ]:
            self.assert_close(np.linalg.norm(sample(self.curve(element)), axis=1), 1, 1e-14)

    def test_hermite(self):
        curve = self.curve('<hermite points="0,0 8,0" tangents="0,8 0,-8"/>')
        self.assert_close(sample(curve, 3)[1], (4, 2, 0))

    def test_interpolate(self):
        curve = self.curve(f'<interpolate method="natural" parameters="uniform" {SQUARE}/>')
        self.assert_close(spline(curve)(np.arange(4))[:, :2], [(0, 0), (6, 0), (6, 6), (0, 6)])

    def test_a_plain_beta_spline_is_a_b_spline(self):
        self.assert_close(sample(self.curve(f"<beta-spline {SQUARE}/>"), 2), [(5, 1, 0), (5, 5, 0)])

    def test_a_shape_has_holes_and_is_closed(self):
        self.check_file(
            page(
                '<shape fill-rule="evenodd" stroke="black" stroke-width="4">'
                '<contour closed="true"><bezier degree="1" points="10,10 90,10 90,90 10,90"/></contour>'
                '<bezier degree="1" points="30,30 70,30 70,70 30,70"/></shape>'
            ),
            {(20, 50): BLACK, (50, 50): CLEAR, (8, 50): BLACK},
        )

    def test_model_space(self):
        (curve,) = self.curves(
            '<batten version="1"><model><bezier dimension="3" points="1,2,3 4,5,6" layer="A" '
            'role="edge" stroke="ink" vector-effect="pen"/></model></batten>'
        )
        self.assertEqual(curve["points"], [[1, 2, 3], [4, 5, 6]])
        self.assertEqual((curve["layer"], curve["role"]), ("A", "edge"))

    def test_faults_are_named_with_their_line(self):
        for element, cause in [
            ("<bezier/>", "missing"),
            ('<bezier points="1,2 3"/>', "part of a point"),
            ('<bezier points="1,2 x,4"/>', "not a number"),
            (f'<bspline degree="4" {SQUARE}/>', "too few"),
            (f'<bspline degree="1.5" {SQUARE}/>', "whole number"),
            (f'<bspline {SQUARE} knots="0 1"/>', "has 2 numbers, not 8"),
            (f'<nurbs {SQUARE} weights="1 0 1 1"/>', "weight"),
            (f'<interpolate {SQUARE} method="guess"/>', "method"),
            (f'<surface dimension="2" {SQUARE} count="2 3"/>', "count"),
        ]:
            self.assertRegex(self.refused(page(element)), f"input:3: .*{cause}")

    def test_a_later_version_is_refused(self):
        self.assertIn("version 2", self.refused('<batten version="2"><page/></batten>'))


def checksum(data):
    """64-bit FNV-1a."""
    value = 0xCBF29CE484222325
    for byte in data.replace(" ", "").replace(",", "").encode():
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{value:016x}"


class KeptSplines(SvgCase):
    def degree(self, data, splines="M N 2 2 1 0 1 1 0 1 W 1 .5 1 K 0 0 0 1 1 1"):
        path = f'<path d="{data}" b:check="{checksum("M1 0L0 1")}" b:splines="{splines}"/>'
        return self.curves(svg(path, attributes='xmlns:b="urn:batten:1"'))[0]["degree"]

    def test_they_are_trusted_while_the_path_matches(self):
        self.assertEqual(self.degree("M 1,0 L 0,1"), 2)
        self.assertEqual(self.warnings, "")

    def test_the_way_back_to_model_space(self):
        source = svg(
            '<path d="M1 2L3 4" transform="scale(2)"/>',
            attributes='xmlns:b="urn:batten:1" b:to-model="1 0 0  0 0 -1  0 1 0  10 20 30"',
        )
        self.assertEqual(self.curves(source)[0]["points"], [[12, 20, 26], [16, 20, 22]])

    def test_otherwise_the_path_is_read(self):
        self.assertEqual(self.degree("M1 0L0 2"), 1)
        self.assertIn("edited", self.warnings)
        self.assertEqual(self.degree("M1 0L0 1", "M N 2 2 1 0 1 1"), 1)


if __name__ == "__main__":
    main()
