"""Each limit stops the growth that it is for and is named; real extremes pass; files stay confined."""

import base64
import gzip
import io
import json
import os
import xml.etree.ElementTree as tree

import ezdxf
import numpy as np
from drawings import rectangle, splines
from harness import Case, main, svg
from PIL import Image


def png(color, size=1):
    data = io.BytesIO()
    Image.new("RGB", (size, size), color).save(data, "png")
    return data.getvalue()


def image(href):
    return f'<image width="100" height="100" href="{href}"/>'


def doubling(element, levels=40):
    """Each level refers twice to the one before it."""
    return "".join(element.format(n, n - 1) for n in range(1, levels))


def dxf_blocks(levels):
    blocks = "0\nBLOCK\n2\nB0\n0\nLINE\n10\n0\n20\n0\n11\n1\n21\n1\n0\nENDBLK\n" + doubling(
        "0\nBLOCK\n2\nB{0}\n0\nINSERT\n2\nB{1}\n0\nINSERT\n2\nB{1}\n10\n1\n0\nENDBLK\n", levels
    )
    entities = f"0\nINSERT\n2\nB{levels - 1}\n"
    return f"0\nSECTION\n2\nBLOCKS\n{blocks}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"


USES = '<defs><path id="u0" d="M0 0H1V1z"/>%s</defs><use href="#u39"/>' % doubling(
    '<g id="u{0}"><use href="#u{1}"/><use href="#u{1}"/></g>'
)
MARKERS = '%s<path d="M0 0H1" marker-end="url(#m39)"/>' % doubling(
    '<marker id="m{0}"><path d="M0 0H1" marker-start="url(#m{1})" marker-end="url(#m{1})"/></marker>'
)
PATTERNS = '%s<path d="M0 0H99V99z" fill="url(#p39)"/>' % doubling(
    '<pattern id="p{0}" width="1" height="1"><rect width="9" height="9" fill="url(#p{1})"/>'
    '<rect width="8" height="9" fill="url(#p{1})"/></pattern>'
)
ENTITIES = f'<!DOCTYPE svg [<!ENTITY e "{"x" * 10000}">]>' + svg('<g class="&e;"/>' * 5000)
HUGE_ARCS = [{"degree": 2, "points": [[0, 0], [1e9, 1e9], [2e9, 0]]}] * 9


class Limits(Case):
    def test_each_limit_is_named(self):
        cases = [
            ("input", gzip.compress(b" " * 2_000_000), "--max-input", "1M"),
            ("depth", svg("<g>" * 5000 + "</g>" * 5000)),
            ("expansion", svg(USES)),
            ("expansion", svg(MARKERS)),
            ("expansion", svg(PATTERNS)),
            ("expansion", dxf_blocks(40)),
            ("entities", ENTITIES),
            ("degree", splines({"degree": 40, "points": [[i, i % 2] for i in range(41)]})),
            ("dashes", svg('<path d="M0 5H99" stroke="red" stroke-dasharray="1"/>'), "--max-dashes", "9"),
            ("pixels", svg("", 1e6)),
            ("area", svg(image("data:image/png;base64," + base64.b64encode(png("red", 99)).decode())), "--max-area", "999"),
            ("pages", splines(rectangle(1e6, 1e6)), "--tile"),
        ]
        for number, (limit, source, *options) in enumerate(cases):
            with self.subTest(f"{number}, {limit}"):
                self.assertIn(f"(--max-{limit})", self.refused(source, *options))
        message = self.refused(splines(*HUGE_ARCS), "--max-segments", "10k", output="out.csv")
        self.assertIn("(--max-segments)", message)

    def test_a_limit_can_be_raised(self):
        curve = {"degree": 40, "points": [[i, i % 2, 0] for i in range(41)]}
        self.assertEqual(self.curves(splines(curve), "--max-degree", "40")[0]["points"], curve["points"])

    def test_very_large_and_very_small_coordinates(self):
        for size, origin in ((1e9, 0), (1e-9, 0), (1, 1e9)):
            body = f'<circle cx="{origin + size / 2}" cy="{size / 2}" r="{size / 2}"/>'
            pixels = self.render(svg(body, 100, f'viewBox="{origin} 0 {size} {size}"'))
            self.assert_close(pixels[..., 3].sum() / 255, np.pi * 50**2, 30)
            pixels = self.render(splines(rectangle(size, size, origin)), "--width", "105", "--line-width", "1px")
            self.assert_close((255 - pixels[50, :, 0]).sum() / 255, 2, 0.1)

    def test_an_image_of_50_mb(self):
        noise = np.random.default_rng(1).integers(0, 256, (3600, 3600, 3), np.uint8)
        data = io.BytesIO()
        Image.fromarray(noise).save(data, "png", compress_level=0)
        source = svg(image("data:image/png;base64," + base64.b64encode(data.getvalue()).decode()))
        self.assertGreater(len(source), 50e6)
        self.assert_pixel(self.render(source), 50, 50, (127, 127, 127), 12)

    def test_a_million_paths(self):
        row = "".join(f'<path d="M{x} %d h1v1h-1z"/>' for x in range(1000))
        source = svg("".join(row.replace("%d", str(y)) for y in range(1000)), 1000)
        self.assertEqual(self.render(source)[..., 3].min(), 255)


class Confinement(Case):
    def setUp(self):
        super().setUp()
        self.secret = self.write("private/red.png", png("red"))
        self.write("public/blue.png", png("blue"))

    def shown(self, href, *options):
        return tuple(self.render(self.write("public/in.svg", svg(image(href))), *options)[50, 50])

    def test_only_files_under_the_root_are_read(self):
        (self.folder / "public/link.png").symlink_to(self.secret)
        os.mkfifo(self.folder / "public/pipe.png")
        self.assertEqual(self.shown("blue.png"), (0, 0, 255, 255))
        for href in ("../private/red.png", "%2e%2e/private/red.png", "link.png", "pipe.png", self.secret, self.secret.as_uri()):
            self.assertEqual(self.shown(href), (0, 0, 0, 0), href)
            self.assertIn("warning", self.warnings)
        self.assertEqual(self.shown("link.png", "--resource-root", "."), (255, 0, 0, 255))

    def test_standard_input_reads_no_file_unless_a_root_is_given(self):
        source = svg(image("public/blue.png")).encode()
        command = "convert", "-", "-o", "out.png", "--strict"
        self.assertIn("without --resource-root", self.batten(*command, input=source, status=1).stderr)
        self.batten(*command, "--resource-root", ".", input=source)

    def test_an_external_entity_is_not_loaded(self):
        words = self.write("words.txt", "hidden words")
        source = f'<!DOCTYPE svg [<!ENTITY e SYSTEM "{words}">]>' + svg("<text y='9'>&e;</text>")
        self.assertNotIn("hidden", self.refused(source, output="out.xml"))

    def test_a_name_stays_text_in_every_format(self):
        name = '"><script>&\n0\nEOF\n;,\x1b[2J'
        source = splines({"degree": 1, "points": [[0, 0], [1, 1]], "layer": name})
        for suffix in ("svg", "xml"):
            tags = [element.tag for element in tree.parse(self.convert(source, f"out.{suffix}")).iter()]
            self.assertFalse([tag for tag in tags if "script" in tag])
        self.assertEqual(json.loads(self.convert(source, "out.json").read_text())["curves"][0]["layer"], name)
        self.assertEqual(len(ezdxf.readfile(self.convert(source, "out.dxf")).modelspace()), 1)
        iges = self.convert(source, "out.igs")
        self.assertEqual({len(line) for line in iges.read_bytes().splitlines()}, {80})
        self.assertEqual(len(self.curves(iges)), 1)
        self.assertNotIn("\x1b", self.batten("info", "no\x1b[2Jfile", status=1).stderr)


if __name__ == "__main__":
    main()
