"""Colours, pens, fills and hatches, as they are drawn."""

import re

import numpy as np
from drawing import DrawingCase, block, dxf, length, line, points, square
from ezdxf.colors import aci2rgb
from harness import main
from PIL import Image

BLACK, WHITE, RED, GREEN, BLUE = (0, 0, 0), (255,) * 3, (255, 0, 0), (0, 255, 0), (0, 0, 255)
RING = f"91 2|92 3|72 0|73 1|93 4|{square(10, 90)}97 0|92 2|72 0|73 1|93 4|{square(30, 70)}97 0|"


def patch(x, y, more="", size=8):
    corners = (x, y), (x + size, y), (x, y + size), (x + size, y + size)
    return "0 SOLID|" + "".join(points(10 + i, p) for i, p in enumerate(corners)) + more + "|"


class Colors(DrawingCase):
    def test_the_palette(self):
        cells = {i: (5 + i % 16 * 5.5, 5 + i // 16 * 5.5) for i in range(1, 250)}
        cells = {i: at for i, at in cells.items() if i != 7 and i % 10 not in (7, 9)}  # ezdxf has slips
        pixels = self.picture("".join(patch(*at, f"62 {i}", 5) for i, at in cells.items()))
        for index, (x, y) in cells.items():
            self.assert_close(pixels[int(10 * y + 25), int(10 * x + 25)], aci2rgb(index), 2)

    def test_by_layer_by_block_and_true_colour(self):
        body = patch(10, 10) + patch(20, 10, "62 0") + patch(30, 10, "62 1|420 1193046")
        body += patch(40, 10, "8 blue") + patch(50, 10, "62 7") + patch(60, 10, "62 1|440 33554560")
        pixels = self.picture(
            "0 INSERT|2 b|8 red|62 3",
            tables="0 LAYER|2 red|62 1|0 LAYER|2 blue|62 5",
            blocks=block("b", body),
        )
        expected = [RED, GREEN, (0x12, 0x34, 0x56), BLUE, BLACK, (255, 127, 127)]
        self.assert_close(pixels[140, 140:700:100], expected, 1)

    def test_draw_order_and_wipeout(self):
        wipeout = "0 WIPEOUT|5 C|10 10|20 10|11 4|22 4|13 1|23 1|14 -0.5|24 -0.5|14 0.5|24 0.5"
        pixels = self.picture(
            patch(10, 10, "5 A|62 1") + patch(10, 10, "5 B|62 5") + wipeout,
            objects="0 SORTENTSTABLE|5 D|331 A|5 B|331 B|5 A",
        )
        self.assert_close([pixels[160, 160], pixels[120, 120]], [RED, WHITE], 1)

    def test_a_clipped_block(self):
        identity = "".join(f"40 {v}|" for v in (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0))
        objects = "0 DICTIONARY|5 A|3 ACAD_FILTER|360 B|0 DICTIONARY|5 B|3 SPATIAL|360 C|"
        objects += f"0 SPATIAL_FILTER|5 C|70 2|{points(10, (10, 10), (20, 40))}71 1|{identity * 2}"
        box = self.ink_box(
            "0 INSERT|360 A|2 b|10 10|20 20", blocks=block("b", patch(0, 0, size=60)), objects=objects
        )
        self.assert_close(box, (20, 30, 30, 60), 0.3)

    def test_an_image_stands_upright(self):
        Image.fromarray(np.array([[RED], [BLUE]], np.uint8).repeat(8, 0)).save(self.folder / "a.png")
        image = "0 IMAGE|10 10|20 10|11 40|22 5|13 1|23 16|340 A|70 1"
        pixels = self.picture(image, objects=r"0 IMAGEDEF|5 A|1 C:\scans\a.png")
        self.assert_close([pixels[750, 300], pixels[250, 300], pixels[250, 550]], [RED, BLUE, WHITE], 2)


class Pens(DrawingCase):
    def svg(self, entities, **sections):
        return self.convert(dxf(entities, **sections), "out.svg").read_text()

    def test_dashes_are_scaled_by_the_header_and_the_entity(self):
        pixels = self.picture(
            line(10, 50, 90, 50, "6 dashed|48 2|370 50"),
            header="9 $LTSCALE|40 5",
            tables="0 LTYPE|2 DASHED|49 1|49 -0.5|49 0|49 -0.5",
        )
        dark = [bool(pixels[500, 10 * x, 0] < 128) for x in (15, 19, 22, 25, 28, 31, 42)]
        self.assertEqual(dark, [True, True, False, True, False, True, False])

    def test_a_weight_is_on_paper(self):
        lines = line(10, 30, 90, 30, "370 200") + line(10, 60, 90, 60, "8 thick")
        source = dxf(lines, header="9 $INSUNITS|70 5", tables="0 LAYER|2 thick|370 100")
        sheet = self.convert(source, "out.svg", "--scale", "1:10")
        ink = self.render(sheet, "--dpi", "254", "--background", "white")[:, 400, 0]
        self.assert_close([(255 - half).sum() / 2550 for half in np.array_split(ink, 2)], [1, 2], 0.02)

    def test_each_reference_is_a_group(self):
        svg = self.svg("0 INSERT|2 bolt|0 INSERT|2 bolt|20 5", blocks=block("bolt", line() + line(y1=2)))
        self.assertEqual(len(re.findall(r'<g [^>]*"bolt', svg)), 2)


class Hatches(DrawingCase):
    def test_islands(self):
        for style, inside in (0, WHITE), (2, BLACK):
            pixels = self.picture(f"0 HATCH|10 0|20 0|70 1|{RING}75 {style}|76 1|98 1|10 500|20 500")
            self.assert_close([pixels[200, 200], pixels[500, 500]], [BLACK, inside], 1)

    def test_lines_are_cut_to_the_loops(self):
        curves = self.read(f"0 HATCH|70 0|{RING}75 0|78 1|53 0|43 0|44 5|45 0|46 10|79 0")
        self.assertEqual({curve["role"] for curve in curves}, {"annotation"})
        self.assert_close(length(curves), 4 * 80 + 4 * 40)

    def test_a_line_through_corners(self):
        curves = self.read(f"0 HATCH|70 0|{RING}75 0|78 1|53 45|45 -500|46 500|79 0")
        self.assert_close(length(curves), 40 * 2**0.5)

    def test_dashes_shift_from_line_to_line(self):
        loop = f"91 1|92 2|93 4|{square(0, 10)}"
        curves = self.read(f"0 HATCH|{loop}75 0|78 1|53 0|43 1|44 2|45 3|46 5|79 2|49 4|49 -2")
        spans = [[*(p[0] for p in curve["points"]), curve["points"][0][1]] for curve in curves]
        self.assert_close(spans, [(1, 5, 2), (7, 10, 2), (0, 2, 7), (4, 8, 7)])

    def test_clockwise_and_reversed_edges(self):
        edges = "72 2|10 0|20 0|40 5|50 180|51 270|73 0|72 1|10 0|20 0|11 0|21 5|72 1|10 0|20 0|11 -5|21 0"
        curves = self.read(f"0 HATCH|70 1|91 1|92 1|93 3|{edges}|97 0|75 0")
        self.assert_box(curves, (-5, 0), (0, 5))
        self.assert_close(length(curves), 10 + 2.5 * np.pi, 1e-4)

    def test_an_elliptical_edge_takes_true_angles(self):
        edge = "72 3|10 0|20 0|11 4|21 0|40 0.5|50 0|51 45|73 1"
        reach = 4 / 5**0.5
        self.assert_ends(self.read(f"0 HATCH|70 1|91 1|92 1|93 1|{edge}|75 0")[0], (4, 0), (reach, reach))

    def test_a_pattern_too_dense_is_a_tint(self):
        for spacing in "1e-9", "0":
            pixels = self.picture(f"0 HATCH|70 0|{RING}75 0|78 1|53 0|46 {spacing}")
            self.assertIn("too dense", self.warnings)
            self.assertTrue(128 < pixels[200, 200, 0] < 230)

    def test_a_gradient(self):
        colors = "450 1|460 0|453 2|463 0|421 16711680|463 1|421 255|470 LINEAR"
        pixels = self.picture(f"0 HATCH|70 1|{RING}75 0|{colors}")
        self.assert_close(pixels[200, [300, 700]], [(191, 0, 64), (64, 0, 191)], 3)

    def test_a_shaded_face_hides_what_is_behind_it(self):
        face = "0\nSECTION\n2\nENTITIES\n0\n3DFACE\n62\n1\n11\n90\n12\n90\n22\n90\n23\n90\n10\n0\n13\n0\n"
        across = "0\nLINE\n62\n5\n20\n{0}\n30\n{1}\n11\n90\n21\n{0}\n31\n{1}\n"
        source = self.write("face.dxf", face + across.format(20, -9) + across.format(70, 9) + "0\nENDSEC\n0\nEOF\n")
        for path in source, self.convert(source, "face.xml"):
            column = self.render(path, "--surfaces", "shaded", "--view", "top", "--line-width", "2mm")[60:-60, 150]
            is_blue = column[:, 2] > column[:, 0]
            self.assertTrue(is_blue[: len(column) // 2].any())
            self.assertFalse(is_blue[len(column) // 2 :].any())
            self.assertEqual(column[:, 3].min(), 255)


if __name__ == "__main__":
    main()
