"""`batten fit`, against scipy and closed forms."""

import numpy as np
from scipy.interpolate import BarycentricInterpolator, BSpline, CubicHermiteSpline, CubicSpline

from harness import TESTDATA, main, sample, spline
from splines import SplineCase, distances, domain, space, trace

POINTS = np.array([[0, 0, 1], [1, 3, 0], [4, 4, 2], [5, 1, 2], [9, 0, -1], [9.5, 2, 0], [7, 8, 3]])
LOOP = np.vstack([POINTS, POINTS[:1]])
POWERS = {"uniform": 0, "centripetal": 0.5, "chord": 1}


def parameters(points, kind="chord"):
    return np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1) ** POWERS[kind])]


class Through(SplineCase):
    def assert_follows(self, curve, function, start, end):
        t = np.linspace(start, end, 200)
        self.assert_close(spline(curve)(t), function(t))

    def test_natural_cubic_on_each_kind_of_parameter(self):
        for kind in POWERS:
            t = parameters(POINTS, kind)
            curve = self.fit(POINTS, "--parameters", kind)
            self.assert_follows(curve, CubicSpline(t, POINTS, bc_type="natural"), 0, t[-1])
            self.assertEqual(len(curve["points"]), len(POINTS) + 2)

    def test_clamped_cubic(self):
        t = parameters(POINTS)
        curve = self.fit(
            POINTS, "--method", "clamped", "--start-tangent", "1,0", "--end-tangent", "0,-1,2"
        )
        ends = ((1, [1, 0, 0]), (1, [0, -1, 2]))
        self.assert_follows(curve, CubicSpline(t, POINTS, bc_type=ends), 0, t[-1])

    def test_one_end_may_stay_natural(self):
        t = parameters(POINTS)
        expected = CubicSpline(t, POINTS, bc_type=("natural", (1, [0, 1, 0])))
        self.assert_follows(self.fit(POINTS, "--end-tangent", "0,1"), expected, 0, t[-1])

    def test_clamped_cubic_without_tangents_keeps_a_parabola(self):
        rows = [(t, t, t * t) for t in [0, 1, 1.5, 4, 5]]
        curve = self.fit(rows, "--method", "clamped", header="t,x,y")
        self.assert_follows(curve, lambda t: space(np.c_[t, t * t]), 0, 5)

    def test_periodic_cubic_with_or_without_the_first_point_again(self):
        for count in [2, 3, 7]:
            loop = np.vstack([POINTS[:count], POINTS[:1]])
            t = parameters(loop)
            expected = CubicSpline(t, loop, bc_type="periodic")
            self.assert_follows(self.fit(loop, "--method", "periodic"), expected, 0, t[-1])
            self.assert_follows(self.fit(loop[:-1], "--closed"), expected, 0, t[-1])

    def test_catmull_rom_is_the_pyramid_of_barry_and_goldman(self):
        for kind in POWERS:
            knots = parameters(POINTS, kind)
            curve = self.fit(POINTS, "--method", "catmull-rom", "--parameters", kind)
            for i in range(len(POINTS) - 3):
                k, p = knots[i : i + 4], POINTS[i : i + 4]
                t = 0.3 * k[1] + 0.7 * k[2]
                for ends in [[(0, 1), (1, 2), (2, 3)], [(0, 2), (1, 3)], [(1, 2)]]:
                    shares = [(t - k[a]) / (k[b] - k[a]) for a, b in ends]
                    p = [(1 - s) * p[j] + s * p[j + 1] for j, s in enumerate(shares)]
                self.assert_close(spline(curve)(t), p[0])

    def test_closed_catmull_rom_is_smooth_at_its_seam(self):
        curve = self.fit(POINTS, "--method", "catmull-rom", "--closed", "--parameters", "uniform")
        tangents = (np.roll(POINTS, -1, 0) - np.roll(POINTS, 1, 0)) / 2
        expected = CubicHermiteSpline(range(8), LOOP, np.vstack([tangents, tangents[:1]]))
        self.assert_follows(curve, expected, 0, 7)

    def test_lagrange_polynomial(self):
        t = parameters(POINTS)
        curve = self.fit(POINTS, "--method", "lagrange")
        self.assertEqual(curve["degree"], 6)
        self.assert_follows(curve, BarycentricInterpolator(t, POINTS), 0, t[-1])

    def test_four_point_cubic(self):
        t = parameters(POINTS)
        curve = self.fit(POINTS, "--method", "four-point")
        for i in range(6):
            near = slice(np.clip(i - 1, 0, 3), np.clip(i - 1, 0, 3) + 4)
            expected = BarycentricInterpolator(t[near], POINTS[near])
            self.assert_follows(curve, expected, t[i], t[i + 1])

    def test_closed_four_point_cubic_has_the_classical_mask(self):
        curve = self.fit(POINTS, "--method", "four-point", "--closed", "--parameters", "uniform")
        middles = sum(w * np.roll(POINTS, 1 - i, 0) for i, w in enumerate([-1, 9, 9, -1])) / 16
        self.assert_close(spline(curve)(np.arange(7) + 0.5), middles)

    def test_motion_that_ends_at_rest(self):
        rows = [(0, 0, 0, 1, 0), (5, 3, 0, 0, 0)]
        curve = self.fit(rows, "--method", "hermite", header="t,x,y,dx,dy")
        self.assert_close(curve["points"], space([(0, 0), (5 / 3, 0), (3, 0), (3, 0)]))
        self.assertEqual(domain(curve), (0, 5))

    def test_hermite_chain(self):
        t, tangents = parameters(POINTS), POINTS[::-1]
        rows = np.c_[t, POINTS, tangents]
        curve = self.fit(rows, "--method", "hermite", "--columns", "t,x,y,z,dx,dy,dz")
        self.assert_follows(curve, CubicHermiteSpline(t, POINTS, tangents), 0, t[-1])

    def test_repeated_points_count_once(self):
        self.assertEqual(self.fit(np.repeat(POINTS, 2, axis=0)), self.fit(POINTS))

    def test_refusals_say_why(self):
        many = "".join(f"{i} {i * i % 7}\n" for i in range(70))
        for text, options, status, reason in [
            ("1 1\n1 1\n", [], 1, "2 different points"),
            (many, ["--method", "lagrange"], 1, "at most 65 points"),
            ("t,x,y\n0,0,0\n2,1,1\n1,2,0\n", [], 1, "parameter 3"),
            (many, ["--method", "hermite"], 1, "dx and dy"),
            (many, ["--method", "lagrange", "--bias", "2"], 2, "takes no --bias"),
            (many, ["--method", "cubic"], 2, "catmull-rom"),
            (many, ["--tolerance", "0"], 2, "more than 0"),
        ]:
            path = self.write("in.csv", text)
            result = self.batten("fit", path, "-o", "no.json", *options, status=status)
            self.assertIn(reason, result.stderr)
            self.assertFalse((self.folder / "no.json").exists())


class OnControlPoints(SplineCase):
    def test_uniform_and_periodic_b_splines(self):
        for points, options in [(POINTS, []), (np.vstack([POINTS, POINTS[:3]]), ["--closed"])]:
            expected = BSpline(np.arange(len(points) + 4), points, 3)
            curve = self.fit(POINTS, "--method", "uniform", *options)
            self.assert_close(sample(curve), expected(np.linspace(3, len(points), 101)))

    def test_a_tripled_control_point_lies_on_a_cubic(self):
        curve = self.fit(np.repeat(POINTS, [1, 1, 1, 3, 1, 1, 1], axis=0), "--method", "uniform")
        self.assert_close(spline(curve)(0.5), POINTS[3])

    def test_moving_a_point_changes_only_degree_plus_one_spans(self):
        points = np.random.default_rng(1).uniform(0, 9, (14, 3))
        moved = points + 5 * (np.arange(14) == 7)[:, None]
        for degree in [2, 3, 5]:
            middles = (np.arange(14 - degree) + 0.5) / (14 - degree)
            a, b = (self.fit(p, "--method", "bspline", "--degree", degree) for p in (points, moved))
            change = np.linalg.norm(spline(a)(middles) - spline(b)(middles), axis=1)
            self.assertEqual(np.count_nonzero(change > 1e-12), degree + 1)

    def test_plain_beta_spline_is_the_uniform_b_spline(self):
        for options in [[], ["--closed"]]:
            beta = self.fit(POINTS, "--method", "beta-spline", *options)
            uniform = self.fit(POINTS, "--method", "uniform", *options)
            self.assert_close(sample(beta), sample(uniform))

    def test_beta_spline_has_barskys_matrix(self):
        b, t = 1.7, 4
        matrix = np.array(
            [
                [-2 * b**3, 2 * (t + b**3 + b**2 + b), -2 * (t + b**2 + b + 1), 2],
                [6 * b**3, -3 * (t + 2 * b**3 + 2 * b**2), 3 * (t + 2 * b**2), 0],
                [-6 * b**3, 6 * (b**3 - b), 6 * b, 0],
                [2 * b**3, t + 4 * (b**2 + b), 2, 0],
            ]
        ) / (t + 2 * b**3 + 4 * b**2 + 4 * b + 2)
        curve = self.fit(POINTS, "--method", "beta-spline", "--bias", b, "--tension", t)
        u = np.linspace(0, 1, 9)
        for i in range(4):
            expected = np.vander(u, 4) @ matrix @ POINTS[i : i + 4]
            self.assert_close(spline(curve)((i + u) / 4), expected)
        self.assertEqual(self.joints(curve), ["G2"] * 3)

    def test_conic_of_a_circle(self):
        curve = self.fit([(1, 0), (1, 1), (0, 1)], "--method", "conic", "--rho", 2**0.5 - 1)
        self.assert_close(np.linalg.norm(sample(curve), axis=1), 1, 1e-12)


class Near(SplineCase):
    def fit_within(self, points, tolerance):
        curve = self.fit(points, "--tolerance", tolerance)
        self.assertLessEqual(distances(space(points), trace([curve], 1000)).max(), tolerance * 1.01)
        self.assert_close(sample(curve, 2), space(points)[[0, -1]], 1e-6)
        return curve

    def test_noisy_samples_need_few_spans(self):
        x = np.linspace(0, 12, 1500)
        noise = np.random.default_rng(2).uniform(-0.004, 0.004, (1500, 2))
        curve = self.fit_within(np.c_[x, np.sin(x)] + noise, 0.02)
        self.assertLess(len(curve["points"]), 25)
        self.assertEqual(set(self.joints(curve)), {"C2"})

    def test_corners_are_kept(self):
        x = np.linspace(0, 3 * np.pi, 901)
        curve = self.fit_within(np.c_[x, np.abs(np.sin(x))], 0.002)
        joints = self.evaluate(curve, "--joints")
        self.assert_close(joints["x"][joints["continuity"] == "C0"], [np.pi, 2 * np.pi])

    def test_a_loop_has_no_corner_at_its_seam(self):
        a = np.linspace(0, 2 * np.pi, 400)
        curve = self.fit_within(np.c_[30 * np.cos(a + 1), 10 * np.sin(a + 1)], 0.01)
        ends = self.evaluate(curve, "--samples", 2)
        self.assert_close(ends["T"][0], ends["T"][1])

    def test_nor_has_a_loop_with_a_corner_elsewhere(self):
        a = np.linspace(0, 2 * np.pi, 400, endpoint=False)
        drop = np.roll(np.c_[10 * np.sin(a), 30 * np.sin(a / 2)], 130, axis=0)
        curve = self.fit_within(np.vstack([drop, drop[:1]]), 0.01)
        self.assertEqual(self.joints(curve).count("C0"), 1)
        ends = self.evaluate(curve, "--samples", 2)
        self.assert_close(ends["T"][0], ends["T"][1])

    def test_the_nose_of_an_aerofoil_is_no_corner(self):
        for tolerance in [1e-5, 1e-4, 1e-3, 3e-3]:
            (curve,) = self.made_by("fit", TESTDATA / "points/aerofoil.dat", "--tolerance", tolerance)
            self.assertEqual(set(self.joints(curve)[:-1]), {"C2"}, tolerance)

    def test_a_polygon_keeps_its_corners(self):
        a = np.linspace(0, 2 * np.pi, 7)
        hexagon = np.c_[np.cos(a), np.sin(a)]
        self.assert_close(self.fit_within(hexagon, 0.001)["points"], space(hexagon))

    def test_sparse_points_give_no_wobble(self):
        a = np.linspace(0, 3, 9)
        curve = self.fit_within(np.c_[np.cos(a), np.sin(a)], 1e-6)
        self.assert_close(np.linalg.norm(sample(curve), axis=1), 1, 0.01)
        self.assertLessEqual(len(curve["points"]), 11)

    def test_far_from_the_origin(self):
        x = np.linspace(0, 6, 200)
        self.assertLess(len(self.fit_within(np.c_[x, np.sin(x)] + 1e9, 0.001)["points"]), 25)


if __name__ == "__main__":
    main()
