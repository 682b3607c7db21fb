"""Sections, against closed forms."""

import re

import numpy as np
from harness import main
from shapes import Model, SolidCase, cloud, length, mesh_box, on_layer


def drilled_block():
    return Model().block((0, 0, 0), (60, 40, 20), [(20, 20, 6), (45, 12, 3)])


class Outlines(SolidCase):
    def assert_circles(self, entities, expected, size):
        self.assertEqual({entity.dxftype() for entity in entities}, {"CIRCLE"})
        found = sorted((entity.dxf.radius, *entity.dxf.center.vec2) for entity in entities)
        self.assert_close(found, expected, 1e-6 * size)

    def test_a_sphere_gives_a_circle(self):
        for plane, height in ("z=3", 3), ("x=0", 0), ("y=0", 0), ("y=-9.9", 9.9), ("1,2,2,12", 4), ("z=0", 0):
            entities = self.entities(Model().sphere(10), "--section", plane)
            self.assert_circles(entities, [(np.sqrt(100 - height**2), 0, 0)], 20)

    def test_a_torus_gives_circles(self):
        torus = Model().torus(10, 3)
        half = np.sqrt(9 - 1.2**2)
        self.assert_circles(self.entities(torus, "--section", "z=1.2"), [(10 - half, 0, 0), (10 + half, 0, 0)], 26)
        for plane in "x=0", "y=0":
            points = cloud(self.lines(torus, "--section", plane))
            self.assert_close(np.hypot(abs(points[:, 0]) - 10, points[:, 1]), 3, 26e-6)

    def test_a_torus_gives_spiric_sections(self):
        for x in 4, 6.99, 7, 7.01, 10, 12.9:
            y, z, _ = cloud(self.lines(Model().torus(10, 3), "--section", f"x={x}")).T
            self.assert_close(np.hypot(np.hypot(x, y) - 10, z), 3, 26e-6)
            self.assert_close([y.min(), y.max()], np.sqrt(169 - x**2) * np.array([-1, 1]), 0.02)

    def test_a_torus_gives_the_circles_of_villarceau(self):
        curves = self.lines(Model().torus(10, 6), "--section", "0,-0.6,0.8,0")
        x, y, _ = cloud(curves).T
        errors = np.minimum(abs(np.hypot(x - 6, y) - 10), abs(np.hypot(x + 6, y) - 10))
        # Where the plane touches the torus, a small error in height moves the curves far.
        self.assert_close(errors[np.hypot(x, abs(y) - 8) > 1], 0, 32e-6)
        self.assertAlmostEqual(length(curves), 40 * np.pi, 1)

    def test_a_drilled_block_across_its_holes(self):
        for z in 7.3, 0, 20:
            entities = self.entities(drilled_block(), "--section", f"z={z}")
            self.assert_circles(entities.query("CIRCLE"), [(3, 45, 12), (6, 20, 20)], 60)
            (outline,) = entities.query("LWPOLYLINE")
            self.assertTrue(outline.closed)
            self.assert_close(sorted(outline.get_points("xy")), [(0, 0), (0, 40), (60, 0), (60, 40)], 60e-6)

    def test_a_drilled_block_along_a_hole(self):
        for y in 20, 23.5:
            half = np.sqrt(36 - (y - 20) ** 2)
            outlines = self.entities(drilled_block(), "--section", f"y={y}")
            self.assertEqual([outline.closed for outline in outlines], [True, True])
            xs = sorted(x for outline in outlines for x, _ in outline.get_points("xy"))
            self.assert_close(xs, np.repeat([0, 20 - half, 20 + half, 60], 2), 60e-6)

    def test_a_slanting_plane_cuts_a_hole_in_an_ellipse(self):
        block = Model().block((-20, -20, -30), (20, 20, 30), [(0, 0, 6)])
        (ellipse,) = self.entities(block, "--section", "0,-3,4,0").query("ELLIPSE")
        self.assert_close([ellipse.dxf.major_axis.magnitude, ellipse.dxf.ratio], [7.5, 0.8], 1e-6)

    def test_a_plane_on_a_step_outlines_what_is_behind_it(self):
        model = Model().block((0, 0, 0), (30, 10, 5)).block((0, 0, 5), (10, 10, 9))
        self.assertAlmostEqual(length(self.lines(model, "--section", "z=5")), 80)

    def test_a_hole_whose_rim_is_at_a_round_share_of_its_face(self):
        block = Model().block((0, 0, 0), (64, 64, 8), [(32, 32, 8)])
        self.assertAlmostEqual(length(self.lines(block, "--section", "x=32")), 4 * 24 + 4 * 8, 5)

    def test_a_plane_that_only_nicks_the_rim_of_a_cone(self):
        model = Model()
        model.revolve(model.line((10, 0), (20, 5), status="00010000"))
        for angle in np.radians([7, 33, 101, 200]):
            plane = f"--section={np.cos(angle)},{np.sin(angle)},0,9.99"
            sides = [abs(cloud([curve])[:, 0]) for curve in self.lines(model, plane)]
            self.assertAlmostEqual(np.concatenate(sides).min(), np.sqrt(100 - 9.99**2), 4)

    def test_a_mesh(self):
        self.assertAlmostEqual(length(self.lines(mesh_box((0, 0, 0), (3, 4, 5)), "--section", "x=1")), 18)

    def test_an_open_surface_gives_open_curves(self):
        curves = self.lines(Model().cylinder(5, 8, capped=False), "--section", "x=3")
        self.assertEqual(len(curves), 2)
        self.assertAlmostEqual(length(curves), 16)
        self.assert_close(abs(cloud(curves)[:, 0]), 4, 1e-5)


class Series(SolidCase):
    def test_each_plane_has_a_layer(self):
        curves = self.lines(Model().sphere(10), "--section", "z=-6:6:4")
        self.assertEqual([curve["layer"] for curve in curves], ["z=-6", "z=-2", "z=2", "z=6"])
        for z in -6, -2, 2, 6:
            self.assert_close(np.linalg.norm(cloud(on_layer(curves, f"z={z}")), axis=1), np.sqrt(100 - z**2), 2e-5)

    def test_steps_may_be_inexact_and_have_units(self):
        curves = self.lines(Model().sphere(10), "--section", "z=0:0.3in:0.1in")
        self.assertEqual([curve["layer"] for curve in curves], ["z=0in", "z=0.1in", "z=0.2in", "z=0.3in"])

    def test_stations_and_waterlines_together(self):
        curves = self.lines(Model().sphere(10), "--section", "x=0:6:6", "--section", "z=8", "--view", "top")
        self.assert_close(cloud(on_layer(curves, "x=6"))[:, 0], 6, 2e-5)
        self.assert_close(np.linalg.norm(cloud(on_layer(curves, "z=8")), axis=1), 6, 2e-5)

    def test_planes_that_miss_are_reported(self):
        self.lines(Model().sphere(10), "--section", "z=0:30:6")
        self.assertIn("4 of the 6 planes", self.warnings)
        self.assertIn("misses the model", self.refused(drilled_block().bytes(), "--section", "x=61"))
        self.assertIn("--max-", self.refused(drilled_block().bytes(), "--section", "x=70:1e9:1e-3"))

    def test_curves_alone_cannot_be_cut(self):
        model = Model()
        model.line((0, 0), (1, 1))
        self.assertIn("faces", self.refused(model.bytes(), "--section", "x=0.5"))


class Pictures(SolidCase):
    def test_hatching_fills_the_material_and_no_more(self):
        curves = self.lines(drilled_block(), "--section", "z=10", "--hidden", "remove")
        hatching = on_layer(curves, "HATCH")
        x, y, _ = cloud(hatching).T
        self.assertGreater(np.hypot(x - 20, y - 20).min(), 5.99)
        steps = np.array([np.subtract(*curve["points"]) for curve in hatching])
        self.assert_close(abs(steps[:, 0]), abs(steps[:, 1]))
        offsets = np.unique(np.round((x - y) / np.sqrt(2), 5))
        self.assert_close(length(hatching) * np.diff(offsets).mean(), 2400 - 45 * np.pi, 10)

    def test_what_lies_behind_is_drawn_and_what_lies_in_front_is_not(self):
        model = drilled_block().block((70, 30, 0), (80, 40, 5)).block((90, 0, 0), (99, 9, 5))
        curves = self.lines(model, "--section", "y=20", "--hidden", "remove", "--layers=-HATCH")
        self.assertAlmostEqual(length(curves), 160 + 40 + 30, 5)

    def test_a_tube_is_not_hatched(self):
        for capped in True, False:
            curves = self.lines(Model().cylinder(5, 80, capped=capped), "--section", "z=40", "--hidden", "remove")
            self.assertEqual(bool(on_layer(curves, "HATCH")), capped)

    def test_a_picture_is_hatched_by_default(self):
        text = self.convert(drilled_block().bytes(), "out.svg", "--section", "y=20").read_text()
        self.assertTrue(re.search('label="HATCH"', text))

    def test_shading_stops_at_the_plane(self):
        options = "--section", "z=0", "--view", "front", "--surfaces", "shaded", "--region=-10,-10,20,20"
        pixels = self.render(Model().sphere(10).bytes(), *options, "--width", 100, "--background", "none")
        self.assertEqual([pixels[25, 50, 3], pixels[75, 50, 3]], [0, 255])


if __name__ == "__main__":
    main()
