"""What is drawn, against geometry: in PNG, and again in PDF as Poppler draws it."""

import math
import subprocess

import numpy as np
from harness import Case, main, svg
from PIL import Image

Y, X = np.mgrid[0:100, 0:100] + 0.5
RADIUS = np.hypot(X - 50, Y - 50)


def line(path, attributes, width=10):
    return f'<path d="{path}" fill="none" stroke="#000" stroke-width="{width}" {attributes}/>'


class Drawing:
    """`draw` gives RGB on white, indexed [y, x]."""

    def ink(self, body):
        return 1 - self.draw(body)[..., 1] / 255

    def assert_region(self, body, depth, margin=1.5):
        """`depth` is how far each pixel's centre is inside the ink; negative outside."""
        ink = self.ink(body)
        self.assertGreater(ink[depth > margin].min(), 0.97)
        self.assertLess(ink[depth < -margin].max(), 0.03)

    def assert_color(self, pixels, x, y, color, tolerance=3):
        self.assert_close(pixels[y, x], color, tolerance)

    def test_circle(self):
        self.assert_region('<circle cx="50" cy="50" r="40"/>', 40 - RADIUS)

    def test_fill_rules(self):
        squares = '<path d="M10 10h80v80h-80zM30 30h40v40h-40z" fill-rule="%s"/>'
        self.assertEqual(self.ink(squares % "nonzero")[50, 50], 1)
        self.assertEqual(self.ink(squares % "evenodd")[50, 50], 0)

    def test_wide_stroke_ends_square_to_its_curve(self):
        depth = np.minimum.reduce([15 - abs(RADIUS - 20), X - 50, Y - 50])
        self.assert_region(line("M70 50A20 20 0 0 1 50 70", "", 30), depth)

    def test_caps(self):
        for cap, tip, corner in (("butt", 0, 0), ("round", 1, 0), ("square", 1, 1)):
            ink = self.ink(line("M30 50H70", f'stroke-linecap="{cap}"', 30))
            self.assertEqual((ink[50, 82], ink[62, 82]), (tip, corner), cap)

    def test_dots(self):
        self.assert_region(line("M50 50h0", 'stroke-linecap="round"', 40), 20 - RADIUS)
        depth = 20 - np.maximum(abs(X - 50), abs(Y - 50))
        self.assert_region(line("M50 50z", 'stroke-linecap="square"', 40), depth)

    def test_joins(self):
        for join, near, far in (("bevel", 0, 0), ("round", 1, 0), ("miter", 1, 1)):
            ink = self.ink(line("M10 50H50V90", f'stroke-linejoin="{join}"', 40))
            self.assertEqual((ink[37, 62], ink[32, 67]), (near, far), join)

    def test_mitre_limit(self):
        for limit, tip in ((1.41, 0), (1.42, 1)):
            self.assertEqual(
                self.ink(line("M10 50H50V90", f'stroke-miterlimit="{limit}"', 40))[32, 67], tip
            )

    def test_pen_is_stretched_unless_it_does_not_scale(self):
        for effect, half in (("none", 20), ("non-scaling-stroke", 5)):
            body = line("M12.5 0V100", f'transform="scale(4 1)" vector-effect="{effect}"')
            self.assert_region(body, half - abs(X - 50))

    def test_dashes_follow_the_length_of_a_circle(self):
        dash = 2 * math.pi * 40 / 12
        body = (
            '<circle cx="50" cy="50" r="40" fill="none" stroke="#000" stroke-width="12" '
            f'stroke-dasharray="{dash}"/>'
        )
        along = RADIUS * np.sin(6 * np.arctan2(Y - 50, X - 50)) / 6
        self.assert_region(body, np.minimum(6 - abs(RADIUS - 40), along))

    def test_dashes_keep_their_phase_from_far_away(self):
        body = line("M-1000000010 50H1e9", 'stroke-dasharray="10"')
        self.assert_region(body, np.minimum(5 - abs(Y - 50), 5 - abs(X % 20 - 15)), 2)

    def test_far_vertices(self):
        self.assert_region('<path d="M-1e9-1e9L1e9 1e9H-1e9z"/>', (Y - X) / math.sqrt(2))

    def test_survey_coordinates(self):
        body = '<circle transform="translate(-4e9 -5e9)" cx="4000000050" cy="5000000050" r="40"/>'
        self.assert_region(body, 40 - RADIUS)

    def test_zoom_on_a_curve_and_on_its_stroke(self):
        zoom = 'transform="translate(50 50) scale(1e6) translate(%s)"'
        depth = -0.6 * (X - 50) - 0.8 * (Y - 50)
        self.assert_region(f'<circle r="5" {zoom % "-3 -4"}/>', depth)
        ring = f'<circle r="5" fill="none" stroke="#000" stroke-width="2" {zoom % "-3.6 -4.8"}/>'
        self.assert_region(ring, depth)

    def test_gradients(self):
        stops = '<stop/><stop offset="1" stop-color="#fff"/>'
        rect = '<rect width="100" height="100" fill="url(#g)"/>'
        pixels = self.draw(f'<linearGradient id="g">{stops}</linearGradient>{rect}')
        self.assert_close(pixels[50, 2:98, 0], 2.55 * X[50, 2:98], 4)
        pixels = self.draw(
            f'<radialGradient id="g" r=".25" spreadMethod="reflect">{stops}</radialGradient>{rect}'
        )
        self.assert_close(pixels[50, 52:98, 0], 255 * (1 - abs(RADIUS[50, 52:98] / 25 - 1)), 12)

    def test_pattern(self):
        body = (
            '<pattern id="p" x="5" width="%d" height="100" patternUnits="userSpaceOnUse">'
            '<rect width="10" height="100"/></pattern>'
            '<rect width="100" height="100" fill="url(#p)"/>'
        )
        for period in (20, 70, 20000):
            offset = (X - 10 + period / 2) % period - period / 2
            self.assert_region(body % period, 5 - abs(offset))

    def test_clip_is_the_union_of_its_shapes(self):
        body = (
            '<clipPath id="c"><circle cx="50" cy="50" r="30"/><path d="M0 40v20h100v-20z"/>'
            '</clipPath>'
            '<rect width="100" height="100" clip-path="url(#c)"/>'
        )
        self.assert_region(body, np.maximum(30 - RADIUS, 10 - abs(Y - 50)))

    def test_mask_by_luminance(self):
        body = (
            '<mask id="m"><rect width="50" height="100" fill="lime"/>%s</mask>'
            '<rect width="100" height="100" mask="url(#m)"/>'
        )
        self.assert_close(self.ink(body % "")[50, [25, 75]], (0.7154, 0), 0.02)
        ink = self.ink(body % '<circle cx="25" cy="50" r="10"/>')
        self.assert_close(ink[[20, 50], 25], (0.7154, 0), 0.02)

    def test_group_fades_as_one(self):
        pixels = self.draw(
            '<g opacity=".5"><rect width="60" height="100"/>'
            '<rect x="40" width="60" height="100" fill="red"/></g>'
        )
        self.assert_color(pixels, 20, 50, (128, 128, 128))
        self.assert_color(pixels, 50, 50, (255, 128, 128))

    def test_blend_mode(self):
        body = (
            '<rect width="100" height="100" fill="#ff0"/>'
            '<rect width="50" height="100" fill="#0ff" style="mix-blend-mode:multiply"/>'
        )
        self.assert_color(self.draw(body), 25, 50, (0, 255, 0))

    def test_filter_is_in_its_place(self):
        body = (
            '<filter id="f" width="3" height="3"><feOffset dx="30" dy="20"/></filter>'
            '<circle cx="20" cy="30" r="20" filter="url(#f)"/>'
        )
        self.assert_region(body, 20 - RADIUS)


class Png(Drawing, Case):
    def draw(self, body):
        return self.render(svg(body), "--background", "white")[..., :3]

    def test_cover_is_the_exact_area(self):
        alpha = self.render(svg('<path d="M10.25 10.5H20V20H10.25zM30 30l10 5v-5z"/>'))[..., 3]
        self.assert_close(alpha[[10, 15, 10], [10, 10, 15]], 255 * np.array([0.375, 0.75, 0.5]), 1)
        self.assert_close(alpha[30, 30:33], 255 * np.array([0.25, 0.75, 1]), 1)

    def test_thin_line_keeps_its_weight(self):
        for path in ("M20 20l60 45", "M20 20l60 45z"):
            self.assert_close(self.ink(line(path, "", 0.2)).sum(), 75 * 0.2, 0.3)

    def test_stroke_wider_than_its_circle_leaves_no_hole(self):
        body = '<circle cx="50" cy="50" r="5" fill="none" stroke="#000" stroke-width="60"/>'
        self.assert_region(body, 35 - RADIUS)

    def test_thin_mitre_follows_the_tangents(self):
        """They meet at 30 degrees, a mitre of 3.86 widths; the chords meet at a wider angle."""
        path = "M10 50H60Q51.34 45 51 20"
        reach = [self.ink(line(path, f'stroke-miterlimit="{m}"', 1.5))[50, 61] for m in (3.7, 4)]
        self.assertEqual(reach[0], 0)
        self.assertGreater(reach[1], 0.2)

    def test_dashes_too_fine_to_see_are_a_tint(self):
        self.assert_close(
            self.ink(line("M0 50H100", 'stroke-dasharray="1e-7 3e-7"'))[50, 50], 0.25, 0.01
        )

    def test_dash_runs_on_through_the_start_of_a_closed_path(self):
        self.assertEqual(self.ink(line("M20 20h60v60h-60z", 'stroke-dasharray="50 25"'))[17, 17], 1)

    def test_crisp_edges(self):
        ink = self.ink('<circle cx="50" cy="50" r="40" shape-rendering="crispEdges"/>')
        self.assertEqual(set(ink.flat), {0, 1})

    def test_tolerance(self):
        circle = svg('<circle cx="50" cy="50" r="40"/>')
        coarse = self.render(circle, "--tolerance", "4")[..., 3]
        self.assertEqual(coarse[RADIUS < 35].min(), 255)
        self.assertEqual(coarse[RADIUS < 39].min(), 0)
        fine = self.render(circle, "--tolerance", "0.002")[..., 3]
        self.assert_close(fine.sum() / 255, math.pi * 1600, 1)


class Pdf(Drawing, Case):
    def draw(self, body):
        path = self.convert(svg(body), "out.pdf")
        subprocess.run(
            ["pdftoppm", "-r", "384", "-singlefile", path, self.folder / "out"], check=True
        )
        with Image.open(self.folder / "out.ppm") as image:
            return np.array(image.reduce(4), int)


if __name__ == "__main__":
    main()
