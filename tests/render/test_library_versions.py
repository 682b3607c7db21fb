"""What differs from one version of Cairo or libxml2 to the next must not show."""

import re
import subprocess

import numpy as np
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from harness import Case, main, svg
from PIL import Image

PAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="%dpt" height="%dpt" viewBox="0 0 %d %d">%s</svg>'
LINK = '<a href="https://example.org/"><rect x="50" y="40" width="100" height="30"/></a>'


def square_glyph():
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in (0, 700), (700, 700), (700, 0):
        pen.lineTo(corner)
    pen.closePath()
    return pen.glyph()


def save_color_font(path):
    """Its A is a square, with a red layer."""
    names = [".notdef", "A", "layer"]
    font = FontBuilder(1000)
    font.setupGlyphOrder(names)
    font.setupCharacterMap({65: "A"})
    font.setupGlyf({name: square_glyph() for name in names})
    font.setupHorizontalMetrics({name: (800, 0) for name in names})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Tinted", "styleName": "Regular", "psName": "Tinted"})
    font.setupOS2()
    font.setupPost()
    font.setupCOLR({"A": [("layer", 0)]})
    font.setupCPAL([[(1, 0, 0, 1)]])
    font.save(path)


class Versions(Case):
    def tool(self, *command):
        return subprocess.run(command, cwd=self.folder, capture_output=True, check=True).stdout.decode("latin-1")

    def assert_text_without_images(self, words):
        self.assertEqual(self.tool("pdfimages", "-list", "o.pdf").splitlines()[2:], [])
        self.assertEqual(sorted(self.tool("pdftotext", "o.pdf", "-").split()), sorted(words.split()))

    def test_links_on_pages_of_different_heights(self):
        sizes = [(595, 842), (300, 100), (842, 595)]
        names = [self.write(f"{i}.svg", PAGE % (*size, *size, LINK)) for i, size in enumerate(sizes)]
        self.batten("convert", *names, "-o", "o.pdf")
        found = re.findall(r"/Rect \[([^]]*)\]", self.tool("qpdf", "--qdf", "o.pdf", "-"))
        rects = sorted([float(number) for number in rect.split()] for rect in found)
        self.assert_close(rects, [[50, top - 70, 150, top - 40] for top in (100, 595, 842)], 1.01)

    def test_groups_and_masks_on_a_crowded_page(self):
        specks = '<rect width=".01" height=".01"/>' * 5100
        mask = '<mask id="m"><rect x="60" y="60" width="20" height="40" fill="white"/></mask>'
        group = '<g opacity=".6" mask="url(#m)"><rect x="50" y="50" width="40" height="40" fill="red"/></g>'
        self.convert(svg(specks + mask + group), "o.pdf")
        self.tool("pdftoppm", "-r", "96", "-png", "-singlefile", "o.pdf", "o")
        pixels = np.array(Image.open(self.folder / "o.png").convert("RGBA"))
        self.assert_pixel(pixels, 70, 70, (255, 102, 102))
        for x, y in (55, 70), (85, 70), (70, 55), (70, 95):
            self.assert_pixel(pixels, x, y, (255, 255, 255))

    def test_patterned_text(self):
        pattern = '<pattern id="p" width="10" height="10" patternUnits="userSpaceOnUse"><circle r="7"/></pattern>'
        text = '<text y="70" font-size="30" fill="url(#p)">Pat</text><text y="30" font-size="8">plain words</text>'
        self.convert(svg(pattern + text), "o.pdf")
        self.assert_text_without_images("Pat plain words")

    def test_a_color_font_looks_the_same_in_png_and_pdf(self):
        save_color_font(self.write("fonts/tinted.ttf", ""))
        source = svg('<text x="5" y="40" font-size="40" font-family="Tinted" fill="blue">AA</text>')
        self.assert_pixel(self.render(source, "--font-dir", "fonts"), 20, 25, (0, 0, 255))
        self.convert(source, "o.pdf", "--font-dir", "fonts")
        self.assertIn("colour font", self.warnings)
        self.assert_text_without_images("AA")
        self.tool("pdftoppm", "-r", "96", "-png", "-singlefile", "o.pdf", "o")
        self.assert_pixel(np.array(Image.open(self.folder / "o.png").convert("RGBA")), 20, 25, (0, 0, 255))

    def test_entities_as_illustrator_uses_them(self):
        long_style = "fill:red;" + "stroke-miterlimit:4;" * 30
        for style, count in (long_style, 20000), ("fill:red", 300000):
            uses = '<path d="M0 0h9v9h-9" style="&s;"/>' * count
            self.assert_pixel(self.render(f'<!DOCTYPE svg [<!ENTITY s "{style}">]>' + svg(uses)), 4, 4, (255, 0, 0))


if __name__ == "__main__":
    main()
