"""Writing IGES. The output is taken apart here by the rules of the standard, and read back."""

import json
import re

import harness
import numpy as np
from harness import TESTDATA, sample, svg
from igs import File


def splines(*curves):
    return json.dumps({"format": "batten-splines", "version": 1, "unit": "mm", "curves": curves})


class Write(harness.Case):
    def entities(self, source, *options):
        """Checks the records, and returns (type, directory fields, parameters) by pointer."""
        lines = self.convert(source, "out.igs", *options).read_bytes().decode("latin-1").split("\n")[:-1]
        self.assertEqual({len(line) for line in lines}, {80})
        sections = {letter: [line for line in lines if line[72] == letter] for letter in "SGDPT"}
        self.assertEqual([line for section in sections.values() for line in section], lines)
        for section in sections.values():
            self.assertEqual([int(line[73:]) for line in section], list(range(1, len(section) + 1)))
        self.assertEqual(sections["T"][0][:32], "".join(f"{s}{len(sections[s]):7}" for s in "SGDP"))

        found = {}
        for at in range(0, len(sections["D"]), 2):
            both = sections["D"][at][:72] + sections["D"][at + 1][:72]
            label = 128
            fields = [int(both[i : i + 8].strip() or 0) if i != label else 0 for i in range(0, 144, 8)]
            records = sections["P"][fields[1] - 1 :][: fields[12]]
            self.assertEqual({int(record[64:72]) for record in records}, {at + 1})
            text = "".join(record[:64].rstrip() for record in records)
            self.assertRegex(text, f"^{fields[0]},.*;$")
            found[at + 1] = fields[0], fields, text[:-1].split(",")[1:]
        return found

    def test_lines_and_arcs_are_themselves_with_y_up(self):
        page = 'viewBox="0 0 40 30" width="40mm" height="30mm"'
        body = '<path d="M1 2L5 6" stroke="red"/><path d="M20 10A5 5 0 0 0 15 5" fill="none" stroke="blue"/>'
        line, arc = self.entities(f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{body}</svg>').values()
        self.assertEqual((line[0], line[1][11], arc[0], arc[1][11]), (110, 2, 100, 4))
        self.assert_close(np.array(line[2], float), (1, 28, 0, 5, 24, 0))
        self.assert_close(np.array(arc[2], float), (0, 15, 20, 20, 20, 15, 25))

    def test_an_outline_is_one_composite(self):
        found = self.entities(svg('<rect width="10" height="20"/>'))
        self.assertEqual([kind for kind, _, _ in found.values()], [110] * 4 + [102])
        self.assertEqual(found[9][2], ["4", "1", "3", "5", "7"])

    def test_a_spline_comes_back_to_the_bit(self):
        curve = {"degree": 2, "knots": [0, 0, 0, 1 / 3, 1, 1, 1], "weights": [1, 0.1, 7, 1]}
        curve["points"] = [[0, 1e-9, 0], [1e22, 2, 3], [4, 5, -6], [np.pi, 8, 9]]
        ((kind, _, values),) = self.entities(splines(curve)).values()
        self.assertEqual(kind, 126)
        self.assertTrue(all(re.fullmatch(r"-?\d*\.\d*(E[-+]?\d+)?", value) for value in values[6:]))
        (back,) = self.curves(self.folder / "out.igs")
        self.assertEqual({key: back[key] for key in curve}, curve)

    def test_a_tilted_arc_gets_a_matrix(self):
        arc = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "weights": [1, 0.5**0.5, 1]}
        arc["points"] = [[6, 2, 3], [6, 5, 7], [1, 5, 7]]
        found = self.entities(splines(arc))
        self.assertEqual([kind for kind, _, _ in found.values()], [124, 100])
        self.assert_close(sample(self.curves(self.folder / "out.igs")[0]), sample(arc))

    def test_layers_survive(self):
        names = ["Cut, deep; 5Hä", "7", "007", "x" * 100]
        line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [[0, 0, 0], [1, 1, 0]]}
        self.entities(splines(*({**line, "layer": name} for name in names)))
        self.assertEqual([c["layer"] for c in self.curves(self.folder / "out.igs")], names)

    def test_pens_survive(self):
        file = File()
        font, color = file.add(304, 2, 4, 2, "2", form=2), file.add(314, 20, 40, 60)
        file.line((0, 0), (50, 20), font=-font, color=-color, weight=70)
        before = self.render(file.bytes(), "--width", 300)
        self.assert_close(self.render(self.convert(file.bytes(), "out.igs"), "--width", 300), before)

    def test_the_samples_look_the_same_afterwards(self):
        for name, options in ("cam.igs", []), ("knob.igs", ["--surfaces", "shaded"]):
            with self.subTest(name):
                source = TESTDATA / "iges" / name
                self.entities(source)
                before, after = (
                    self.render(path, "--width", 300, *options) for path in (source, self.folder / "out.igs")
                )
                self.assertLess((abs(before - after).max(axis=2) > 60).mean(), 0.005)

    def test_surfaces_or_only_their_edges(self):
        source = TESTDATA / "iges" / "knob.igs"
        self.assertLessEqual({128, 142, 144}, {kind for kind, _, _ in self.entities(source).values()})
        kinds = {kind for kind, _, _ in self.entities(source, "--surfaces", "edges").values()}
        self.assertFalse(kinds & {128, 142, 144})

    def test_text_is_a_note(self):
        found = self.entities(svg('<text x="10" y="50" font-family="DejaVu Sans">Bore 12</text>'))
        self.assertEqual([(kind, values[-1]) for kind, _, values in found.values()], [(212, "7HBore 12")])


if __name__ == "__main__":
    harness.main()
