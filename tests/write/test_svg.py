"""The SVG writer. Its path data is evaluated here, by the formulas of the SVG specification."""

import json
import re
import xml.etree.ElementTree as ET

import numpy as np
from harness import TESTDATA, Case, main, sample, svg
from scipy.spatial import KDTree

SVG = "{http://www.w3.org/2000/svg}"
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
STEPS = np.linspace(0, 1, 401)[:, None]


def arc_points(start, numbers):
    rx, ry, tilt, large, sweep, *end = numbers
    cos, sin = np.cos(np.radians(tilt)), np.sin(np.radians(tilt))
    frame = np.array([[rx * cos, -ry * sin], [rx * sin, ry * cos]])
    a, b = np.linalg.solve(frame, start), np.linalg.solve(frame, end)
    half = (b - a) / 2
    rise = np.sqrt(max(1 / (half @ half) - 1, 0)) * (1 if large != sweep else -1)
    centre = a + half + rise * np.array([-half[1], half[0]])
    first, last = (np.arctan2(*(point - centre)[::-1]) for point in (a, b))
    angles = first + STEPS * ((last - first) % (2 * np.pi) - (0 if sweep else 2 * np.pi))
    return (centre + np.c_[np.cos(angles), np.sin(angles)]) @ frame.T


def bezier_points(controls):
    while len(controls) > 1:
        controls = [(1 - STEPS) * a + STEPS * b for a, b in zip(controls, controls[1:])]
    return controls[0]


def path_points(data):
    pieces = []
    for command, text in re.findall(r"([A-Z])([^A-Z]*)", data):
        numbers = np.array(text.split(), float)
        size = {"M": 2, "L": 2, "H": 1, "V": 1, "Q": 4, "C": 6, "A": 7, "Z": 0}[command]
        for row in numbers.reshape(-1, size) if size else [None]:
            if command == "M":
                pen = start = row
                continue
            if command == "A":
                pieces.append(arc_points(pen, row))
            elif command in "HV":
                end = [row[0], pen[1]] if command == "H" else [pen[0], row[0]]
                pieces.append(bezier_points([pen, np.array(end)]))
            else:
                pieces.append(bezier_points([pen, *(start if row is None else row).reshape(-1, 2)]))
            pen = pieces[-1][-1]
    return np.vstack(pieces)


def page(body):
    return (
        '<batten version="1"><page width="100mm" height="100mm" viewBox="0 0 100 100" '
        f'fill="none" stroke="black">{body}</page></batten>'
    )


def model(body):
    return f'<batten version="1"><model fill="none" stroke="ink">{body}</model></batten>'


QUINTIC = '<nurbs degree="5" points="5,5 30,90 50,-20 70,95 95,10 60,60 9,80" weights="1 3 1 .4 2 1 1"/>'


class Geometry(Case):
    def data(self, body, *options):
        tree = ET.parse(self.convert(page(body), "out.svg", *options))
        return tree.find(f".//{SVG}path").get("d")

    def deviation(self, body, *options):
        """From the exact curve to the written one."""
        exact = np.vstack([sample(curve, 999)[:, :2] for curve in self.curves(page(body))])
        points = path_points(self.data(body, *options))
        nearest = KDTree(points).query(exact, k=6)[1].clip(0, len(points) - 2)
        chords, offsets = np.diff(points, axis=0)[nearest], exact[:, None] - points[nearest]
        along = ((offsets * chords).sum(2) / ((chords**2).sum(2) + 1e-30)).clip(0, 1)
        return np.linalg.norm(offsets - along[..., None] * chords, axis=2).min(1).max()

    def test_beziers_are_kept(self):
        data = "M1 2L3 4 5 7H9V1Q1 2 3 4C5 6 7 8 9 10.125ZM20 20H30"
        self.assertEqual(self.data(f'<path d="{data}"/>'), data)

    def test_closing_line_is_z(self):
        self.assertEqual(self.data('<rect x="1" y="2" width="3" height="4"/>'), "M1 2H4V6H1Z")

    def test_dots_survive(self):
        self.assertEqual(self.data('<path d="M5 5h0M7 7z"/>'), "M5 5H5M7 7Z")

    def test_conics_are_arcs(self):
        for body in (
            '<circle cx="50.12345" cy="50" r="40.00049"/>',
            '<path d="M10.0004 50A39.9999 39.9999 0 0 0 89.9996 50"/>',
            '<path d="M20 30A40 15 25 1 1 70 60"/>',
            '<path d="M20 30A45 1.5 33 1 0 21 29.5"/>',
            '<conic points="10,10 80,20 60,90" weight="0.4"/>',
        ):
            with self.subTest(body):
                self.assertEqual(set(re.findall("[A-Y]", self.data(body))), {"M", "A"})
                self.assertLess(self.deviation(body), 0.01)

    def test_a_hyperbola_is_not_an_arc(self):
        body = '<conic points="10,10 80,20 60,90" weight="3"/>'
        self.assertNotIn("A", self.data(body))
        self.assertLess(self.deviation(body), 0.01)

    def test_tolerance(self):
        self.assertLess(self.deviation(QUINTIC), 0.01)
        self.assertLess(self.deviation(QUINTIC, "--tolerance", "0.5mm"), 0.5)
        self.assertLess(len(self.data(QUINTIC, "--tolerance", "0.5mm")), len(self.data(QUINTIC)))

    def test_flatten(self):
        for body in QUINTIC, '<circle cx="50" cy="50" r="40"/>', '<path d="M0 0C90 0 0 90 90 90"/>':
            self.assertNotRegex(self.data(body, "--flatten"), "[ACQ]")
            self.assertLess(self.deviation(body, "--flatten", "--tolerance", "0.1mm"), 0.1)

    def test_digits_follow_the_scale(self):
        body = '<path transform="scale(1e9)" d="M1.234e-9 2e-9L3e-8 4.567e-8"/>'
        self.assert_close(path_points(self.data(body))[[0, -1]] * 1e9, [[1.234, 2], [30, 45.67]])

    def test_kept_splines_come_back(self):
        written = self.convert(page(QUINTIC), "out.svg", "--keep-splines")
        self.assertEqual(self.curves(written), self.curves(page(QUINTIC)))

    def test_kept_splines_come_back_in_model_space(self):
        source = model('<bezier dimension="3" points="100,0,0 130,50,9 90,70,40 150,0,-7 99,9,9"/>')
        for options in (), ("--page", "A4"):
            written = self.convert(source, "out.svg", "--keep-splines", *options)
            self.assert_close(self.curves(written)[0]["points"], self.curves(source)[0]["points"])


class Structure(Case):
    def root(self, source, *options):
        return ET.parse(self.convert(source, "out.svg", *options)).getroot()

    def layers(self, body):
        groups = [g for g in self.root(model(body)) if g.get(INKSCAPE + "groupmode") == "layer"]
        return [(g.get(INKSCAPE + "label"), len(g.findall(f".//{SVG}path"))) for g in groups]

    def test_cad_is_in_millimetres(self):
        root = self.root(TESTDATA / "dxf/bracket.dxf")
        size = [root.get(name) for name in ("width", "height")]
        self.assertEqual([length[-2:] for length in size], ["mm", "mm"])
        self.assert_close(
            np.array(root.get("viewBox").split()[2:], float), [float(s[:-2]) for s in size], 1e-4
        )

    def test_each_layer_is_one_group(self):
        lines = [f'<path layer="{name}" d="M0 {i}h9"/>' for i, name in enumerate("abacab")]
        body = "".join(lines[:3]) + f'<g name="block">{"".join(lines[3:])}</g>'
        self.assertEqual(self.layers(body), [("a", 3), ("b", 2), ("c", 1)])

    def test_gathering_layers_hides_nothing(self):
        body = (
            '<path layer="lines" d="M0 0h50"/>'
            '<rect layer="fills" y="5" width="50" height="30" fill="red"/>'
            '<path layer="lines" d="M0 20h50"/>'
        )
        self.assertEqual(self.layers(body), [("lines", 1), ("fills", 1), ("lines", 1)])

    def test_names_stay_text_and_ids_are_unique(self):
        names = ["door", "door", "door-2", "*U1", "_1", "&quot;&gt;&lt;script&gt;"]
        body = "".join(f'<g name="{name}" layer="{name}"><path d="M0 0h9"/></g>' for name in names)
        root = self.root(page(body))
        ids = [g.get("id") for g in root.iter(SVG + "g")]
        self.assertEqual(len(set(ids)), len(names))
        self.assertTrue(all(re.fullmatch(r"[A-Za-z][\w.-]*", name) for name in ids), ids)
        self.assertIn('"><script>', [g.get(INKSCAPE + "label") for g in root.iter()])

    def test_control_characters_are_replaced(self):
        curve = {"degree": 1, "knots": [0, 0, 1, 1], "points": [[0, 0, 0], [9, 9, 0]]}
        source = {"format": "batten-splines", "version": 1, "unit": "mm"}
        root = self.root(json.dumps({**source, "curves": [{**curve, "layer": "a\x01\tb"}]}))
        self.assertIn("a\ufffd\tb", [g.get(INKSCAPE + "label") for g in root.iter()])

    def test_what_is_shared_is_written_once(self):
        picture = self.convert(svg('<rect width="2" height="2" fill="red"/>', 4), "red.png")
        body = f'<defs><image id="i" width="9" height="9" href="{picture.name}"/></defs>'
        body += '<use href="#i"/><use href="#i" x="20"/>' + '<path d="M0 0h9" stroke="tan"/>' * 9
        text = self.convert(svg(body), "out.svg").read_text()
        self.assertEqual((text.count("base64"), text.count("stroke=")), (1, 1))


EFFECTS = """
<linearGradient id="l" spreadMethod="reflect" x2=".3" gradientTransform="rotate(20)">
  <stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity=".5"/></linearGradient>
<radialGradient id="r" fx=".3" fr=".1"><stop stop-color="gold"/><stop offset="1"/></radialGradient>
<pattern id="p" x="3" width="10" height="10" patternUnits="userSpaceOnUse"
  patternTransform="skewX(20)"><circle r="6" fill="url(#r)"/></pattern>
<clipPath id="a"><circle cx="50" cy="50" r="45"/></clipPath>
<clipPath id="b"><rect width="30" height="99"/></clipPath>
<clipPath id="c" clip-path="url(#a)"><path d="M0 0H99V60H0zM20 20H60V40H20z" clip-rule="evenodd"/>
  <rect y="65" width="99" height="20" transform="translate(20)" clip-path="url(#b)"/></clipPath>
<mask id="m" style="mask-type:alpha"><rect width="99" height="99" fill="url(#l)"/></mask>
<rect width="99" height="99" fill="url(#p)" clip-path="url(#c)"/>
<g style="isolation:isolate" opacity=".8"><rect width="40" height="40" fill="teal"/>
  <circle cx="40" cy="40" r="20" fill="orange" style="mix-blend-mode:screen"/></g>
<path d="M50 90L70 50 90 90" fill="url(#l)" stroke="navy" stroke-width="6" paint-order="stroke"
  stroke-dasharray="9 4" stroke-dashoffset="3" mask="url(#m)" filter="blur(1px) sepia(1)"/>
<text x="5" y="95" font-family="DejaVu Sans" fill="url(#r)">a &amp; b</text>"""


class Appearance(Case):
    def test_effects_survive(self):
        options = "--strict", "--background", "white"
        direct = self.render(svg(EFFECTS), *options)
        for name in "out.svg", "out.xml":
            with self.subTest(name):
                again = self.render(self.convert(svg(EFFECTS), name, "--strict"), *options)
                self.assert_close(again, direct, 2)


if __name__ == "__main__":
    main()
