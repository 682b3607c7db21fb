"""Spline JSON, polyline CSV and `batten info`."""

import json

import numpy as np
from drawings import rectangle, splines, svg_in_mm
from harness import TESTDATA, Case, main, sample, svg


def random_curve(rng, clamped=True):
    degree = int(rng.integers(1, 9))
    count = degree + int(rng.integers(1, 7))
    knots = np.cumsum(rng.uniform(0.1, 2, count + degree + 1))
    if clamped:
        knots = knots.clip(knots[degree], knots[count])
    points = rng.normal(size=(count, 3)) * 10.0 ** rng.integers(-9, 9)
    curve = {"degree": degree, "knots": knots.tolist(), "points": points.tolist()}
    if rng.random() < 0.5:
        curve["weights"] = rng.uniform(0.2, 5, count).tolist()
    return curve | {"layer": 'a "layer" <&> \\ é', "role": str(rng.choice(["curve", "edge"]))}


class SplineJson(Case):
    def test_round_trips_are_exact(self):
        rng = np.random.default_rng(1)
        curves = [random_curve(rng) for _ in range(100)]
        self.assertEqual(self.curves(splines(*curves)), curves)
        self.assertEqual(self.curves(self.convert(splines(*curves), "trip.xml")), curves)

    def test_knots_come_out_clamped(self):
        rng = np.random.default_rng(2)
        curves = [random_curve(rng, clamped=False) for _ in range(50)]
        for before, after in zip(curves, self.curves(splines(*curves))):
            self.assertEqual(after["knots"][0], after["knots"][after["degree"]])
            self.assert_close(sample(after), sample(before), 1e-12 * np.abs(before["points"]).max())

    def test_surfaces_survive_and_gain_their_edges_once(self):
        source = json.loads((TESTDATA / "json/saddle.json").read_text())
        once = self.convert(TESTDATA / "json/saddle.json", "once.json")
        (surface,) = json.loads(once.read_text())["surfaces"]
        for key in ("degree", "knots", "points", "layer"):
            self.assertEqual(surface[key], source["surfaces"][0][key])
        self.assertEqual(len(surface["trim"]), 2)
        self.assertEqual(self.convert(once, "twice.json").read_text(), once.read_text())

    def test_units(self):
        self.assertEqual(self.curves(splines([[0, 0], [2, 0]], unit="in"))[0]["points"][1], [50.8, 0, 0])
        page = self.convert(svg('<path transform="scale(2)" d="M1 2L3 4"/>'), "out.json")
        self.assertEqual(json.loads(page.read_text())["unit"], "px")
        self.assertEqual(self.curves(page)[0]["points"], [[2, 4, 0], [6, 8, 0]])

    def test_bad_files_are_refused_with_place_and_cause(self):
        line = {"degree": 1, "points": [[0, 0], [1, 1]]}
        cases = {
            '{"format": "batten-splines",\n"version": 1,\n"curves": [': "input:3: ",
            '{"type": "FeatureCollection"}': 'is not "batten-splines"',
            '{"format": "batten-splines", "version": 2}': '"version" 1 only',
            splines(line, line | {"knots": [0, 1]}): 'curve 1: "knots" needs 4 numbers, not 2',
            splines(line | {"weights": [1, -1]}): "curve 0: weight 2 is not positive",
            splines(line | {"degree": 2}): "at least 3 control points",
            splines(line | {"points": [[0, 0], [1, "x"]]}): "not a number",
            splines(line | {"role": "hero"}): '"role" must be',
        }
        for source, cause in cases.items():
            self.assertIn(cause, self.refused(source))

    def test_an_unknown_key_is_named_once(self):
        self.curves(splines(*[{"degree": 1, "points": [[0, 0], [1, 1]], "wieghts": [1, 2]}] * 3))
        self.assertIn('unknown key "wieghts" (3 times)', self.warnings)

    def test_csv_holds_the_same_curves_within_the_tolerance(self):
        output = self.convert(svg('<path d="M0 0H9"/><circle r="40"/>'), "out.csv", "--tolerance", "0.1")
        self.assertEqual(output.read_text().splitlines()[:3], ["curve,x,y,z", "0,0,0,0", "0,9,0,0"])
        rows = np.loadtxt(output, delimiter=",", skiprows=3)[:, 1:]
        self.assert_close(np.linalg.norm(rows, axis=1), 40, 1e-9)
        sag = 40 - np.linalg.norm(rows[1:] + rows[:-1], axis=1) / 2
        self.assertTrue(0.07 < sag.max() <= 0.1)


class Info(Case):
    def test_json(self):
        self.write("a.svg", svg_in_mm(85, 55, '<circle cx="20" cy="30" r="10"/><blink/><blink/>'))
        facts = json.loads(self.batten("info", "a.svg", "--json").stdout)
        self.assertEqual((facts["format"], facts["curves"], facts["closed_contours"]), ("svg", 1, 1))
        self.assert_close([facts["pages"][0]["width_mm"], facts["pages"][0]["height_mm"]], [85, 55])
        self.assert_close([facts["bounds"]["min"], facts["size"]], [[10, 20, 0], [20, 20, 0]])
        self.assert_close(facts["length"], 20 * np.pi)
        self.assertEqual(facts["continuity"]["C0"], 0)
        self.assertEqual([entry["count"] for entry in facts["skipped"]], [2])

    def test_text_keeps_control_characters_from_the_terminal(self):
        self.write("a.json", splines({"degree": 1, "points": rectangle(3, 4), "layer": "\x1b[2Jcut"}))
        text = self.batten("info", "a.json").stdout.decode()
        self.assertRegex(text, r"size +3 x 4 mm(.|\n)*continuity +4 C0\nlayers +\?\[2Jcut")


if __name__ == "__main__":
    main()
