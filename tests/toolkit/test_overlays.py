"""`--show`: the marks stand where the mathematics puts them, and are drawn at a size to be seen."""

import numpy as np
from scipy.spatial import ConvexHull

from harness import TESTDATA, main, svg
from splines import CIRCLE, SplineCase, bezier, random_curve, space

ARCH = bezier((0, 0), (0, 80), (80, 80), (80, 0))


def distinct(points):
    return np.unique(np.round(points, 9), axis=0)


class Overlays(SplineCase):
    def marks(self, source, show):
        """The dots, and the control points of each other mark."""
        curves = self.curves(self.document(source), "--show", show)
        marks = [np.array(c["points"]) for c in curves if c.get("role") == "annotation"]
        dots = [mark[0] for mark in marks if not np.ptp(mark, axis=0).any()]
        return np.array(dots), [mark for mark in marks if np.ptp(mark, axis=0).any()]

    def test_control_polygon(self):
        curve = random_curve(1)
        dots, (polygon,) = self.marks(curve, "control")
        self.assert_close(polygon, curve["points"])
        self.assert_close(distinct(dots), distinct(curve["points"]))

    def test_knots(self):
        dots, _ = self.marks(CIRCLE, "knots")
        self.assert_close(distinct(dots), distinct(CIRCLE["points"][::2]))

    def test_de_casteljau(self):
        dots, _ = self.marks(ARCH, "casteljau=0.5")
        levels = space([(0, 40), (40, 80), (80, 40), (20, 60), (60, 60), (40, 60)])
        self.assert_close(distinct(dots), distinct([*ARCH["points"], *levels]))

    def test_de_boor_ends_on_a_rational_curve(self):
        dots, _ = self.marks(CIRCLE, "casteljau=1.5")
        self.assert_close(dots[-1], [-(50**0.5), 50**0.5, 0])

    def test_hull_in_space(self):
        for seed in range(5):
            curve = random_curve(seed, count=30)
            _, faces = self.marks(curve, "hull")
            points = np.array(curve["points"])
            expected = [distinct(points[face]).tolist() for face in ConvexHull(points).simplices]
            self.assertCountEqual([distinct(face).tolist() for face in faces], expected)

    def test_coplanar_points_make_one_face(self):
        cube = [(x, y, z) for x in (0, 1, 2) for y in (0, 2) for z in (0, 2)]
        _, faces = self.marks(bezier(*cube), "hull")
        self.assertEqual([len(face) for face in faces], [5] * 6)
        _, faces = self.marks(bezier(*[(x, 0, z) for x, _, z in cube]), "hull")
        self.assertEqual([len(face) for face in faces], [5])

    def test_teeth_are_in_proportion_to_curvature(self):
        """On y = x², the curvature is 2 / (1 + 4 x²)^1.5."""
        _, marks = self.marks(bezier((-1, 1), (0, -1), (1, 1)), "comb")
        feet, tips = np.array([mark for mark in marks if len(mark) == 2]).transpose(1, 0, 2)
        x = feet[:, 0]
        expected = space(np.c_[2 * x, -(x**0)]) / ((1 + 4 * x * x) ** 2)[:, None]
        self.assertGreater(len(x), 50)
        self.assert_close((tips - feet) / (feet - tips)[:, 1].max(), expected / -expected[:, 1].min())

    def test_frames_of_a_circle(self):
        _, marks = self.marks(CIRCLE, "frames")
        feet, necks = np.array([mark for mark in marks if len(mark) == 2]).transpose(1, 0, 2)
        directions = (necks - feet) / np.linalg.norm(necks - feet, axis=1)[:, None]
        half = len(feet) // 2
        self.assert_close(directions[:half], -feet[:half] / 10)
        self.assert_close(directions[half:], np.cross([0, 0, 1], feet[half:]) / 10)

    def test_control_net(self):
        dots, lines = self.marks((TESTDATA / "splines/patch.xml").read_text(), "control")
        self.assertEqual((len(distinct(dots)), len(lines)), (16, 8))
        self.assertEqual(dots[:, 2].max(), 46)

    def test_marks_follow_transforms_and_keep_their_size(self):
        body = '<path transform="scale(10)" fill="none" stroke="black" stroke-width=".1" d="M1 9Q5 1 9 9"/>'
        pixels = self.render(svg('<rect width="100" height="100" fill="yellow"/>' + body), "--show", "control")
        self.assert_pixel(pixels, 50, 10, (0xF3, 0xF5, 0xF8))
        self.assert_pixel(pixels, 10, 90, (0x46, 0x50, 0x5C))
        self.assert_pixel(pixels, 50, 4, (255, 255, 0))
        self.assert_pixel(pixels, 0, 0, (255, 255, 0))


if __name__ == "__main__":
    main()
