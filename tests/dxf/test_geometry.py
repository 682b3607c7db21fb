"""Curves, meshes and blocks, against their definitions."""

import struct

import numpy as np
from drawing import DrawingCase, block, cloud, dxf, length, line, points, square, with_role
from harness import main, sample, spline
from scipy.interpolate import BSpline, CubicSpline


def polyline(flags, vertices, more=""):
    return f"0 POLYLINE|70 {flags}|{more}|" + "".join(f"0 VERTEX|{v}|" for v in vertices) + "0 SEQEND|"


class Conics(DrawingCase):
    def test_an_arc_runs_anticlockwise_through_zero(self):
        (arc,) = self.read("0 ARC|10 1|20 2|30 3|40 5|50 270|51 90")
        self.assert_ends(arc, (1, -3, 3), (1, 7, 3))
        self.assert_close(np.linalg.norm(sample(arc) - (1, 2, 3), axis=1), 5)
        self.assert_box([arc], (1, -3), (6, 7))

    def test_equal_angles_are_nothing_and_a_turn_is_a_circle(self):
        (circle,) = self.read("0 ARC|40 1|50 30|51 30|0 ARC|40 2|50 0|51 360")
        self.assert_close(length([circle]), 4 * np.pi, 1e-4)

    def test_object_coordinates(self):
        mirrored, upright = self.read(
            "0 ARC|10 5|20 0|30 1|40 2|50 0|51 90|230 -1|0 ARC|10 5|30 1|40 2|50 0|51 90|210 3|230 0"
        )
        self.assert_ends(mirrored, (-7, 0, -1), (-5, 2, -1))
        self.assert_ends(upright, (1, 7, 0), (1, 5, 2))

    def test_an_ellipse_takes_parameters(self):
        part, whole = self.read(
            "0 ELLIPSE|10 1|11 0|21 4|40 0.5|41 1|42 2|0 ELLIPSE|11 4|40 0.5|41 0|42 6.28318531"
        )
        self.assert_ends(part, (1 - 2 * np.sin(1), 4 * np.cos(1)), (1 - 2 * np.sin(2), 4 * np.cos(2)))
        self.assert_box([whole], (-4, -2), (4, 2))


class Polylines(DrawingCase):
    def test_a_positive_bulge_turns_anticlockwise(self):
        self.assert_box(self.read("0 LWPOLYLINE|10 0|20 0|42 1|10 4|20 0|42 9"), (0, -2), (4, 0))
        closed = self.read("0 LWPOLYLINE|70 1|38 2|10 0|20 0|10 4|20 0|42 1")
        self.assert_box(closed, (0, 0, 2), (4, 2, 2))
        self.assert_close(length(closed), 4 + 2 * np.pi, 1e-4)

    def test_a_spline_frame_is_left_out(self):
        vertices = ["70 16|10 9|20 9", "70 8|10 0|20 0", "70 8|10 1|20 0", "70 16|10 -9|20 9"]
        self.assert_box(self.read(polyline(4, vertices, "30 5")), (0, 0, 5), (1, 0, 5))

    def test_a_3d_polyline_ignores_the_extrusion(self):
        curves = self.read(polyline(9, ["10 3|30 0", "10 3|30 4", "10 0|30 0"], "230 -1"))
        self.assert_box(curves, (0, 0, 0), (3, 0, 4))
        self.assert_close(length(curves), 12)

    def test_widths(self):
        self.assert_close(self.ink_box("0 LWPOLYLINE|43 10|10 20|20 50|10 80|20 50"), (20, 45, 80, 55), 0.4)
        taper = "0 LWPOLYLINE|10 20|20 50|40 20|41 0|10 80|20 50"
        self.assert_close(self.picture(taper)[[545, 556], 500, 0], (0, 255), 1)
        (center,) = with_role(self.read(taper), "curve")
        self.assert_ends(center, (20, 50), (80, 50))


class Splines(DrawingCase):
    CONTROL = [(0, 0), (1, 3), (4, 3), (6, -1), (9, 2)]
    FIT = np.array([(0, 0, 0), (3, 4, 0), (9, 4, 1), (10, -3, 0)], float)

    def test_unclamped_knots_and_weights(self):
        weights = np.array([1, 2, 0.5, 1, 3])
        knots = "".join(f"40 {k}|" for k in range(8)) + "".join(f"41 {w}|" for w in weights)
        (curve,) = self.read("0 SPLINE|71 2|" + knots + points(10, *self.CONTROL) + points(11, (7, 7), (8, 8)))
        lifted = np.c_[self.CONTROL, np.zeros(5), np.ones(5)] * weights[:, None]
        expected = BSpline(np.arange(8.0), lifted, 2)(np.linspace(2, 5, 101))
        self.assert_close(sample(curve), expected[:, :3] / expected[:, 3:])

    def test_short_lists_of_knots(self):
        expected = BSpline([0, 0, 0, 0, 0.5, 1, 1, 1, 1], self.CONTROL, 3)(np.linspace(0, 1, 101))
        for knots in [], [0, 0, 0, 0.5, 1, 1, 1]:
            entity = "0 SPLINE|71 3|" + "".join(f"40 {k}|" for k in knots) + points(10, *self.CONTROL)
            self.assert_close(sample(self.read(entity)[0])[:, :2], expected)

    def test_a_wrong_spline_is_reported(self):
        self.assertEqual(len(self.read(line() + "0 SPLINE|71 3|40 0|40 1|" + points(10, *self.CONTROL))), 1)
        self.assertIn("a spline is skipped: its knots", self.warnings)

    def check_fit(self, tags, through, ends):
        (curve,) = self.read(f"0 SPLINE|{tags}|" + points(11, *self.FIT))
        chords = np.r_[0, np.cumsum(np.linalg.norm(np.diff(through, axis=0), axis=1))]
        expected = CubicSpline(chords, through, bc_type=ends)(np.linspace(0, chords[-1], 101))
        self.assert_close(sample(curve), expected)

    def test_fit_points(self):
        self.check_fit("70 0", self.FIT, "natural")
        self.check_fit("12 0|22 5", self.FIT, [(1, (0, 1, 0)), (2, (0, 0, 0))])
        self.check_fit("12 1|13 0|23 -1", self.FIT, [(1, (1, 0, 0)), (1, (0, -1, 0))])
        self.check_fit("70 1", np.r_[self.FIT, self.FIT[:1]], "periodic")

    def test_a_helix_is_its_spline(self):
        (curve,) = self.read("0 HELIX|71 1|" + points(10, (0, 0), (1, 1)) + "100 AcDbHelix|10 9|20 9|40 3")
        self.assert_close(spline(curve)(0.5), (0.5, 0.5, 0))


class Meshes(DrawingCase):
    CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (2, 0, 0), (2, 1, 0)]

    def test_hidden_edges_of_a_face(self):
        face = "0 3DFACE|10 0|11 3|12 3|22 4|13 0|23 4|"
        self.assert_close(length(self.read(face)), 14)
        self.assert_close(length(self.read(face + "70 2")), 10)

    def test_a_shared_edge_is_drawn_once(self):
        vertices = ["70 192|" + points(10, p) for p in self.CORNERS]
        faces = ["70 128|71 1|72 2|73 3|74 4", "70 128|71 2|72 -5|73 6|74 3"]
        self.assert_close(length(self.read(polyline(64, vertices + faces))), 6)
        faces = "".join(f"90 {n}|" for n in (4, 0, 1, 2, 3, 4, 1, 4, 5, 2))
        mesh = f"0 MESH|100 AcDbSubDMesh|91 0|92 6|{points(10, *self.CORNERS)}93 10|{faces}94 0"
        self.assert_close(length(with_role(self.read(mesh), "edge")), 7)

    def test_a_grid(self):
        vertices = [f"70 64|10 {x}|20 {y}" for x in range(2) for y in range(3)]
        self.assert_close(length(self.read(polyline(16, vertices, "71 2|72 3"))), 7)


class Others(DrawingCase):
    def test_endless_lines_cross_the_drawing(self):
        curves = self.read(f"0 LWPOLYLINE|{square(0, 100)}0 XLINE|10 30|20 40|11 1|0 RAY|10 30|20 40|21 1")
        xline, ray = with_role(curves, "annotation")
        self.assert_ends(xline, (-5, 40), (105, 40))
        self.assert_ends(ray, (30, 40), (30, 105))

    def test_a_multiline_follows_its_mitres(self):
        half = 0.5**0.5
        joints = [((0, 0), (1, 0), (0, 1), 1), ((10, 0), (0, 1), (-half, half), 2**0.5)]
        joints.append(((10, 10), (0, 1), (-1, 0), 1))
        body = "".join(
            points(11, at) + points(12, on) + points(13, miter)
            + "".join(f"74 2|41 {side * reach}|41 0|75 0|" for side in (1, -1))
            for at, on, miter, reach in joints
        )  # fmt: skip
        inner, outer, cap = self.read("0 MLINE|340 A|71 1|" + body, objects="0 MLINESTYLE|5 A|70 256")
        self.assert_close(inner["points"], [(0, 1, 0), (9, 1, 0), (9, 10, 0)])
        self.assert_close(outer["points"], [(0, -1, 0), (11, -1, 0), (11, 10, 0)])
        self.assert_ends(cap, (11, 10), (9, 10))

    def test_an_unknown_entity_is_its_proxy_graphics(self):
        commands = [
            (29, struct.pack("<16d", 2, 0, 0, 10, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1)),
            (6, struct.pack("<I6d", 2, 0, 0, 0, 1, 1, 0)),
            (31, b""),
            (4, struct.pack("<11dI", 0, 0, 0, 3, 0, 0, 1, 0, 1, 0, np.pi / 2, 0)),
            (5, struct.pack("<9dI", 5, 0, 0, -3, -4, 0, 0, 5, 0, 0)),
            (9, struct.pack("<I9d5I", 3, 0, 0, 0, 3, 0, 0, 3, 4, 0, 4, 3, 0, 1, 2)),
            (36, struct.pack("<12d", 0, 0, 0, 0, 0, 1, 1, 0, 0, 2, 1, 0) + "Ω%%d\0\0".encode("utf-16-le")),
        ]
        data = bytes(8) + b"".join(struct.pack("<II", 8 + len(c), n) + c for n, c in commands)
        entity = f"0 AEC_WALL|92 {len(data)}|310 {data[:127].hex()}|310 {data[127:].hex()}"
        segment, quarter, clockwise, *face = self.read(entity)
        self.assert_ends(segment, (10, 0), (12, 2))
        self.assert_ends(quarter, (0, 3), (-3, 0))
        self.assert_close(length([clockwise]), 7.5 * np.pi, 1e-3)
        self.assert_close(length(face), 12)
        self.assertEqual(self.words(dxf(entity)), ["Ω°"])

    def test_the_mark_of_a_point(self):
        curves = self.read("0 POINT|10 5|20 5", header="9 $PDMODE|70 32|9 $PDSIZE|40 4")
        self.assert_box(with_role(curves, "annotation"), (3, 3), (7, 7))


class Blocks(DrawingCase):
    def test_base_then_scale_then_rotation(self):
        insert = "0 INSERT|2 B|10 100|20 50|41 2|42 3|43 0|50 90"
        (curve,) = self.read(insert, blocks=block("b", line(1, 1, 2, 3), base=(1, 1)))
        self.assert_ends(curve, (100, 50), (94, 52))

    def test_nested_and_mirrored_references_shear_a_circle(self):
        blocks = block("a", "0 CIRCLE|10 1|40 1") + block("b", "0 INSERT|2 a|41 2|50 30")
        found = cloud(self.read("0 INSERT|2 b|42 3|230 -1", blocks=blocks))[:, :2] / (-1, 3)
        turn = np.radians(30)
        found = found @ [[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]] / (2, 1)
        self.assert_close(np.linalg.norm(found - (1, 0), axis=1), 1)

    def test_the_grid_of_an_array_is_turned_but_not_scaled(self):
        curves = self.read("0 INSERT|2 b|41 5|50 90|70 2|71 2|44 3|45 4", blocks=block("b", line()))
        starts = [curve["points"][0][:2] for curve in curves]
        self.assert_close(starts, [(0, 0), (0, 3), (-4, 0), (-4, 3)])

    def test_layers(self):
        tables = "0 LAYER|2 Off|62 -1|0 LAYER|2 Frozen|70 1|0 LAYER|2 Doors"
        blocks = block("b", line() + line(more="8 own") + line(more="60 1") + line(more="8 OFF"))
        inserts = "".join(f"0 INSERT|2 b|8 {name}|" for name in ("DOORS", "off", "frozen"))
        curves = self.read(inserts, tables=tables, blocks=blocks)
        self.assertEqual([curve["layer"] for curve in curves], ["Doors", "own", "own"])

    def test_a_table_is_its_block(self):
        (curve,) = self.read("0 ACAD_TABLE|2 *T1|10 5|20 5|11 0|21 1", blocks=block("*T1", line()))
        self.assert_ends(curve, (5, 5), (5, 15))
        self.assertEqual(curve["role"], "annotation")


if __name__ == "__main__":
    main()
