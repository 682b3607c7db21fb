"""The text of an exchange file, as it is read and as it is written."""

import json
import math
import re

import numpy as np
import stp
from harness import TESTDATA, Case, main, sample, svg

RING = stp.part(lambda f: f.circle(12.5))


class Reading(Case):
    def test_forms_of_the_same_file(self):
        expected = self.curves(RING)
        flat = RING.replace("\n", "")
        for name, text in {
            "one line": flat,
            "broken anywhere": "ISO-10303-21;" + "\r\n".join(re.findall(".{1,7}", flat[13:])),
            "comments": RING.replace(",", " /* ';# */ , ").replace("DATA;", "DATA;/* ENDSEC; */"),
            "small letters": RING.replace("CIRCLE", "Circle").replace("12.5", "1.25e+001"),
            "marks in strings": RING.replace("CIRCLE(''", "CIRCLE('#1=(;'''"),
            "large numbers": re.sub(r"#(\d+)", r"#\g<1>000000000000", RING),
            "two sections": RING.replace("#3=", "ENDSEC;\nDATA('more',('AUTOMOTIVE_DESIGN'));\n#3="),
        }.items():
            with self.subTest(name):
                self.assertEqual(self.curves(text), expected)

    def test_names_are_decoded(self):
        for given, name in {
            r"caf\X\E9": "café",
            r"\X2\04120430043B\X0\ ''1''": "Вал '1'",
            r"\X4\0001F529\X0\\X2\D83DDD29\X0\ \\": "🔩🔩 \\",
            r"\S\D\PE\\S\0": "ÄА",
            "軸": "軸",
        }.items():
            self.assertEqual(self.curves(RING.replace("'part'", f"'{given}'"))[0]["layer"], name)

    def test_damage_is_reported_with_its_line(self):
        for text, message in [
            (RING.replace("12.5", "12.5.5"), "input:11: .*expected a comma or a closing bracket"),
            (RING.replace("#4=", "#4 "), "input:11: .*expected an equals sign"),
            (RING[: RING.index("12.5")], "input:11: .*cut off"),
            (RING[: RING.index("END-ISO")], "cut off"),
            (RING.replace("12.5", "(" * 9999), "--max-depth"),
        ]:
            with self.subTest(message):
                self.assertRegex(self.refused(text), message)

    def test_a_missing_unit_is_taken_as_millimetres(self):
        self.assert_close(self.curves(RING.replace("SI_UNIT(.MILLI.,.METRE.)", ""))[0]["points"][0], (12.5, 0, 0))
        self.assertIn("--unit", self.warnings)


class Writing(Case):
    def test_curves_keep_their_shape_and_get_the_simplest_entity(self):
        root, corner = math.sqrt(0.5), [[0, 2, 0], [5, 2, 0], [5, 0, 0]]
        for entity, curve in {
            "=LINE(": {"degree": 1, "points": [[1e-9, 0, 0], [3, 4, 1e22]]},
            "=CIRCLE(": {"degree": 2, "points": [[0, 2, 1], [2, 2, 1], [2, 0, 1]], "weights": [1, root, 1]},
            "=ELLIPSE(": {"degree": 2, "points": corner, "weights": [1, root, 1]},
            "=B_SPLINE_CURVE_WITH_KNOTS(": {"degree": 3, "points": [[i, i * i % 5, i % 2] for i in range(20)]},
            "RATIONAL_B_SPLINE_CURVE(": {"degree": 2, "points": corner, "weights": [1, 3, 1]},
        }.items():
            with self.subTest(entity):
                source = json.dumps({"format": "batten-splines", "version": 1, "unit": "mm", "curves": [curve]})
                written = self.convert(source, "out.stp")
                self.assertIn(entity, written.read_text())
                self.assertNotRegex(written.read_text(), r"\de|[(,]-?\d+E")
                np.testing.assert_allclose(sample(self.curves(written)[0]), sample(self.curves(source)[0]), 1e-9, 1e-8)

    def test_outlines_colours_layers_and_names_come_back(self):
        body = '<g inkscape:groupmode="layer" inkscape:label="é\'\\🔩"><rect width="9" height="9" fill="red"/></g>'
        source = svg(body, attributes='xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"')
        written = self.convert(source, "out.step", "--title", "Plate")
        text = written.read_bytes().decode("ascii")
        self.assertEqual(text.count("=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS."), 4)
        self.assertIn("=PRODUCT('Plate'", text)
        self.assertIn("=COLOUR_RGB('',1.,0.,0.)", text)
        self.assertEqual({curve["layer"] for curve in self.curves(written)}, {"é'\\🔩"})

    def test_faces_give_their_edges_with_a_warning(self):
        written = self.convert(TESTDATA / "iges/tetrahedron.igs", "out.stp")
        self.assertIn("faces give only their lines", self.warnings)
        self.assertEqual(written.read_text().count("=LINE("), 6)

    def test_an_empty_drawing_is_refused(self):
        self.assertIn("nothing", self.refused(svg(""), output="out.stp"))


if __name__ == "__main__":
    main()
