"""Hidden lines and silhouettes, against what geometry says is seen."""

import re

import numpy as np
from harness import main
from shapes import Model, SolidCase, axes, cloud, length, mesh_box, on_layer

FORESHORTENED = np.sqrt(2 / 3)  # an axis in the isometric view


def cube():
    return Model().block((0, 0, 0), (10, 10, 10))


class Edges(SolidCase):
    def test_a_cube_shows_nine_edges_and_hides_three(self):
        for model in cube(), mesh_box((0, 0, 0), (10, 10, 10)):
            curves = self.lines(model, "--view", "iso", "--hidden", "dashed")
            self.assertAlmostEqual(length(on_layer(curves, "HIDDEN")), 30 * FORESHORTENED)
            self.assertAlmostEqual(length(curves), 120 * FORESHORTENED)
            self.assertAlmostEqual(length(self.lines(model, "--view", "iso")), 90 * FORESHORTENED)
            self.assert_close(cloud(curves)[:, 2], 0, 0)

    def test_lines_in_one_place_are_drawn_once(self):
        self.assertAlmostEqual(length(self.lines(cube(), "--view", "front", "--hidden", "dashed")), 40)

    def test_parts_that_touch_share_their_joint(self):
        model = cube().block((10, 0, 0), (20, 10, 5))
        self.assertAlmostEqual(length(self.lines(model, "--view", "front")), 40 + 10 + 5 + 10)

    def test_an_edge_is_cut_where_it_goes_behind(self):
        curves = self.lines(cube().block((6.5, 20, 3.25), (16.5, 30, 13.25)), "--view", "front")
        self.assertAlmostEqual(length(curves), 80 - 3.5 - 6.75, 6)

    def test_a_curve_is_cut_where_it_goes_through_a_face(self):
        model = cube()
        model.line((5, 5, 4), (5, 5, 30))
        free = [curve for curve in self.lines(model, "--view", "iso") if curve["role"] == "curve"]
        self.assertAlmostEqual(length(free), 20 * FORESHORTENED, 2)

    def test_a_hole_is_an_ellipse_and_its_far_rim_an_arc(self):
        plate = Model().block((0, 0, 0), (60, 40, 3), [(30, 20, 8)])
        near, far = sorted(self.entities(plate, "--view", "0,30").query("ELLIPSE"), key=lambda e: -e.dxf.center.y)
        self.assert_close([near.dxf.major_axis.magnitude, near.dxf.ratio], [8, 0.5])
        # The rims are 3 cos 30 apart, and cross half way between their centres.
        sweep = (far.dxf.end_param - far.dxf.start_param) % (2 * np.pi)
        self.assertAlmostEqual(sweep, 2 * np.arccos(1.5 * np.cos(np.pi / 6) / 4), 6)

    def test_the_face_of_a_plate_goes_to_a_cutter(self):
        entities = self.entities(Model().block((0, 0, 0), (60, 40, 3), [(45, 10, 4)]), "--view", "top")
        (hole,) = entities.query("CIRCLE")
        self.assert_close([*hole.dxf.center, hole.dxf.radius], [45, 10, 0, 4])
        (outline,) = [entity for entity in entities if entity is not hole]
        self.assert_close(sorted(outline.get_points("xy")), [(0, 0), (0, 40), (60, 0), (60, 40)])

    def test_a_hidden_hole_is_two_dashed_lines(self):
        plate = Model().block((0, 0, 0), (60, 40, 3), [(45, 10, 4)])
        hidden = self.entities(plate, "--view", "front", "--hidden", "dashed").query("*[layer=='HIDDEN']")
        self.assert_close(sorted(line.dxf.start.x for line in hidden), [41, 49], 1e-6)
        self.assertNotIn(hidden[0].dxf.linetype.upper(), ("CONTINUOUS", "BYLAYER"))
        curves = self.lines(plate, "--view", "front", "--hidden", "dashed", "--layers=-HIDDEN")
        self.assertAlmostEqual(length(curves), 126)
        self.assertEqual(self.warnings, "")


class Silhouettes(SolidCase):
    def test_a_sphere_is_one_circle_with_no_seam(self):
        for view in "top", "iso", "100,-17":
            (circle,) = self.entities(Model().sphere(7), "--view", view)
            self.assert_close([*circle.dxf.center, circle.dxf.radius], [0, 0, 0, 7], 1e-6)

    def test_a_seam_on_the_outline_is_drawn_once(self):
        self.assertAlmostEqual(length(self.lines(Model().sphere(7), "--view", "front")), 14 * np.pi, 4)

    def test_a_cylinder(self):
        angles = np.linspace(0, 2 * np.pi, 100001)
        rim = np.hypot(np.diff(4 * np.cos(angles)), np.diff(2 * np.sin(angles))).sum()
        for azimuth in 0, 37, 90:
            curves = self.lines(Model().cylinder(4, 10), "--view", f"{azimuth},30")
            self.assertAlmostEqual(length(curves), 1.5 * rim + 20 * np.cos(np.pi / 6), 3)

    def test_a_torus_is_outlined_at_its_minor_radius_from_its_middle(self):
        angles = np.linspace(0, 2 * np.pi, 20001)
        middle = 10 * np.c_[np.cos(angles), np.sin(angles)] @ axes(20, 55)[:2, :2].T
        points = cloud(self.lines(Model().torus(10, 3), "--view", "20,55"))[::5, :2]
        self.assert_close([np.linalg.norm(middle - point, axis=1).min() for point in points], 3, 5e-4)

    def test_a_sphere_hides_part_of_another(self):
        curves = self.lines(Model().sphere(5).sphere(5, (5, 20, 0)), "--view", "front")
        self.assertAlmostEqual(length(curves), 10 * np.pi * (1 + 2 / 3), 3)

    def test_perspective_hides_what_a_parallel_view_shows(self):
        model = cube().block((0, 90, 10.2), (10, 100, 10.4)).block((0, 90, -0.4), (10, 100, -0.2))
        self.assertGreater(length(self.lines(model, "--view", "front")), 80)
        points = cloud(self.lines(model, "--view", "front", "--perspective"))
        self.assert_close(abs(points[:, :2] - 5).max(axis=1), np.ptp(points[:, 0]) / 2)

    def test_a_tangent_joint_is_drawn_thinner(self):
        model = Model()
        model.revolve(model.add(100, 0, 0, 0, 4, 0, 0, 4, status="00010000"))
        model.revolve(model.line((4, -9), (4, 0), status="00010000"))
        text = self.convert(model.bytes(), "out.svg", "--view", "0,20", "--page", "A4").read_text()
        thin, thick = sorted(set(map(float, re.findall(r'stroke-width="([\d.]+)"', text))))
        self.assert_close([thin, thick], [0.125, 0.25], 1e-3)


class Defaults(SolidCase):
    def ink_below_the_middle(self, *options):
        """Seen from 30,20 only the hidden edges of a cube pass this part of the picture."""
        pixels = self.render(cube().bytes(), "--view", "30,20", "--width", 200, *options)
        return (pixels[120:170, 30:110, 0] < 128).any()

    def test_pictures_hide_lines_unless_asked_not_to(self):
        self.assertFalse(self.ink_below_the_middle())
        for options in ("--hidden", "show"), ("--hidden", "dashed"), ("--surfaces", "edges"):
            self.assertTrue(self.ink_below_the_middle(*options), options)
        self.assertFalse(self.ink_below_the_middle("--surfaces", "edges", "--hidden", "remove"))

    def test_geometry_stays_in_space_unless_a_view_is_asked_for(self):
        edges = [curve for curve in self.lines(cube()) if curve["role"] == "edge"]
        self.assertAlmostEqual(length(edges), 120)
        self.assertAlmostEqual(np.ptp(cloud(edges)[:, 2]), 10)

    def test_a_shaded_view_has_the_same_lines(self):
        def paths(*options):
            text = self.convert(Model().cylinder(4, 10).bytes(), "out.svg", *options).read_text()
            return len(re.findall("<path|<ellipse|<line", text))

        self.assertEqual(paths("--surfaces", "shaded"), paths())

    def test_wrong_values_are_explained(self):
        for option, value in ("hidden", "no"), ("section", "x"), ("section", "0,0,0,1"), ("views", "side"):
            result = self.batten("convert", "in.igs", "-o", "out.svg", f"--{option}", value, status=2)
            self.assertIn(f"--{option} takes", result.stderr)


if __name__ == "__main__":
    main()
