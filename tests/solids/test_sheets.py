"""Sheets of views, read back from SVG and DXF."""

import subprocess
import xml.etree.ElementTree as ET

import numpy as np
from harness import main, svg
from shapes import Model, SolidCase, cloud, on_layer


def plate(**options):
    return Model(title="Cover & seal", **options).block((0, 0, 0), (120, 80, 15), [(30, 40, 9)])


class Sheets(SolidCase):
    def words(self, model, *options):
        root = ET.parse(self.convert(model.bytes(), "out.svg", "--views", *options)).getroot()
        return ["".join(text.itertext()) for text in root.iter("{http://www.w3.org/2000/svg}text")]

    def misused(self, *options):
        return self.batten("convert", self.write("in", plate().bytes()), "-o", "out.pdf", *options, status=2).stderr

    def test_the_title_block_and_the_overall_dimensions(self):
        words = self.words(plate(), "front,top,right,iso", "--page", "A3")
        for word in "Cover & seal", "1:1", "mm", "Third angle", "120", "80", "15":
            self.assertEqual(words.count(word), 1, word)
        self.assertEqual(self.warnings, "")

    def test_the_largest_standard_scale_that_fits(self):
        for page, scale in ("A4", "1:2"), ("A3", "1:1"), ("A1", "2:1"), ("1500x1100mm", "5:1"):
            self.assertIn(scale, self.words(plate(), "front,top,right,iso", "--page", page), page)

    def test_a_scale_that_is_given(self):
        self.assertIn("1:2.5", self.words(plate(), "front,top", "--scale", "1:2.5"))
        self.words(plate(), "front,top", "--scale", "5:1")
        self.assertIn("do not fit", self.warnings)

    def test_inches_and_diameters(self):
        words = self.words(Model(unit=1).cylinder(0.625, 2), "front,top,right")
        self.assertEqual([word for word in words if word[-1].isdigit() and ":" not in word], ["Ø1.25", "2"])
        self.assertIn("inch", words)

    def test_the_paper_lies_on_its_long_side(self):
        for options, size in ((), "1190.55 x 841.89"), (("--page", "A4", "--portrait"), "595.276 x 841.89"):
            path = self.convert(plate().bytes(), "out.pdf", "--views", "front,top", *options)
            self.assertIn(size, subprocess.check_output(["pdfinfo", path], text=True))

    def test_views_are_in_line_in_either_angle(self):
        for angle, sign in ("third", 1), ("first", -1):
            entities = self.entities(plate(), "--views", "front,top,right", "--projection", angle)
            (hole,) = entities.query("CIRCLE[layer!='BORDER']")
            self.assertAlmostEqual(hole.dxf.radius, 9)
            ends = np.array(sorted(line.dxf.start.xyz for line in entities.query("*[layer=='HIDDEN']")))
            front, right = (ends[:2], ends[2:]) if sign > 0 else (ends[2:], ends[:2])
            self.assert_close(front[:, 0], hole.dxf.center.x + np.array([-9, 9]), 1e-6)
            self.assertAlmostEqual(np.ptp(right[:, 0]), 18, 5)
            self.assertIn(round(np.ptp(ends[:, 1]), 6), (0, 15))
            self.assertGreater(sign * (hole.dxf.center.y - front[0, 1]), 40)

    def test_a_hole_has_a_centre_mark_and_an_axis(self):
        (hole,) = self.entities(plate(), "--views", "top,front").query("CIRCLE[layer!='BORDER']")
        x, y, _ = (cloud(on_layer(self.lines(plate(), "--views", "top,front"), "CENTER")) - hole.dxf.center.xyz).T
        self.assert_close(np.minimum(abs(x), abs(y)), 0, 1e-6)
        self.assertTrue(9 < x.max() < 12 and 9 < y.max() < 12 and y.min() < -55)

    def test_everything_is_inside_the_border(self):
        for views in "iso", "top", "left,back", "top,bottom,front,back,right,left,iso":
            curves = self.lines(plate(), "--views", views, "--page", "A4")
            border, points = cloud(on_layer(curves, "BORDER")), cloud(curves)
            self.assert_close([points.min(axis=0), points.max(axis=0)], [border.min(axis=0), border.max(axis=0)])

    def test_a_section_takes_the_view_that_faces_it(self):
        words = self.words(plate(), "front,top", "--section", "y=40")
        self.assertEqual([words.count("A-A"), words.count("A")], [1, 2])
        self.assertIn("faces the section", self.misused("--views", "top", "--section", "y=40"))

    def test_parts_of_the_sheet_can_be_left_out(self):
        self.assertEqual(self.words(plate(), "front,top", "--layers=-BORDER,-DIMENSIONS"), [])
        self.assertEqual(self.warnings, "")

    def test_what_cannot_be_laid_out_is_refused(self):
        self.assertIn("CAD model", self.refused(svg("<rect width='5' height='5'/>"), "--views", "top"))
        self.assertIn("too small", self.misused("--views", "top", "--page", "A9"))


if __name__ == "__main__":
    main()
