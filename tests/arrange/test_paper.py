"""Paper, measured on the PDF as an independent program draws it."""

import numpy as np
from drawings import ink_on_pages, line_centres, page_sizes, rectangle, run, splines, svg_in_mm
from harness import Case, main

OUTLINE = 'fill="none" stroke="black" stroke-width="0.3"'
SVG_RECTANGLE = svg_in_mm(120, 70, f'<rect x="10" y="10" width="100" height="50" {OUTLINE}/>')

DXF_RECTANGLE = "0\nSECTION\n2\nENTITIES\n%s0\nENDSEC\n0\nEOF\n" % "".join(
    f"0\nLINE\n8\n0\n10\n{a[0]}\n20\n{a[1]}\n11\n{b[0]}\n21\n{b[1]}\n"
    for a, b in zip(rectangle(100, 50), rectangle(100, 50)[1:])
)


def iges_rectangle():
    """In centimetres, as one entity 106."""
    entry = "%8d" * 9
    sections = {
        "S": [""],
        "G": [",,,,,,32,38,6,308,15,,1.0,10,2HCM,1,0.1,,1E-6,100.0,,,11,0;"],
        "D": [entry % (106, 1, 0, 0, 0, 0, 0, 0, 0), entry % (106, 0, 0, 1, 11, 0, 0, 0, 0)],
        "P": ["106,1,5,0.,0.,0.,10.,0.,10.,5.,0.,5.,0.,0.;".ljust(64) + "%8d" % 1],
        "T": ["S      1G      1D      2P      1"],
    }
    return "".join(
        f"{line:72}{name}{number + 1:7}\n"
        for name, lines in sections.items()
        for number, line in enumerate(lines)
    )


class Paper(Case):
    def sides(self, pdf):
        """The x of the upright lines and the y of the level ones through the middle, in mm."""
        (ink,) = ink_on_pages(pdf, 10)
        return line_centres(ink[len(ink) // 2]) / 10, line_centres(ink[:, ink.shape[1] // 2]) / 10

    def test_a_rectangle_on_a4_is_true_and_centred_from_every_format(self):
        for name, source in (("svg", SVG_RECTANGLE), ("dxf", DXF_RECTANGLE), ("igs", iges_rectangle())):
            with self.subTest(name):
                pdf = self.convert(source, f"{name}.pdf", "--page", "A4", "--scale", "1:1")
                self.assertEqual(self.warnings, "")
                self.assert_close(page_sizes(pdf), [[210, 297]], 0.01)
                xs, ys = self.sides(pdf)
                self.assert_close(xs, [55, 155], 0.05)
                self.assert_close(ys, [123.5, 173.5], 0.05)

    def test_without_options_the_page_follows_the_geometry_at_true_size(self):
        pdf = self.convert(splines(rectangle(340, 215, x=5e6, y=-7e6)), "out.pdf")
        self.assert_close(page_sizes(pdf), [[342, 217]], 0.01)
        xs, ys = self.sides(pdf)
        self.assert_close([*xs, *ys], [1, 341, 1, 216], 0.05)

    def test_named_and_custom_sizes(self):
        sizes = {
            ("A0",): (841, 1189), ("a5", "--landscape"): (210, 148), ("B5",): (176, 250),
            ("letter",): (215.9, 279.4), ("85x55mm",): (85, 55), ("4inx6in",): (101.6, 152.4),
            ("85x55", "--portrait"): (55, 85), ("96pxx192px",): (25.4, 50.8),
        }
        for options, size in sizes.items():
            pdf = self.convert(splines(rectangle(9, 9)), "out.pdf", "--page", *options)
            self.assert_close(page_sizes(pdf), [size], 0.01)

    def test_ratios_and_fitting(self):
        for scale, width in (("1:50", 100), ("fit", 170), ("0.03", 150)):
            options = "--page", "A4", "--margin", "20mm", "--scale", scale
            xs, _ = self.sides(self.convert(splines(rectangle(5000, 2000)), f"{width}.pdf", *options))
            self.assert_close(xs, [105 - width / 2, 105 + width / 2], 0.05)

    def test_a_pen_keeps_its_width_at_any_scale(self):
        options = "--page", "A6", "--scale", "1:100", "--line-width", "1mm"
        (ink,) = ink_on_pages(self.convert(splines(rectangle(5000, 5000)), "out.pdf", *options), 10)
        self.assert_close(ink[len(ink) // 2].sum() / 10, 2, 0.05)

    def test_what_is_cut_off_or_missed_is_told(self):
        self.convert(splines(rectangle(250, 100)), "out.pdf", "--page", "A4")
        self.assertIn("250 x 100 mm and is cut off by the page; try --landscape", self.warnings)
        self.convert(svg_in_mm(50, 50, '<circle cx="500" r="5"/>'), "out.pdf")
        self.assertIn("misses the page", self.warnings)
        self.convert(svg_in_mm(500, 500, '<circle cx="250" cy="250" r="5"/>'), "out.pdf", "--page", "A4")
        self.assertEqual(self.warnings, "")
        self.assertIn("--strict", self.refused(splines(rectangle(250, 9)), "--page", "A4", "--strict"))

    def test_an_svg_stays_cut_to_its_own_page(self):
        source = svg_in_mm(40, 20, '<rect x="-50" y="-50" width="500" height="500"/>')
        (ink,) = ink_on_pages(self.convert(source, "out.pdf", "--page", "A6"), 10)
        self.assert_close(ink.sum() / 100, 40 * 20, 13)

    def test_bleed_and_crop_marks(self):
        source = svg_in_mm(85, 55, '<rect x="-9" y="-9" width="200" height="200"/>')
        pdf = self.convert(source, "out.pdf", "--bleed", "3mm", "--marks")
        self.assert_close(page_sizes(pdf), [[85 + 26, 55 + 26]], 0.01)
        (ink,) = ink_on_pages(pdf, 10)
        self.assert_close(ink[400].sum() / 10, 85 + 6, 0.21)
        self.assert_close(line_centres(ink[50]) / 10, [13, 13 + 85], 0.05)
        self.assert_close(line_centres(ink[:, 50]) / 10, [13, 13 + 55], 0.05)

    def test_tiles_reassemble_into_the_whole(self):
        rings = "".join(f'<circle cx="250" cy="125" r="{r}" {OUTLINE}/>' for r in range(9, 280, 17))
        source = svg_in_mm(500, 250, rings)
        (whole,) = ink_on_pages(self.convert(source, "whole.pdf"), 4)
        pdf = self.convert(source, "tiles.pdf", "--page", "A4", "--margin", "10mm", "--tile")
        self.assert_close(page_sizes(pdf), [[210, 297]] * 3, 0.01)

        # Each sheet shows 190 mm and shares 10 with the next. The marks lie in the overlaps.
        for column, sheet in enumerate(ink_on_pages(pdf, 4)):
            left, right = 4 * 10, 4 * min(180, 500 - 180 * column)
            part = whole[:1000, 720 * column + left : 720 * column + right]
            self.assertGreater(part.sum(), 1000)
            self.assertLess(np.abs(sheet[40:1040, 40 + left : 40 + right] - part).max(), 0.3)

    def test_tiles_have_labels_matching_marks_and_a_true_ruler(self):
        pdf = self.convert(svg_in_mm(300, 250, ""), "out.pdf", "--tile", "--portrait")
        self.assertIn("Sheet B1 (2 of 2)", run("pdftotext", "-f", 2, pdf, "-"))
        first, second = ink_on_pages(pdf, 10)
        overlap = first[120:2850, 1900:2000]
        self.assertGreater(overlap.sum(), 100)
        self.assert_close(second[120:2850, 100:200], overlap, 0.3)
        ticks = line_centres(first[2908, 950:1980]) / 10
        self.assert_close(ticks - ticks[0], np.arange(0, 101, 10), 0.06)

    def test_paper_is_turned_to_save_sheets(self):
        pdf = self.convert(splines(rectangle(540, 190)), "out.pdf", "--tile")
        self.assert_close(page_sizes(pdf), [[297, 210]] * 2, 0.01)

    def test_several_inputs_make_one_pdf_with_bookmarks(self):
        self.write("plate.dxf", DXF_RECTANGLE)
        self.write("label.svg", SVG_RECTANGLE)
        self.batten("convert", "plate.dxf", "label.svg", "-o", "book.pdf")
        self.assert_close(page_sizes(self.folder / "book.pdf"), [[102, 52], [120, 70]], 0.01)
        outline = run("mutool", "show", self.folder / "book.pdf", "outline")
        self.assertRegex(outline, r"plate\.dxf.*page=1(.|\n)*label\.svg.*page=2")

    def test_other_formats_get_numbered_files(self):
        self.write("a.svg", SVG_RECTANGLE)
        self.batten("convert", *["a.svg"] * 10, "-o", "page.png", "--width", "8")
        names = sorted(path.name for path in self.folder.glob("page*"))
        self.assertEqual(names, [f"page-{n:02}.png" for n in range(1, 11)])


if __name__ == "__main__":
    main()
