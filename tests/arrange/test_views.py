"""Views, sizes, layers and ink."""

import json

import numpy as np
from drawings import line_centres, rectangle, splines
from harness import Case, main, sample, svg
from PIL import Image
from scipy.spatial import cKDTree

CORNER = [[30, 0, 0], [0, 0, 0], [0, 20, 0], [0, 20, 10]]
QUARTER = {"degree": 2, "points": [[10, 0, 0], [10, 10, 0], [0, 10, 0]], "weights": [1, 0.5**0.5, 1]}


class Views(Case):
    def seen(self, source, *options):
        """The drawing's curves on the SVG page, in mm from its corner, with y up."""
        page = self.convert(source, "view.svg", "--tolerance", "1e-6mm", *options)
        return [sample(curve, 2001)[:, :2] * [1, -1] for curve in self.curves(page)]

    def assert_size(self, source, size, *options):
        self.assert_close(np.ptp(np.concatenate(self.seen(source, *options)), axis=0), size, 0.05)

    def test_named_views(self):
        for view, size in (("top", [30, 20]), ("front", [30, 10]), ("right", [20, 10]), ("90,0", [20, 10])):
            self.assert_size(splines(CORNER), size, "--view", view)

    def test_a_solid_is_seen_isometrically(self):
        lines = self.seen(splines(*([[0, 0, 0], list(axis)] for axis in np.eye(3) * 10)))
        axes = np.array([line[-1] - line[0] for line in lines]) / (10 * (2 / 3) ** 0.5)
        self.assert_close(axes, [[0.75**0.5, -0.5], [0.75**0.5, 0.5], [0, 1]], 1e-4)

    def test_a_plane_is_seen_square_on(self):
        for u, v in (([1, 0, 0], [0, 0, 1]), ([0, 1, 0], [0, 0, 1]), ([0.6, 0.8, 0], [0, 0, 1]),
                     ([1, 0, 0], [0, 0.8, 0.6])):
            self.assert_size(splines((np.array(rectangle(40, 25)) @ [u, v] + 7).tolist()), [40, 25])

    def test_perspective_projects_a_circle_exactly(self):
        mast = [[0, 0, 0], [0, 0, 20]]
        arc, _ = self.seen(splines(QUARTER, mast), "--view", "front", "--perspective")
        # The eye is two diagonals from the middle of the box.
        angles, distance = np.linspace(0, np.pi / 2, 20001), 2 * np.linalg.norm([10, 10, 20])
        nearness = distance / (distance + 10 * np.sin(angles) - 5)
        expected = np.c_[(10 * np.cos(angles) - 5) * nearness, -10 * nearness]
        self.assertLess(cKDTree(expected - expected[0]).query(arc - arc[0])[0].max(), 1e-3)

    def test_a_cad_png_is_1600_pixels_on_white_with_its_resolution(self):
        path = self.convert(splines(rectangle(200, 100)), "out.png")
        with Image.open(path) as image:
            pixels, dpi = np.array(image.convert("RGBA")), image.info["dpi"][0]
        self.assertEqual(pixels.shape[1], 1600)
        self.assert_pixel(pixels, 0, 0, (255, 255, 255))
        left, right = line_centres(1 - pixels[400, :, 0] / 255)
        self.assert_close((right - left) / dpi * 25.4, 200, 0.1)

    def test_lines_are_never_fainter_than_a_pixel(self):
        pixels = self.render(splines(rectangle(9000, 9000)), "--width", "100")
        self.assert_close((255 - pixels[50, :, 0]).sum() / 255, 2, 0.1)

    def test_ink_shows_on_a_dark_background(self):
        pixels = self.render(splines(rectangle(9, 9)), "--background", "#123", "--line-width", "9px")
        self.assert_pixel(pixels, 0, 0, (0x11, 0x22, 0x33))
        self.assertEqual(pixels[800, :, 0].max(), 255)

    def test_yellow_is_deepened_on_a_preview_only(self):
        line = "0\nLINE\n62\n2\n10\n0\n20\n0\n11\n9\n21\n9\n"
        source = f"0\nSECTION\n2\nENTITIES\n{line}0\nENDSEC\n0\nEOF\n"
        for options, level in (((), 255 * 0.72 / 0.886), (("--background", "white"), 255)):
            pixels = self.render(source, "--line-width", "9px", *options)
            self.assert_pixel(pixels, 800, 800, (level, level, 0))

    def test_monochrome(self):
        pixels = self.render(svg('<path d="M0 50H99" stroke="gold" stroke-width="9"/>'), "--monochrome")
        self.assert_pixel(pixels, 50, 50, (0, 0, 0))

    def test_sizes(self):
        source = '<svg xmlns="http://www.w3.org/2000/svg" width="2in" height="1in"/>'
        sizes = {
            (): (96, 192), ("--dpi", "300"): (300, 600), ("--zoom", "2"): (192, 384),
            ("--width", "100"): (50, 100), ("--height", "2in", "--dpi", "10"): (20, 40),
            ("--width", "30", "--height", "40"): (40, 30), ("--margin", "4px"): (104, 200),
        }
        for options, size in sizes.items():
            self.assertEqual(self.render(source, *options).shape[:2], size, options)

    def test_a_region_zooms_a_million_times(self):
        source = svg('<circle cx="50" cy="50" r="40" fill="red"/>')
        pixels = self.render(source, "--region", "89.99995,49.99995,1e-4,1e-4", "--width", "100")
        self.assert_pixel(pixels, 48, 10, (255, 0, 0))
        self.assertEqual(pixels[10, 51, 3], 0)

    def test_a_cad_region_has_y_up(self):
        options = "--region", "0,0,10,10", "--width", "100", "--line-width", "2px"
        pixels = self.render(splines([[-50, 2], [50, 2]], [[-50, 90], [50, 90]]), *options)
        self.assert_close(line_centres(1 - pixels[:, 50, 0] / 255), [80], 0.1)

    def test_layers_are_chosen_and_left_out(self):
        names = ["CUT", "Holes 1", "Holes 2", "NOTES"]
        source = splines(*({"degree": 1, "points": rectangle(1, 1), "layer": n} for n in names))
        for choice, kept in (("cut", [0]), ("HOLES*,NOTES", [1, 2, 3]), ("-NOTES", [0, 1, 2]),
                             ("Holes ?,-*2", [1])):
            layers = [curve["layer"] for curve in self.curves(source, f"--layers={choice}")]
            self.assertEqual(layers, [names[i] for i in kept])
        message = self.refused(source, "--layers", "CUTT")
        self.assertIn('no layer "CUTT"; did you mean CUT?', message)
        self.assertIn("nothing to draw", message)

    def test_an_option_that_cannot_apply_is_not_ignored_in_silence(self):
        output = self.convert(splines(CORNER), "out.json", "--perspective")
        self.assertIn("--perspective is for pictures", self.warnings)
        self.assertEqual(json.loads(output.read_text())["curves"][0]["points"], CORNER)
        self.convert('<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0h5"/></svg>', "out.json", "--view", "front")
        self.assertIn("--view is for pictures", self.warnings)

    def test_a_format_of_geometry_gets_a_view_flat(self):
        (curve,) = self.curves(splines(CORNER), "--view", "front")
        self.assert_close(curve["points"], [[x, z, 0] for x, _, z in CORNER])


if __name__ == "__main__":
    main()
