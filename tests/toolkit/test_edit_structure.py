"""An edit keeps layers, pages and drawing sheets apart and whole."""

import json

import numpy as np
from harness import TESTDATA, Case, main, svg

INKSCAPE = 'xmlns:i="http://www.inkscape.org/namespaces/inkscape" fill="none" stroke="black"'
LAYER = '<g i:groupmode="layer" i:label="%s"><path d="%s"/></g>'
PAGE = '<page width="100mm" height="100mm" viewBox="0 0 100 100"><path d="%s" stroke="red"/></page>'
FLANGE = TESTDATA / "iges/flange.igs"


class Structure(Case):
    def info(self, path):
        return json.loads(self.batten("info", "--json", path).stdout)

    def test_layers_are_joined_each_by_itself(self):
        layers = [("CUT", "M0 9V0M0 0H10"), ("ENGRAVE", "M10 0L20 10")]
        self.write("in.svg", svg("".join(LAYER % layer for layer in layers), 100, INKSCAPE))
        self.batten("edit", "in.svg", "--join", "C0", "-o", "o.xml")
        found = self.info("o.xml")
        self.assertEqual({layer["name"] for layer in found["layers"] if layer["curves"]}, {"CUT", "ENGRAVE"})
        self.assertEqual(found["contours"], 2)

    def test_each_page_keeps_its_curve(self):
        self.write("in.xml", f'<batten version="1">{PAGE % "M0 0H10"}{PAGE % "M10 0L20 10"}</batten>')
        self.batten("edit", "in.xml", "--join", "C0", "-o", "o.xml")
        pages = (self.folder / "o.xml").read_text().split("<page")[1:]
        self.assertEqual([page.count("stroke=") for page in pages], [1, 1])

    def test_a_sheet_outlives_an_edit(self):
        self.batten("edit", FLANGE, "--reverse", "--strict", "-o", "o.xml")
        self.assertEqual(self.info("o.xml")["pages"], self.info(FLANGE)["pages"])
        before, after = self.render(FLANGE), self.render(self.folder / "o.xml")
        self.assertLess(np.mean(abs(before - after).max(axis=2) > 64), 0.004)  # dashes turn round

    def test_a_sheet_shows_the_edited_model(self):
        self.batten("edit", FLANGE, "--trim", "0%,50%", "-o", "o.xml")
        before, after = self.render(FLANGE), self.render(self.folder / "o.xml")
        self.assertEqual(before.shape, after.shape)
        self.assertGreater(np.sum(abs(before - after).max(axis=2) > 64), 500)


if __name__ == "__main__":
    main()
