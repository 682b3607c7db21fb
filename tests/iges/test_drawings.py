"""Notes, leaders, hatching and sheets."""

import subprocess
from xml.etree import ElementTree

import harness
import numpy as np
from harness import sample
from igs import File


class Case(harness.Case):
    def setUp(self):
        super().setUp()
        self.file = File()

    def annotation(self):
        curves = self.curves(self.file.bytes())
        self.assertEqual({curve["role"] for curve in curves}, {"annotation"})
        return curves

    def sheet(self, views=(), entities=(), size=(100, 80), form=0, properties=()):
        properties = [self.file.add(406, 2, *size, form=16), *properties]
        placed = [value for view in views for value in view]
        listed = len(entities), *entities, 0, len(properties), *properties
        return self.file.add(404, len(views), *placed, *listed, form=form)

    def ink(self, height=80):
        """Left, bottom, right and top of what is drawn on the sheet, in mm."""
        pixels = self.render(self.file.bytes(), "--height", 5 * height, "--line-width", "1px")
        y, x = np.nonzero(pixels[..., :3].min(axis=2) < 200)
        return np.array([x.min(), len(pixels) - 1 - y.max(), x.max() + 1, len(pixels) - y.min()]) / 5


class Notes(Case):
    def text(self, content=None):
        root = ElementTree.parse(self.convert(content or self.file.bytes(), "out.svg")).getroot()
        return "".join("".join(t.itertext()) for t in root.iterfind(".//{*}text"))

    def test_text_stays_text(self):
        self.file.note("a<b, c; 3Hd & é", (0, 0), 5)
        self.assertEqual(self.text(), "a<b, c; 3Hd & é")

    def test_a_new_general_note(self):
        head = 30, 9, 0, 0, 0, 0, 0, 0, 0, 0, 5, 2
        strings = [
            (0, 3, 4, 0, 0, 1, 0, None, 3, 9, 4, 1, None, 0, 0, 0, 0, y, 0, text)
            for y, text in ((5, "ONE"), (0, "TWO"))
        ]
        self.file.add(213, *head, *strings[0], *strings[1])
        self.assertEqual(self.text(), "ONETWO")

    def test_a_legacy_code_page(self):
        self.file.note("90?", (0, 0), 5)
        self.assertEqual(self.text(self.file.bytes().replace(b"?", b"\xb0")), "90°")

    def test_symbol_fonts(self):
        for text, font in ("n8", 1001), ("#1$", 1002), ("`~", 1003), (".i a", 3001):
            self.file.note(text, (0, 0), 5, font=font)
        self.assertEqual(self.text(), "⌀8±1°±°éa")

    def test_a_note_fills_its_box(self):
        self.sheet(entities=[self.file.note("HHHHHHHHHH", (20, 30), 8, width=50)])
        self.assert_close(self.ink(), (20, 30, 70, 38), 0.8)

    def test_a_turned_note(self):
        self.sheet(entities=[self.file.note("HHHHHHHHHH", (20, 10), 8, width=50, angle=np.pi / 2)])
        self.assert_close(self.ink(), (12, 10, 20, 60), 0.8)

    def test_a_vertical_note_runs_down(self):
        for angle in 0, 1.5 * np.pi:
            self.file = File()
            self.sheet(entities=[self.file.note("HHHH", (20, 70), 6, 40, angle=angle, vertical=1)])
            self.assert_close(self.ink(), (20, 30, 26, 66), 1.2)


class Dimensions(Case):
    def test_a_leader_and_its_arrowhead(self):
        self.file.leader([(0, 0), (0, 10), (5, 10)], size=(3, 2))
        line, head = self.annotation()
        self.assertEqual(line["points"], [[0, 0, 0], [0, 10, 0], [5, 10, 0]])
        self.assertEqual({tuple(p) for p in np.round(head["points"], 9)}, {(0, 0, 0), (1, 3, 0), (-1, 3, 0)})

    def test_a_witness_line_leaves_out_its_first_segment(self):
        witness = self.file.polyline([(0, 0), (0, 1), (0, 9)], form=40)
        self.file.add(216, self.file.note("9", (0, 0), 2), 0, 0, witness, 0)
        self.assertEqual([c["points"] for c in self.annotation()], [[[0, 1, 0], [0, 9, 0]]])

    def test_the_leaders_of_an_angle_are_arcs(self):
        file = self.file
        first, second = file.leader([(6, 1), (5, 4)], form=4), file.leader([(1, 6), (4, 5)], form=4)
        file.add(202, file.note("90", (4, 4), 1), 0, 0, 1, 1, 5, first, second)
        for curve, low in zip(self.annotation(), (0, np.arctan2(4, 3)), strict=True):
            x, y, _ = (sample(curve) - 1).T
            self.assert_close(np.hypot(x, y), 5)
            self.assert_close(np.sort(np.arctan2(y, x))[[0, -1]], (low, low + np.arctan2(3, 4)))

    def test_a_curve_dimension_draws_its_curves_and_no_shafts(self):
        file = self.file
        first, second = file.leader([(5, 0), (5, 3)], form=4), file.leader([(-5, 0), (-5, 3)], form=4)
        file.add(204, file.note("16", (0, 6), 1), file.add(100, 0, 0, 0, 5, 0, -5, 0), 0, first, second, 0, 0)
        (curve,) = self.annotation()
        self.assert_close(np.hypot(*sample(curve).T[:2]), 5)

    def test_hatching_stops_at_an_island(self):
        file = self.file
        outer = file.polyline([(0, 0), (10, 0), (10, 10), (0, 10)], form=63, status="01010000")
        island = file.polyline([(4, 4), (6, 4), (6, 6), (4, 6)], form=63, status="01010000")
        file.add(230, outer, 1, 0, 1, 0, 2, 0.0, 1, island)
        found = sorted(np.sort(np.array(c["points"]), axis=0).ravel().round(9).tolist() for c in self.annotation())
        spans = [(0, 10, y) for y in (1, 3, 7, 9)] + [(0, 4, 5), (6, 10, 5)]
        self.assertEqual(found, sorted([a, y, 0, b, y, 0] for a, b, y in spans))


class Sheets(Case):
    def test_a_view_is_turned_scaled_and_placed(self):
        file = self.file
        file.line((0, 0, 0), (10, 99, 20))
        front = file.add(410, 1, 2, matrix=file.matrix(((1, 0, 0), (0, 0, 1), (0, -1, 0))))
        self.sheet([(front, 30, 10)])
        self.assert_close(self.ink(), (30, 10, 50, 50), 0.3)
        self.assertEqual(self.curves(file.bytes())[0]["points"], [[0, 0, 0], [10, 99, 20]])

    def test_a_view_is_clipped_before_it_is_turned_on_the_sheet(self):
        file = self.file
        file.line((-25, -25), (25, 25))
        left, top = file.add(108, 1, 0, 0, -5, 0), file.add(108, 0, -2, 0, -40, 0)
        self.sheet([(file.add(410, 1, 1, left, top), 50, 40, np.pi / 2)], form=1)
        self.assert_close(self.ink(), (30, 35, 55, 60), 0.3)

    def test_an_entity_shows_only_in_its_views(self):
        file = self.file
        shown, other = file.add(410, 1, 1), file.add(410, 2, 1)
        file.line((10, 10), (20, 20), view=shown)
        file.line((20, 20), (30, 40), view=file.add(402, 2, 0, other, shown, form=3))
        file.line((0, 0), (90, 70), view=other)
        self.sheet([(shown, 0, 0)])
        self.assert_close(self.ink(), (10, 10, 30, 40), 0.3)

    def test_a_sheet_has_its_own_unit(self):
        inches = self.file.add(406, 2, 1, "IN", form=17)
        self.sheet(entities=[self.file.line((1, 1), (2, 2))], size=(4, 3), properties=[inches])
        root = ElementTree.parse(self.convert(self.file.bytes(), "out.svg")).getroot()
        self.assertEqual((root.get("width"), root.get("height")), ("101.6mm", "76.2mm"))

    def test_each_drawing_is_a_page_unless_a_view_is_asked_for(self):
        self.file.line((1, 1), (20, 20))
        for _ in range(3):
            self.sheet([(self.file.add(410, 1, 1), 0, 0)])
        for options, count in ([], 3), (["--view", "top"], 1):
            pdf = self.convert(self.file.bytes(), "out.pdf", *options)
            self.assertEqual(int(subprocess.check_output(["qpdf", "--show-npages", pdf])), count)


if __name__ == "__main__":
    harness.main()
