"""A round trip adds nothing, and OpenCASCADE loads what is written."""

import json
import math
import re
import subprocess

from harness import TESTDATA, Case, main
from igs import File

KNOB = TESTDATA / "iges/knob.igs"
PART = {"status": "00010000"}
UPRIGHT = ((1, 0, 0), (0, 0, -1), (0, 1, 0))


def torus():
    file = File()
    around = file.circle((0, 0, 0), 25, **PART)
    across = file.add(100, 0, 20, 0, 25, 0, 25, 0, matrix=file.matrix(UPRIGHT, **PART), **PART)
    file.solid([around, across], [(file.analytic(198, (0, 0, 0), (0, 0, 1), 20, 5), True, [[1, 2, -1, -2]])])
    return file.bytes()


def can():
    """A cylinder between two circles, with no edge along its seam."""
    file = File()
    circles = [file.circle((0, 0, z), 7.3, **PART) for z in (0, 20)]
    planes = [file.analytic(190, (0, 0, z), (0, 0, 1)) for z in (0, 20)]
    side = file.analytic(192, (0, 0, 0), (0, 0, 1), 7.3)
    file.solid(circles, [(side, False, [[1], [-2]]), (planes[0], True, [[1]]), (planes[1], True, [[2]])])
    return file.bytes()


class RoundTrip(Case):
    def info(self, path):
        found = json.loads(self.batten("info", "--json", path).stdout)
        return found["roles"], found["surfaces"], round(found["length"], 2)

    def area_in_open_cascade(self, path):
        script = f"pload MODELING XSDRAW; igesread {path} s *; puts [tpstat c][checkshape s][sprops s 1e-6]"
        command = ["occt-draw", "-b", "-f", self.write("read.tcl", script + "\n")]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        self.assertNotRegex(report, r"\bF:")
        self.assertIn("seems to be valid", report)
        return float(re.search(r"Mass :\s*(\S+)", report)[1])

    def test_open_cascade_finds_the_true_area(self):
        for source, area in (torus(), 4 * math.pi**2 * 20 * 5), (can(), 2 * math.pi * 7.3 * 27.3):
            self.assert_close(self.area_in_open_cascade(self.convert(source, "o.igs")), area, 1e-4 * area)
        self.assertGreater(self.area_in_open_cascade(self.convert(KNOB, "o.igs")), 0)

    def test_iges_gains_no_edges_and_little_size(self):
        for source in KNOB, self.write("torus", torus()), self.write("can", can()):
            first = self.convert(source, "1.igs")
            second = self.convert(first, "2.igs")
            self.assertEqual(self.info(first), self.info(source))
            self.assertEqual(self.info(second), self.info(source))
            self.assertLess(second.stat().st_size, 1.2 * first.stat().st_size)

    def test_faces_from_json_take_no_more_room_as_iges(self):
        listed = self.convert(KNOB, "knob.json")
        written = self.convert(listed, "knob.igs")
        self.assertLess(written.stat().st_size, 1.2 * self.convert(KNOB, "direct.igs").stat().st_size)
        self.assertEqual(self.info(written)[0]["edge"], self.info(KNOB)[0]["edge"])

    def test_isolines_are_listed_once(self):
        def isolines(source):
            return sum(curve.get("role") == "isoline" for curve in self.curves(source))

        count = isolines(KNOB)
        self.assertGreater(count, 0)
        for suffix in "json", "xml":
            first = self.convert(KNOB, "1." + suffix)
            self.assertEqual([isolines(first), isolines(self.convert(first, "2." + suffix))], [count] * 2)

    def test_a_second_drawing_is_named(self):
        for name in "iges/cam.igs", "dxf/bracket.dxf":
            self.convert((TESTDATA / name).read_bytes() * 2, "o.json")
            self.assertIn("a second drawing", self.warnings)


if __name__ == "__main__":
    main()
