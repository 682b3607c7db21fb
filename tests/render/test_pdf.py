"""PDF, EPS and PostScript, as qpdf, Poppler and Ghostscript read them."""

import base64
import io
import json
import os
import re
import subprocess

import numpy as np
from harness import Case, main, svg
from PIL import Image

TEXT = '<text x="5" y="50" font-family="DejaVu Serif" font-size="9" %s>%s</text>'
RECT = '<rect x="10" y="10" width="30" height="30" %s/>'


def tool(*command):
    return subprocess.run(
        list(map(str, command)), capture_output=True, check=True
    ).stdout.decode("utf-8", "replace")


def sheet(width, height, body='<rect width="100%" height="100%"/>'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">{body}</svg>'


def listed(program, *arguments):
    """The rows of a table that one of Poppler's tools prints."""
    return [row.split() for row in tool(program, *arguments).splitlines()[2:]]


class Pdf(Case):
    def pdf(self, source, *options):
        path = self.convert(source, "out.pdf", *options)
        tool("qpdf", "--check", path)
        return path

    def content(self, path):
        return tool("qpdf", "--qdf", "--object-streams=disable", path, "-")

    def test_text_is_copied_as_typed(self):
        for words in ("Été à l’office: affluent fjord", "x\u0323\u0301 ≠ 𝐀"):
            path = self.pdf(svg(TEXT % ("", words), 300))
            self.assertEqual(tool("pdftotext", path, "-").strip(), words)
        for *_, embedded, subset, unicode, _, _ in listed("pdffonts", path):
            self.assertEqual((embedded, subset, unicode), ("yes", "yes", "yes"))
        self.assertLess(path.stat().st_size, 30000)

    def test_right_to_left_text(self):
        path = self.pdf(svg('<text y="50" font-family="DejaVu Sans">שלום עולם</text>', 300))
        self.assertIn("שלום עולם", tool("pdftotext", path, "-"))

    def test_outlined_and_filtered_text_can_be_found(self):
        for style in ('fill="none" stroke="red"', 'style="filter:blur(1px)"'):
            self.assertIn("found", tool("pdftotext", self.pdf(svg(TEXT % (style, "found"))), "-"))

    def test_text_as_paths(self):
        path = self.pdf(svg(TEXT % ("", "words")), "--text-as-paths")
        self.assertEqual(listed("pdffonts", path), [])
        self.assertIn(" c ", self.content(path))

    def test_only_a_filtered_group_is_an_image(self):
        definitions = (
            '<linearGradient id="g" x2=".3" spreadMethod="reflect"><stop stop-opacity=".2"/>'
            '<stop offset="1" stop-color="#fff"/></linearGradient>'
            '<pattern id="p" width=".2" height=".2"><circle r="4"/></pattern>'
            '<mask id="m"><rect width="99" height="99" fill="url(#g)"/></mask>'
            '<clipPath id="c"><circle r="30"/><circle cx="20" r="30"/></clipPath>'
        )
        effects = (
            'fill="url(#g)"',
            'fill="url(#p)" fill-opacity=".5"',
            'mask="url(#m)"',
            'clip-path="url(#c)"',
            'opacity=".5" stroke="red"',
            'style="mix-blend-mode:hue"',
        )
        body = definitions + "".join(RECT % effect for effect in effects)
        self.assertEqual(listed("pdfimages", "-list", self.pdf(svg(body, 500))), [])
        images = listed(
            "pdfimages", "-list", self.pdf(svg(body + RECT % 'style="filter:blur(1px)"', 500))
        )
        self.assertEqual([row[2] for row in images], ["image", "smask"])
        self.assertLess(int(images[0][3]), 50 * 300 / 96)
        self.assert_close(int(images[0][12]), 300, 1)

    def test_jpeg_is_passed_through_once(self):
        file = io.BytesIO()
        Image.radial_gradient("L").convert("RGB").save(file, "JPEG")
        uri = "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
        body = (
            f'<image id="i" width="70" height="70" href="{uri}"/>'
            '<use href="#i" transform="rotate(9)" x="50"/>'
        )
        for size in (20, 200):
            self.assertEqual(self.pdf(svg(body, size)).read_bytes().count(file.getvalue()), 1)

    def test_links(self):
        targets = (
            "https://example.org/a'b(c)?d=é",
            "javascript:alert(1)",
            "file:///etc/passwd",
            "mailto:a@example.org",
            "#here",
        )
        path = self.pdf(
            svg("".join(f'<a href="{target}">{RECT % ""}</a>' for target in targets), 200)
        )
        self.assertIn("link that is not http", self.warnings)
        self.assertIn("within the drawing", self.warnings)
        objects = json.loads(tool("qpdf", "--json", path))["qpdf"][1].values()
        links = [
            o["value"] for o in objects if isinstance(o.get("value"), dict) and "/A" in o["value"]
        ]
        self.assertEqual(
            [link["/A"]["/URI"] for link in links],
            ["u:https://example.org/a%27b(c)?d=%C3%A9", "u:mailto:a@example.org"],
        )
        self.assert_close(links[0]["/Rect"], (7.5, 120, 30, 142.5), 0.5)

    def test_title_and_author(self):
        source = svg("<title>Plan (draft) \\ 1</title>")
        facts = tool("pdfinfo", self.pdf(source, "--author", "Zoë) /Évil ("))
        self.assertRegex(facts, r"Title: +Plan \(draft\) \\ 1\n")
        self.assertRegex(facts, r"Author: +Zoë\) /Évil \(\n")

    def test_pages_keep_their_sizes_and_have_bookmarks(self):
        sizes = ((85, 55), (30, 70), (30, 70), (9, 9))
        inputs = [
            self.write(
                f"{i}.svg",
                sheet(
                    f"{w}mm", f"{h}mm", f'<title>Nº {i}</title><rect width="100%" height="100%"/>'
                ),
            )
            for i, (w, h) in enumerate(sizes)
        ]
        self.batten("convert", *inputs, "-o", "out.pdf")
        path = self.folder / "out.pdf"
        tool("qpdf", "--check", path)
        found = re.findall(r"MediaBox \[\s+0\s+0\s+(\S+)\s+(\S+)", self.content(path))
        self.assert_close(np.array(found, float) * 25.4 / 72, sizes, 1e-5)
        marks = json.loads(tool("qpdf", "--json", path))["outlines"]
        self.assertEqual(
            [(m["title"], m["destpageposfrom1"]) for m in marks],
            [(f"Nº {i}", i + 1) for i in range(4)],
        )
        tool("pdftoppm", "-r", "600", "-gray", path, self.folder / "page")
        for number in range(1, 5):
            with Image.open(self.folder / f"page-{number}.pgm") as image:
                self.assertEqual(np.array(image)[1:-2, 1:-2].max(), 0)

    def test_crowded_page_keeps_every_line(self):
        lines = "".join(
            f'<path d="M{4 * (i % 100)} {4 * (i // 100) + 1}h2"/>' for i in range(10000)
        )
        path = self.pdf(svg(f'<g fill="none" stroke="#000" stroke-width="2">{lines}</g>', 400))
        tool("pdftoppm", "-r", "192", "-gray", "-singlefile", path, self.folder / "page")
        with Image.open(self.folder / "page.pgm") as image:
            pixels = np.array(image)
        self.assertEqual((pixels[2::8, 2::8].max(), pixels[6::8].min()), (0, 255))

    def test_noncharacters_do_not_stop_the_file(self):
        path = self.pdf(svg("<title>\ufdd0</title>" + TEXT % ("", "one \ufdd0 two")))
        self.assertIn("two", tool("pdftotext", path, "-"))

    def test_past_200_inches(self):
        self.pdf(sheet("200in", "1in"))
        self.assertEqual(self.warnings, "")
        self.assertIn("21600 x 72", tool("pdfinfo", self.pdf(sheet("300in", "1in"))))
        self.assertIn("200 inches", self.warnings)
        self.assertIn("200 inches", self.refused(sheet("1e6in", "1in"), output="a.pdf"))

    def test_curves_stay_curves_unless_flattened(self):
        source = svg('<path d="M0 0C40 0 80 40 80 80"/>', 200)
        self.assertIn("30 0 60 30 60 60 c", self.content(self.pdf(source)))
        self.assertNotRegex(self.content(self.pdf(source, "--flatten")), r"\d c\s")

    def test_fine_tolerance_gives_fine_coordinates(self):
        source = svg('<path d="M13.497941 0L90 9L0 90z"/>', 200)
        content = self.content(self.pdf(source, "--tolerance", "0.00003mm"))
        scale = float(re.search(r"([\d.]+) 0 0 \1 0 0 cm", content)[1])
        self.assert_close(
            scale * float(re.search(r"([\d.]+) 0 m", content)[1]), 0.75 * 13.497941, 3e-5
        )

    def test_same_bytes_and_a_given_date(self):
        source = self.write("a.svg", svg(TEXT % ("", "words") + RECT % 'opacity=".5"'))
        environment = {**os.environ, "SOURCE_DATE_EPOCH": "1000000000"}
        for kind, date in (
            ("pdf", b"20010909014640"),
            ("eps", b"2001-09-09T01:46:40"),
            ("ps", b"2001-09-09T01:46:40"),
        ):
            files = {
                self.batten("convert", source, "-f", kind, "-o", "-", env=environment).stdout
                for _ in range(2)
            }
            self.assertEqual(len(files), 1)
            unpack = ["qpdf", "--qdf", self.write("dated", files.pop()), "-"]
            self.assertIn(date.decode(), tool(*unpack if kind == "pdf" else ["cat", unpack[2]]))


class PostScript(Case):
    def test_box_is_the_page_and_the_scale_is_true(self):
        source = sheet(
            "100mm",
            "50mm",
            '<title>a\nshowpage é</title><rect x="10mm" y="5mm" width="30mm" height="20mm"/>',
        )
        for name in ("a.ps", "a.eps"):
            path = self.convert(source, name)
            command = ["gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=bbox", path]
            report = subprocess.run(command, capture_output=True, check=True, text=True).stderr
            (ink,) = re.findall(r"HiResBoundingBox: (.*)", report)
            self.assert_close(np.array(ink.split(), float) * 25.4 / 72, (10, 25, 40, 45), 0.02)
        self.assertTrue(path.read_text().startswith("%!PS-Adobe-3.0 EPSF-3.0"))
        self.assertIn("%%BoundingBox: 0 0 284 142\n", path.read_text())


if __name__ == "__main__":
    main()
