"""What the tests of the SVG reader share."""

from harness import Case, svg

RED = (255, 0, 0)
GREEN = (0, 128, 0)
BLUE = (0, 0, 255)
BLACK = (0, 0, 0)
CLEAR = None

FULL = 'width="100" height="100"'


class SvgCase(Case):
    def check(self, body, expected, *options, attributes="", tolerance=2):
        """Draws `body` on a page of 100 px. `expected` maps (x, y) to a colour."""
        self.check_file(svg(body, attributes=attributes), expected, *options, tolerance=tolerance)

    def check_file(self, source, expected, *options, tolerance=2):
        pixels = self.render(source, *options)
        for (x, y), color in expected.items():
            with self.subTest(x=x, y=y):
                if color is CLEAR:
                    self.assertEqual(pixels[y, x, 3], 0)
                else:
                    self.assert_pixel(pixels, x, y, color, tolerance)

    def check_extent(self, body, left, top, right, bottom, attributes=""):
        """What is drawn covers this box, and no more."""
        rows, columns = (self.render(svg(body, attributes=attributes))[..., 3] > 127).nonzero()
        found = (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)
        self.assertEqual(found, (left, top, right, bottom))
