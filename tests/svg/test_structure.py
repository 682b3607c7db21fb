"""Pages, viewports, use, switch, layers and images."""

import base64
import gzip
import io
import urllib.parse

from harness import main, svg
from PIL import Image
from svg_case import BLACK, BLUE, CLEAR, FULL, GREEN, RED, SvgCase

SQUARE = '<rect width="10" height="10"/>'


def root(attributes, body=SQUARE):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{body}</svg>'


class Pages(SvgCase):
    def test_size(self):
        for attributes, size in [
            ('width="1in" height="12.7mm"', (48, 96)),
            ('viewBox="5 5 30 20"', (20, 30)),
            ('viewBox="0 0 30 20" width="60"', (40, 60)),
            ('viewBox="0 0 30 20" width="100%" height="100%"', (20, 30)),
            ("", (10, 10)),
        ]:
            self.assertEqual(self.render(root(attributes)).shape[:2], size)

    def test_an_empty_page_is_refused(self):
        self.assertIn("width", self.refused(root('width="0" height="5"')))

    def test_aspect_ratio(self):
        for aspect, box in [
            ("xMidYMid", (0, 25, 50, 75)),
            ("xMinYMax meet", (0, 50, 50, 100)),
            ("xMinYMin slice", (0, 0, 100, 100)),
            ("none", (0, 0, 50, 100)),
        ]:
            self.check_extent(SQUARE, *box, f'viewBox="0 0 20 10" preserveAspectRatio="{aspect}"')

    def test_background(self):
        self.check(SQUARE, {(5, 5): BLACK, (50, 50): BLUE}, attributes='style="background:blue"')


class Structure(SvgCase):
    def test_a_nested_svg_cuts_and_sets_percentages(self):
        nested = '<svg x="10" y="20" width="30" height="40" %s><rect width="200%%" height="50%%"/></svg>'
        self.check_extent(nested % "", 10, 20, 40, 40)
        self.check_extent(nested % 'overflow="visible"', 10, 20, 70, 40)

    def test_a_copy_inherits_from_the_use(self):
        self.check(
            '<defs fill="red"><rect id="a" width="10" height="10"/></defs>'
            '<use xlink:href="#a" x="10" transform="scale(2)" fill="green"/>',
            {(30, 10): GREEN, (5, 5): CLEAR},
        )

    def test_a_symbol_takes_the_size_of_the_use(self):
        symbol = f'<symbol id="s" viewBox="0 0 10 10">{SQUARE}</symbol>'
        self.check_extent(symbol + '<use href="#s" x="20" width="30" height="50"/>', 20, 10, 50, 40)

    def test_use_from_another_file(self):
        self.write("icons.svg", svg(f'<symbol id="s">{SQUARE}</symbol><use id="c" href="icons.svg#c"/>'))
        self.check('<use href="icons.svg#s" x="20" fill="blue"/>', {(25, 5): BLUE}, "--strict")
        for href in ("icons.svg#missing", "icons.svg#c", "missing.svg#s"):
            self.check(f'<use href="{href}"/>', {(5, 5): CLEAR})
            self.assertIn("warning", self.warnings)

    def test_switch(self):
        body = (
            f'<switch><foreignObject/><rect {FULL} requiredExtensions="x" fill="red"/>'
            f'<rect {FULL} systemLanguage="de, fr" fill="blue"/><rect {FULL} fill="green"/>'
            f'<rect {FULL} fill="red"/></switch>'
        )
        self.check(body, {(50, 50): GREEN}, "--strict")
        self.check(body, {(50, 50): BLUE}, "--language", "fr-CA")

    def test_display_and_visibility(self):
        body = '<g %s><rect width="50" height="9"/><rect width="9" height="9" %s/></g>'
        self.check(body % ('display="none"', 'display="inline"'), {(5, 5): CLEAR})
        self.check_extent(body % ('visibility="hidden"', 'visibility="visible"'), 0, 0, 9, 9)

    def test_what_is_skipped_is_named(self):
        self.check(f'<blink>{SQUARE}</blink><x:a xmlns:x="urn:x">{SQUARE}</x:a>', {(5, 5): CLEAR})
        self.assertEqual(self.warnings.count("warning"), 1)
        self.assertIn("skipped <blink>", self.warnings)

    def test_inkscape_layers(self):
        source = svg(
            f'<g i:groupmode="layer" i:label="Cut">{SQUARE}</g>',
            attributes='xmlns:i="http://www.inkscape.org/namespaces/inkscape"',
        )
        self.assertEqual([curve["layer"] for curve in self.curves(source)], ["Cut"])


def png():
    """20 by 10 px: red on the left and blue on the right."""
    image, data = Image.new("RGB", (20, 10), RED), io.BytesIO()
    image.paste(BLUE, (10, 0, 20, 10))
    image.save(data, "PNG")
    return data.getvalue()


class Images(SvgCase):
    def test_a_data_uri_with_line_breaks(self):
        self.check(
            f'<image {FULL} href="data:image/png;base64,{base64.encodebytes(png()).decode()}"/>',
            {(20, 50): RED, (80, 50): BLUE, (50, 20): CLEAR},
        )

    def test_size_and_slice(self):
        self.write("a b.png", png())
        self.check_extent('<image x="5" href="a%20b.png"/>', 5, 0, 25, 10)
        self.check_extent('<image height="30" href="a b.png"/>', 0, 0, 60, 30)
        self.check(
            '<image width="50" height="50" preserveAspectRatio="xMaxYMin slice" href="a b.png"/>',
            {(20, 20): BLUE, (60, 20): CLEAR},
        )

    def test_an_svg_image_is_a_document_of_its_own(self):
        inner = root('viewBox="0 0 10 10"', '<rect width="5" height="20"/>')
        self.write("inner.svgz", gzip.compress(inner.encode()))
        for href in ("inner.svgz", "data:image/svg+xml," + urllib.parse.quote(inner)):
            self.check(
                f'<style>rect {{fill:red}}</style><image width="50" height="50" href="{href}"/>',
                {(20, 40): BLACK, (30, 40): CLEAR, (20, 60): CLEAR},
            )

    def test_a_damaged_svg_image_is_a_warning(self):
        self.write("bad.svg", "<svg><g>")
        self.check(f'<image href="bad.svg"/>{SQUARE}', {(5, 5): BLACK})
        self.assertIn("damaged", self.warnings)


if __name__ == "__main__":
    main()
