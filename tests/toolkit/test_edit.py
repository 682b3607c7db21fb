"""`batten edit`, with scipy to evaluate what goes in and what comes out."""

import numpy as np
from scipy.interpolate import BSpline, insert

from harness import main, sample, spline, svg
from splines import (
    CIRCLE,
    SplineCase,
    bezier,
    distances,
    domain,
    polyline,
    random_curve,
    space,
    trace,
)

CURVES = [
    random_curve(seed, degree, degree + 6, rational)
    for seed, (degree, rational) in enumerate((d, r) for d in [1, 2, 3, 5, 9] for r in [0, 1])
]
PLAIN = [curve for curve in CURVES if "weights" not in curve]
PIECES = [
    bezier((0, 0), (1, 2), (3, 3), (4, 2)),
    bezier((4, 2), (6, 2), (7, -1), (9, 0)),
    bezier((9, 0), (10, 2), (12, 4), (15, 1)),
]


class Exact(SplineCase):
    def keeps_shape(self, *steps, curves=CURVES):
        results = self.edit(curves, *steps)
        self.assertEqual(len(results), len(curves))
        for before, after in zip(curves, results):
            self.assert_close(sample(after), sample(before))
        return zip(curves, results)

    def test_insertion(self):
        for before, after in self.keeps_shape("--insert-knot", "0.7,1/3"):
            self.assertEqual(after["knots"], sorted(before["knots"] + [0.7, 1 / 3]))
        cubic = PLAIN[2]
        expected = insert(0.4, (cubic["knots"], np.r_[np.array(cubic["points"])[:, 0], [0] * 4], 3))
        (after,) = self.edit(cubic, "--insert-knot", 0.4)
        self.assert_close(np.array(after["points"])[:, 0], expected[1][:10])

    def test_removal_undoes_insertion(self):
        for step in [["--remove-knot", "0.7,0.3"], ["--remove-knots", "--tolerance", "1e-9"]]:
            for before, after in self.keeps_shape("--insert-knot", "0.3,0.7", *step):
                self.assertEqual(after["knots"], before["knots"])

    def test_refinement_brings_the_polygon_to_the_curve(self):
        curve, gaps = PLAIN[2], []
        for times in [4, 5, 6, 7]:
            ((_, after),) = self.keeps_shape("--refine", times, curves=[curve])
            greville = np.convolve(after["knots"][1:-1], np.ones(3) / 3, "valid")
            gaps.append(np.abs(spline(curve)(greville) - after["points"]).max())
        self.assert_close(np.divide(gaps[:-1], gaps[1:]), 4, 0.5)

    def test_elevation_repeats_each_knot(self):
        for by in [1, 4, 20]:
            for before, after in self.keeps_shape("--elevate", by):
                self.assertEqual(after["degree"], before["degree"] + by)
                added = list(set(before["knots"])) * by
                self.assertEqual(after["knots"], sorted(before["knots"] + added))

    def test_reduction_undoes_elevation(self):
        for before, after in self.keeps_shape("--elevate", 2, "--reduce", 2, curves=PLAIN):
            self.assertEqual(after["degree"], before["degree"])
            self.assert_close(after["knots"], before["knots"])

    def test_a_circle_keeps_its_radius(self):
        steps = ["--insert-knot", 0.3, "--elevate", 3, "--refine", 2, "--reverse", "--bezier"]
        self.assert_close(np.linalg.norm(trace(self.edit(CIRCLE, *steps)), axis=1), 10, 1e-12)

    def test_split_trim_and_bezier_pieces_keep_the_parameter(self):
        curve = CURVES[5]
        for steps, count in [(["--split", "0.2,50%"], 3), (["--trim", "0.1,0.8"], 1), (["--bezier"], 5)]:
            parts = self.edit(curve, *steps)
            self.assertEqual(len(parts), count)
            for part in parts:
                self.assert_close(sample(part), spline(curve)(np.linspace(*domain(part), 101)))
        self.assertEqual({len(part["points"]) for part in parts}, {4})

    def test_reverse_and_reparametrize(self):
        for before, after in zip(CURVES, self.edit(CURVES, "--reverse", "--reparametrize", "-2,5")):
            self.assertEqual(domain(after), (-2, 5))
            self.assert_close(sample(after), sample(before)[::-1])

    def test_extension_carries_the_polynomial_on(self):
        curve = PLAIN[2]
        (longer,) = self.edit(curve, "--extend", "10,20")
        self.assert_close(sample(longer), spline(curve)(np.linspace(*domain(longer), 101)))
        self.assertEqual(len(longer["points"]), len(curve["points"]))
        s = self.evaluate(longer, "--at", "0,1,100%")["s"]
        self.assert_close([s[0], s[2] - s[1]], [10, 20])

    def test_extension_of_an_arc(self):
        (arc,) = self.edit(CIRCLE, "--trim", "0,1", "--extend", 5)
        self.assert_close(np.linalg.norm(sample(arc), axis=1), 10)
        self.assert_close(sample(arc)[0], [10 * np.cos(0.5), -10 * np.sin(0.5), 0])
        (straight,) = self.edit(CIRCLE, "--trim", "0,1", "--extend", 5, "--straight")
        self.assert_close(sample(straight, 2), [(10, -5, 0), (-5, 10, 0)])

    def test_repeated_points_do_not_stop_an_edit(self):
        curves = [polyline([(0, 0), (3, 4), (3, 4)]), polyline([(1, 1), (1, 1)])]
        line, dot = self.edit(curves, "--extend", 5, "--reparametrize", "length", "--simplify")
        self.assert_close(line["points"], space([(-3, -4), (6, 8)]))
        self.assertEqual(dot["points"], curves[1]["points"])

    def test_only_the_chosen_curves_change(self):
        results = self.edit(PIECES, "--curve", 1, "--elevate", 1)
        self.assertEqual([curve["degree"] for curve in results], [3, 4, 3])

    def test_transforms_and_styles_are_kept(self):
        body = '<path transform="scale(2)" fill="red" d="M5 5C40 5 45 5 45 45H5Z"/>'
        self.batten("edit", self.document(svg(body)), "--refine", 1, "--split", "30%", "-o", "a.xml")
        self.assert_close(self.render(self.folder / "a.xml")[85, 15], (255, 0, 0, 255))

    def test_refusals_say_why(self):
        for steps, status, reason in [
            (["--insert-knot", 2], 1, "2 is outside the domain, 0 to 1"),
            (["--remove-knot", 0.5], 1, "no such inner knot"),
            (["--remove-knot", PLAIN[2]["knots"][4]], 1, "more than the tolerance"),
            (["--elevate", 62], 1, "from 3 to 64"),
            (["--refine", 40], 1, "ten million"),
            (["--trim", "0.6,0.2"], 1, "end after it starts"),
            (["--offset", 1], 1, "plane"),
            (["--curve", 3, "--reverse"], 1, "no curve 3"),
            (["--refine", "many"], 2, "takes a number"),
            (["--join", "C3"], 2, "G2 or C2"),
        ]:
            path = self.document(PLAIN[2])
            result = self.batten("edit", path, *steps, "-o", "no.json", status=status)
            self.assertIn(reason, result.stderr)


class WithinTolerance(SplineCase):
    def assert_within(self, before, after, tolerance):
        gaps = np.linalg.norm(sample(after, 5001) - sample(before, 5001), axis=1)
        self.assertLessEqual(gaps.max(), tolerance)

    def test_reduction(self):
        for degree, tolerance in [(1, 0.1), (2, 0.01), (3, 1e-5)]:
            results = self.edit(CURVES, "--degree", degree, "--tolerance", tolerance)
            for before, after in zip(CURVES, results):
                self.assertEqual(after["degree"], degree)
                self.assert_within(before, after, tolerance)

    def test_knot_removal(self):
        x = np.linspace(0, 10, 200)
        for weights in [{}, {"weights": (2 + np.cos(x)).tolist()}]:
            knots = np.r_[[0] * 3, np.linspace(0, 1, 198), [1] * 3].tolist()
            dense = {"degree": 3, "knots": knots, "points": space(np.c_[x, np.sin(x)]).tolist()}
            (thin,) = self.edit(dense | weights, "--remove-knots", "--tolerance", 0.01)
            self.assert_within(dense | weights, thin, 0.01)
            self.assertLess(len(thin["points"]), 50)

    def test_parameter_of_length(self):
        (curve,) = self.edit(CIRCLE, "--reparametrize", "length", "--tolerance", 1e-6)
        s = np.linspace(0, 20 * np.pi, 500)
        self.assert_close(domain(curve), s[[0, -1]])
        self.assert_close(spline(curve)(s), space(10 * np.c_[np.cos(s / 10), np.sin(s / 10)]), 1e-6)

    def test_simplifying_follows_long_sides_and_keeps_corners(self):
        a = np.linspace(0, np.pi, 500)
        dense = polyline([(10, -100), *(10 * np.c_[np.cos(a), np.sin(a)]), (-60, 0), (-60, 30)])
        (simple,) = self.edit(dense, "--simplify", "--tolerance", 0.01)
        self.assertLess(len(simple["points"]), 40)
        ours, theirs = trace([simple], 500), trace([dense], 100)
        self.assertLessEqual(max(distances(ours, theirs).max(), distances(theirs, ours).max()), 0.01)
        joints = self.evaluate(simple, "--joints")
        self.assert_close(joints[""][joints["continuity"] == "C0"], space([(-10, 0), (-60, 0)]))

    def test_what_is_simple_stays(self):
        for curve in [CIRCLE, polyline([(0, 0), (5, 0), (5, 5)])]:
            self.assertEqual(self.edit(curve, "--simplify")[0]["points"], curve["points"])


class Joining(SplineCase):
    def test_c0_changes_no_shape(self):
        line = polyline([(10, 0), (20, 5)])
        arc = bezier((0, 10), (10, 10), (10, 0)) | {"weights": CIRCLE["weights"][:3]}
        (one,) = self.edit([arc, line], "--join", "C0")
        self.assert_close(np.linalg.norm(spline(one)(np.linspace(0, 1)), axis=1), 10)
        self.assert_close(spline(one)(np.linspace(1, 2, 101)), sample(line))

    def test_three_cubics_joined_c1_have_8_control_points(self):
        self.assertEqual(len(self.edit(PIECES, "--join", "C1")[0]["points"]), 8)

    def test_each_continuity_is_reached_and_the_joints_stay(self):
        for name, orders in [("G1", []), ("C1", [1]), ("C2", [1, 2])]:
            (one,) = self.edit(PIECES, "--join", name)
            function = BSpline(one["knots"], one["points"], 3)
            knots = np.unique(one["knots"])
            for order in orders:
                left = function(np.nextafter(knots[1:-1], 0), order)
                self.assert_close(left, function(knots[1:-1], order))
            self.assertNotIn("C0", self.joints(one))
            self.assert_close(distances(space([(0, 0), (4, 2), (9, 0), (15, 1)]), trace([one], 2001)), 0, 1e-6)

    def test_joining_undoes_cutting(self):
        knots = [0, 0, 0, 0, 0.2, 0.5, 0.6, 1, 1, 1, 1]
        curve = {"degree": 3, "knots": knots, "points": PLAIN[2]["points"][:7]}
        (one,) = self.edit(curve, "--bezier", "--join", "C2")
        self.assert_close(one["points"], curve["points"])

    def test_a_closed_contour_is_smooth_at_its_seam(self):
        sides = [bezier(a, b) for a, b in [((0, 0), (9, 0)), ((4, 7), (9, 0)), ((4, 7), (0, 0))]]
        (one,) = self.edit(sides, "--join", "C2")
        ends = self.evaluate(one, "--samples", 2)
        for name in ["", "d", "dd"]:
            self.assert_close(ends[name][0], ends[name][1])

    def test_rational_pieces(self):
        pieces = [piece | {"weights": [1, 2, 0.5, 1.5]} for piece in PIECES]
        self.assertEqual(set(self.joints(self.edit(pieces, "--join", "C2"))), {"C2"})

    def test_gaps(self):
        apart = [bezier((0, 0), (1, 0)), bezier((1, 0.2), (2, 1))]
        self.assertEqual(len(self.edit(apart, "--join", "C0")), 2)
        (one,) = self.edit(apart, "--join", "C0", "--gap", 0.5)
        self.assert_close(one["points"], space([(0, 0), (1, 0.1), (2, 1)]))


if __name__ == "__main__":
    main()
