"""Each limit stops the growth that it is for and is named; real extremes pass; files stay confined."""

import base64
import gzip
import io
import json
import os
import xml.etree.ElementTree as tree

import ezdxf
import igs
import numpy as np
from bombs import BOMBS, copies, data_uri, dxf
from drawings import ink_on_pages, rectangle, run, splines
from harness import Case, main, svg
from PIL import Image


def png(color, size=1):
    data = io.BytesIO()
    Image.new("RGB", (size, size), color).save(data, "png")
    return data.getvalue()


def image(href):
    return f'<image width="100" height="100" href="{href}"/>'


class Limits(Case):
    def test_each_bomb_is_refused_with_the_name_of_its_limit(self):
        for name, bomb in BOMBS.items():
            source = self.write("bomb", bomb.make())
            for output in bomb.outputs:
                with self.subTest(f"{name} to {output}"):
                    message = self.refused(source, *bomb.options, output=f"out.{output}")
                    self.assertIn(f"(--max-{bomb.limit})", message)

    def test_a_limit_can_be_lowered(self):
        line = splines(rectangle(9, 9))
        model = igs.File()
        model.polyline(rectangle(9, 9))
        for limit, source in [
            ("input", line),
            ("elements", line),
            ("elements", svg("<g/>" * 9)),
            ("elements", dxf("0\nLINE\n11\n1\n" * 9)),
            ("elements", model.bytes()),
            ("dashes", svg('<path d="M0 5H99" stroke="red" stroke-dasharray="1"/>')),
            ("area", svg(image(data_uri(9)))),
            ("work", line),
        ]:
            with self.subTest(limit):
                self.convert(source, "out.png")
                self.assertIn(f"(--max-{limit})", self.refused(source, f"--max-{limit}", 3))

    def test_following_a_trim_loop_counts_as_work(self):
        """A loop that runs far out of its surface's domain takes thousands of knots to follow."""
        net = [[[20 * i, 20 * j, 15 * (i % 2 + j % 2)] for i in range(3)] for j in range(3)]

        def trimmed(far):
            loop = [{"degree": 1, "points": [[0.5, far], [0.5, 0.7], [0.3, 0.5], [0.5, 0.1]]}]
            surface = {"degree": [2, 2], "points": net, "trim": [loop]}
            return json.dumps({"format": "batten-splines", "version": 1, "surfaces": [surface]})

        for output in ("out.igs", "out.dxf"):
            self.convert(trimmed(0.1), output, "--max-work", "20M")
            self.assertIn("(--max-work)", self.refused(trimmed(1e11), "--max-work", "20M", output=f"wild-{output}"))

    def test_a_heavy_page_within_the_limits_is_drawn_whole(self):
        """It is heavy enough to get a dry run."""
        zigzag = "".join(f"L{i % 2} 0" for i in range(1000))
        body = copies(f'<path d="M0 0{zigzag}" stroke="red"/>', 2, 20) + (
            '<pattern id="p" width="1" height="1"><rect width="20" height="20"/></pattern>'
            '<mask id="m"><rect width="100" height="100" fill="#fff"/></mask><filter id="f"><feOffset/></filter>'
            '<rect x="10" y="40" width="20" height="20" fill="url(#p)" mask="url(#m)"/>'
            '<rect x="70" y="40" width="20" height="20" filter="url(#f)"/><text y="90">end</text>'
        )
        pdf = self.convert(svg(body), "out.pdf")
        (ink,) = ink_on_pages(pdf, 96 / 25.4)
        self.assert_close(ink[50, [20, 50, 80]], [1, 0, 1], 0.01)
        self.assertEqual(run("pdftotext", pdf, "-").split(), ["end"])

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

    def test_a_large_file_may_make_more_segments_than_a_small_one(self):
        source = BOMBS["marks"].make() + " " * 1_000_000
        for data in (source.encode(), gzip.compress(source.encode())):
            self.assertIn(f"of {20_000_000 + 2 * len(data)} segments", self.refused(data, "--show", "control"))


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
        for href in (
            "../private/red.png",
            "%2e%2e/private/red.png",
            "link.png",
            "pipe.png",
            self.secret,
            self.secret.as_uri(),
        ):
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

    def test_only_harmless_links_are_kept(self):
        hrefs = ["javascript:a()", " java&#10;script:a()", "data:text/html,a", "https://example.org/", "b.svg#a:b"]
        source = svg("".join(f'<a href="{href}"><rect width="9" height="9"/></a>' for href in hrefs))
        links = tree.parse(self.convert(source, "out.svg")).iterfind(".//{*}a")
        self.assertEqual([value for link in links for value in link.attrib.values()], hrefs[3:])
        self.assertIn("skipped a link", self.warnings)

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
