"""Each face covers the area that mathematics gives it, however its bounds are written."""

import json
import math
from math import pi

import numpy as np
import stp
from harness import Case, main, sample
from scipy.interpolate import BSpline
from stp import ORIGIN, Raw, X, Y, Z


def evaluate(surface, u, v):
    points = np.array(surface["points"], float)
    weights = np.array(surface.get("weights", np.ones(points.shape[:2])), float)[..., None]
    bases = [
        BSpline(knots, np.eye(len(knots) - degree - 1), degree)(t)
        for knots, degree, t in zip(surface["knots"], surface["degree"], (u, v))
    ]
    lifted = np.einsum("ni,nj,jik->nk", *bases, np.concatenate([points * weights, weights], -1), optimize=True)
    return lifted[:, :3] / lifted[:, 3:]


def outlines(surface):
    u, v = ([knots[degree], knots[-degree - 1]] for knots, degree in zip(surface["knots"], surface["degree"]))
    whole = np.array([(u[0], v[0]), (u[1], v[0]), (u[1], v[1]), (u[0], v[1])])
    loops = [
        np.concatenate([np.array(c["points"]) if c["degree"] == 1 else sample(c, 201) for c in loop])[:, :2]
        for loop in surface.get("trim", [])
    ]
    return loops or [whole]


def measure(surface, rows=240, columns=24):
    """The area of a trimmed surface and its first moment, by the midpoint rule along lines of constant v."""
    loops = outlines(surface)
    a, b = np.concatenate(loops), np.concatenate([np.roll(loop, -1, 0) for loop in loops])
    levels = np.unique(np.r_[np.linspace(a[:, 1].min(), a[:, 1].max(), rows), a[a[:, 1] == b[:, 1], 1]])
    cells = []
    for v, height in zip((levels[1:] + levels[:-1]) / 2, np.diff(levels)):
        p, q = (ends[(a[:, 1] > v) != (b[:, 1] > v)] for ends in (a, b))
        for start, end in np.sort(p[:, 0] + (q - p)[:, 0] * (v - p[:, 1]) / (q - p)[:, 1]).reshape(-1, 2):
            width = (end - start) / columns
            cells += [(start + (i + 0.5) * width, v, width * height) for i in range(columns)]
    u, v, size = np.array(cells).T
    points = evaluate(surface, u, v)
    slopes = (evaluate(surface, u + 1e-7, v) - points) / 1e-7, (evaluate(surface, u, v + 1e-7) - points) / 1e-7
    areas = size * np.linalg.norm(np.cross(*slopes), axis=1)
    return np.r_[areas.sum(), areas @ points]


def rectangle(f, surface, *ranges, senses=(True, True)):
    return f.item("RECTANGULAR_TRIMMED_SURFACE", surface, *stp.reals(ranges), *senses)


def cylinder(f, radius):
    return f.surface("CYLINDRICAL_SURFACE", radius)


def torus(f):
    return f.surface("TOROIDAL_SURFACE", 5, 2)


def polygon(f, *corners):
    return [(f.segment(a, b), True) for a, b in zip(corners, corners[1:] + corners[:1])]


def band(f, surface, low, high):
    """The face between two rings, each a radius and a height."""
    return f.face(surface, [(f.ring(low[0], (0, 0, low[1])), True)], [(f.ring(high[0], (0, 0, high[1])), False)])


def revolved(f, curve):
    return f.item("SURFACE_OF_REVOLUTION", curve, f.item("AXIS1_PLACEMENT", f.point(ORIGIN), f.direction(Z)))


class Faces(Case):
    def read(self, make, **units):
        document = json.loads(self.convert(stp.part(make, **units), "out.json").read_text())
        self.assertEqual(self.warnings, "")
        return document

    def assert_area(self, make, area, centroid=None, edges=None, **units):
        document = self.read(make, **units)
        total = sum(map(measure, document["surfaces"]))
        self.assert_close(total[0] / area, 1, 2e-3)
        if centroid is not None:
            self.assert_close(total[1:] / total[0], centroid, 2e-3 * math.sqrt(area))
        if edges is not None:
            self.assertEqual([curve["role"] for curve in document["curves"]].count("edge"), edges)

    def test_solids_with_no_seams(self):
        self.assert_area(lambda f: f.drilled_block((8, 6, 2), [(4, 3, 1)]), 152 + 2 * pi, (4, 3, 1), 14)
        self.assert_area(lambda f: f.cone(3, 0, 4), 24 * pi, (0, 0, 15 / 24 * 4 / 3), 1)
        self.assert_area(lambda f: f.cone(3, 6, 4), 90 * pi, edges=2)
        self.assert_area(lambda f: f.sphere(2, (1, 2, 3)), 16 * pi, (1, 2, 3), 0)
        self.assert_area(lambda f: f.torus(5, 2), 40 * pi * pi, ORIGIN, 0)

    def test_a_seam_may_be_anywhere(self):
        def tube(f):
            low, high = (f.edge(f.circle(5, (0, 0, z)), (-3, 4, z)) for z in (0, 2))
            seam = f.segment((-3, 4, 0), (-3, 4, 2))
            return f.face(cylinder(f, 5), [(low, True), (seam, True), (high, False), (seam, False)])

        self.assert_area(tube, 20 * pi, (0, 0, 1), 3)
        (loop,) = outlines(self.read(tube)["surfaces"][0])
        self.assertEqual(len(np.unique(loop, axis=0)), 4)

    def test_a_slanting_cut_is_followed_to_a_ten_thousandth(self):
        def wedge(f):
            ellipse = f.item("ELLIPSE", f.frame((0, 0, 6), (-3, 0, 4), (4, 0, 3)), 5.0, 4.0)
            return f.face(cylinder(f, 4), [(f.ring(4), True)], [(f.edge(ellipse, (4, 0, 9)), False)])

        self.assert_area(wedge, 48 * pi)
        (surface,) = self.read(wedge)["surfaces"]
        (loop,) = outlines(surface)
        sides = np.abs(np.diff(loop[:, 0])) > 0
        x, _, z = evaluate(surface, *((loop[1:] + loop[:-1]) / 2)[sides].T).T
        self.assertLess(np.minimum(np.abs(z), 0.8 * np.abs(z - 6 - 0.75 * x)).max(), 1e-4 * 10)

    def test_a_thread_may_wind_many_times(self):
        """The crest is a strip of eight turns. The root is the rest of a band, whose lower loop goes round it."""

        def helix(f, z):
            holder = f.item("DEFINITIONAL_REPRESENTATION", [f.polyline((0, z), (16 * pi, z + 16))], f.context())
            return f.edge(f.item("PCURVE", cylinder(f, 3), holder), (3, 0, z), (3, 0, z + 16))

        def strip(f):
            return [(helix(f, 0), True), (f.segment((3, 0, 16), (3, 0, 17)), True), (helix(f, 1), False)]

        def crest(f):
            return f.face(cylinder(f, 3), [*strip(f), (f.segment((3, 0, 1), (3, 0, 0)), True)])

        def root(f):
            sides = [(edge, not sense) for edge, sense in reversed(strip(f))]
            low = [(f.ring(3), True), (f.segment((3, 0, 0), (3, 0, 1)), True), *sides]
            return f.face(cylinder(f, 3), low, [(f.ring(3, (0, 0, 20)), False)])

        self.assert_area(crest, 48 * pi, (0, 0, 8.5))
        self.assert_area(root, 72 * pi)

    def test_the_way_a_loop_runs_picks_its_side_of_a_sphere(self):
        """The loop goes around the axis, passes beside it, or runs through both poles."""
        for axis, start, height in ((Z, X, 3), (X, Y, 4), ((-1, 0, 0), Z, 4), (Y, X, 0), (Y, Z, 0), (X, Z, 0)):
            radius, center = math.sqrt(25 - height**2), np.multiply(axis, height)
            for side, sense in ((1, True), (-1, True), (1, False)):

                def cap(f):
                    rim = f.edge(f.circle(radius, center, axis, start), center + np.multiply(start, radius))
                    return f.face(f.surface("SPHERICAL_SURFACE", 5), [(rim, (side > 0) == sense)], sense=sense)

                with self.subTest(f"{axis}, {start}, {side}, {sense}"):
                    self.assert_area(cap, 10 * pi * (5 - side * height), np.multiply(axis, (height + 5 * side) / 2))

    def test_bands_of_a_torus(self):
        self.assert_area(lambda f: band(f, torus(f), (7, 0), (5, 2)), 4 * pi * (2.5 * pi + 2))
        self.assert_area(lambda f: band(f, torus(f), (5, 2), (7, 0)), 4 * pi * (7.5 * pi - 2))

        def elbow(f):
            start, end = f.circle(2, (5, 0, 0), Y, Z), f.circle(2, (0, 5, 0), (-1, 0, 0), Z)
            loops = [(f.edge(start, (5, 0, 2)), True)], [(f.edge(end, (0, 5, 2)), False)]
            return f.face(torus(f), *loops)

        self.assert_area(elbow, 10 * pi * pi)

    def test_both_parts_of_a_torus_that_crosses_its_axis(self):
        for outer, major in ((True, 3), (False, -3)):

            def dome(f):
                spindle = f.item("DEGENERATE_TOROIDAL_SURFACE", f.frame(), 3.0, 5.0, outer)
                return f.face(spindle, [(f.ring(5 + major), True)])

            self.assert_area(dome, 10 * pi * (major * math.acos(-major / 5) + 4))

    def test_the_angle_of_a_cone_is_in_the_unit_of_angles(self):
        self.assert_area(
            lambda f: band(f, f.surface("CONICAL_SURFACE", 1, 45), (1, 0), (3, 2)), 8 * pi * 2**0.5, degrees=True
        )

    def test_revolved_curves(self):
        self.assert_area(lambda f: f.face(revolved(f, f.line((3, 0, 0), (-3, 0, 4))), [(f.ring(3), True)]), 15 * pi)
        self.assert_area(lambda f: f.face(revolved(f, f.line((1, 0, 0), (-1, 0, 0))), [(f.ring(3), True)]), 9 * pi)
        self.assert_area(lambda f: band(f, revolved(f, f.circle(5, ORIGIN, (0, -1, 0))), (5, 0), (4, 3)), 30 * pi)

        def dish(f):
            return f.face(revolved(f, f.item("PARABOLA", f.frame(ORIGIN, Y, Z), 1.0)), [(f.ring(2, (0, 0, 1)), False)])

        self.assert_area(dish, 8 * pi / 3 * (2**1.5 - 1))

    def test_extruded_curves(self):
        def extruded(f, curve, vector):
            return f.item("SURFACE_OF_LINEAR_EXTRUSION", curve, f.vector(vector))

        self.assert_area(
            lambda f: band(f, extruded(f, f.circle(2), (0, 0, 0.1)), (2, -7), (2, -4)), 12 * pi, (0, 0, -5.5)
        )
        corners = (9, 0, 9), (12, 0, 9), (9, 0, 13)
        self.assert_area(lambda f: f.face(extruded(f, f.line(ORIGIN, X), (1, 0, 1)), polygon(f, *corners)), 6)

    def test_offsets_of_surfaces(self):
        def offset(f, surface, distance):
            return f.item("OFFSET_SURFACE", surface, float(distance), False)

        self.assert_area(lambda f: band(f, offset(f, f.surface("SPHERICAL_SURFACE", 3), 2), (5, 0), (4, 3)), 30 * pi)
        self.assert_area(lambda f: band(f, offset(f, revolved(f, f.line(X, Z)), 2), (3, 0), (3, 1)), 6 * pi)
        cone = math.atan(3 / 4)
        self.assert_area(
            lambda f: band(f, offset(f, f.surface("CONICAL_SURFACE", 1, cone), 4), (6, 0), (9, 4)), 75 * pi
        )

    def test_a_replica_of_a_surface(self):
        def tube(f):
            return band(f, f.item("SURFACE_REPLICA", cylinder(f, 1), f.operator(Z, 3)), (3, 5), (3, 7))

        self.assert_area(tube, 12 * pi, (0, 0, 6))

    def test_splines_with_implied_knots(self):
        for kind, side in (("BEZIER_SURFACE", 4), ("QUASI_UNIFORM_SURFACE", 4), ("UNIFORM_SURFACE", 2)):

            def square(f):
                net = [f.points((2 * i, 0, 2 * j) for j in range(3)) for i in range(3)]
                return f.item(kind, 2, 2, net, Raw(".UNSPECIFIED."), False, False, False)

            self.assert_area(square, side**2, (2, 0, 2), 4)

    def test_rectangles_of_parameters(self):
        self.assert_area(
            lambda f: rectangle(f, f.surface("PLANE"), 1, 4, 7, 2, senses=(True, False)), 15, (2.5, 4.5, 0), 4
        )
        half = (4 / pi, 0, 2)
        self.assert_area(lambda f: rectangle(f, cylinder(f, 2), 270, 90, 1, 3), 4 * pi, half, degrees=True)
        self.assert_area(lambda f: rectangle(f, f.surface("SPHERICAL_SURFACE", 2), 0, 2 * pi, 0, pi / 2), 8 * pi, Z, 1)
        elbow = np.array((10.8, 10.8, 4)) / pi
        self.assert_area(lambda f: rectangle(f, torus(f), 0, pi / 2, 0, pi), 5 * pi * pi, elbow)

    def test_a_composite_of_patches(self):
        def quilt(f):
            joint = Raw(".CONTINUOUS.")
            patches = [rectangle(f, f.surface("PLANE"), x, x + 1, 0, 3) for x in (0, 1)]
            rows = [[f.add("SURFACE_PATCH", patch, joint, joint, True, True)] for patch in patches]
            return f.item("RECTANGULAR_COMPOSITE_SURFACE", rows)

        self.assert_area(quilt, 6, (1, 1.5, 0))

    def test_surfaces_that_curves_bound(self):
        def bounded(f, basis, implicit):
            circle = f.item("CIRCLE", f.item("AXIS2_PLACEMENT_2D", f.point((2, 2)), None), 1.0)
            holder = f.item("DEFINITIONAL_REPRESENTATION", [circle], f.context())
            boundary = f.composite((f.item("PCURVE", basis, holder), not implicit), kind="BOUNDARY_CURVE")
            return f.item("CURVE_BOUNDED_SURFACE", basis, [boundary], implicit)

        self.assert_area(lambda f: bounded(f, f.surface("PLANE"), False), pi, (2, 2, 0), 1)
        self.assert_area(
            lambda f: bounded(f, rectangle(f, f.surface("PLANE"), 0, 4, 0, 4), True), 16 - pi, (2, 2, 0), 5
        )
        self.assert_area(lambda f: bounded(f, cylinder(f, 3), False), 3 * pi)

    def test_a_faceted_solid_shares_the_sides_of_its_polygons(self):
        def box(f):
            corners = [(2 * (i & 1), 3 * (i >> 1 & 1), i >> 2) for i in range(8)]
            loops = [f.item("POLY_LOOP", f.points(corners[i] for i in side)) for side in stp.BLOCK_SIDES]
            faces = [f.item("FACE", [f.item("FACE_OUTER_BOUND", loop, True)]) for loop in loops[1:]]
            faces.append(f.face(f.surface("PLANE"), loops[0], sense=False, kind="FACE_SURFACE"))
            return f.item("FACETED_BREP", f.item("CLOSED_SHELL", faces))

        self.assert_area(box, 22, (1, 1.5, 0.5), 12)

    def test_a_face_with_a_faulty_surface_keeps_its_edges(self):
        curves = self.curves(stp.part(lambda f: f.face(f.item("DUPIN_CYCLIDE_SURFACE"), [(f.ring(1), True)])))
        self.assertEqual(len(curves), 1)
        self.assertRegex(self.warnings, "skipped a face: .*DUPIN_CYCLIDE_SURFACE")


class Meshes(Case):
    CORNERS = [stp.reals((4 * (i & 1), 4 * (i >> 1 & 1), 4 * (i >> 2))) for i in range(8)]

    def assert_cube(self, make):
        """It has twelve edges, and hides the three at its far corner."""
        source = stp.part(lambda f: make(f, f.item("COORDINATES_LIST", 8, self.CORNERS)))
        lengths = [np.linalg.norm(np.diff(curve["points"], axis=0), axis=1).sum() for curve in self.curves(source)]
        self.assert_close(lengths, [4] * 12)
        seen = self.curves(source, "--view", "iso", "--hidden", "remove")
        length = sum(np.linalg.norm(np.diff(curve["points"], axis=0), axis=1).sum() for curve in seen)
        self.assert_close(length, 9 * 4 * math.sqrt(2 / 3), 1e-2)

    def test_faces_with_tables_of_indices(self):
        def cube(f, points):
            tables = [[i + 1 for i in side] for side in stp.BLOCK_SIDES]
            forms = [
                ("TRIANGULATED_FACE", [(1, 2, 3), (1, 3, 4)]),
                ("COMPLEX_TRIANGULATED_FACE", [(1, 2, 4, 3)], []),
                ("COMPLEX_TRIANGULATED_FACE", [], [(1, 2, 3, 4)]),
            ]
            faces = [f.item(kind, points, 4, [], None, table, *rows) for table, (kind, *rows) in zip(tables, forms * 2)]
            return f.item("TESSELLATED_SOLID", faces, None)

        self.assert_cube(cube)

    def test_one_surface_gets_edges_at_its_creases(self):
        triangles = [(a + 1, q + 1, r + 1) for a, b, c, d in stp.BLOCK_SIDES for q, r in ((b, c), (c, d))]
        self.assert_cube(lambda f, points: f.item("TRIANGULATED_SURFACE_SET", points, 8, [], [], triangles))

    def test_an_index_out_of_range(self):
        def mesh(f):
            points = f.item("COORDINATES_LIST", 8, self.CORNERS)
            return f.item("TRIANGULATED_SURFACE_SET", points, 8, [], [], [(1, 2, 9)])

        self.assertIn("has an index that is out of range", self.refused(stp.part(mesh)))


if __name__ == "__main__":
    main()
