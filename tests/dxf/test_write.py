"""What is written, as ezdxf reads it."""

import json

import ezdxf
import numpy as np
from drawing import DrawingCase, dxf, line, points
from ezdxf.math import bulge_to_arc
from harness import TESTDATA, main, sample
from scipy.spatial import cKDTree

WAVE = {
    "degree": 3,
    "knots": [0, 0, 0, 0, 0.01, 1, 1, 1, 2, 2, 2, 2],
    "points": [[0, 0, 0], [0, 0, 0], [90, 70, 0], [-40, 60, 0], [50, 0, 0], [60, 40, 0], [99, -30, 0], [99, 9, 0]],
    "weights": [1, 1, 2, 1, 1, 0.5, 1, 1],
}  # fmt: skip


def page(body):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100" '
        f'fill="none" stroke="black">{body}</svg>'
    )


def splines(*curves):
    return json.dumps({"format": "batten-splines", "version": 1, "unit": "mm", "curves": curves})


class Writing(DrawingCase):
    def written(self, source, *options):
        """The entities, once the file has passed an audit."""
        self.document = ezdxf.readfile(self.convert(source, "out.dxf", *options))
        audit = self.document.audit()
        self.assertEqual([entry.message for entry in audit.errors + audit.fixes], [])
        return list(self.document.modelspace())

    def one(self, kind, source, *options):
        (entity,) = self.written(source, *options)
        self.assertEqual(entity.dxftype(), kind)
        return entity


class Kinds(Writing):
    def test_y_points_up(self):
        entity = self.one("LINE", page('<path d="M10 10 L30 20"/>'))
        self.assert_close([entity.dxf.start.xyz, entity.dxf.end.xyz], [(10, 90, 0), (30, 80, 0)])
        self.assertEqual(self.document.units, 4)

    def test_circles(self):
        for body in '<circle cx="30" cy="20" r="5"/>', '<path d="M25 20a5 5 0 0 0 10 0a5 5 0 0 0-10 0z"/>':
            circle = self.one("CIRCLE", page(body)).dxf
            self.assert_close([*circle.center.xyz, circle.radius, circle.extrusion.z], (30, 80, 0, 5, 1))

    def test_a_clockwise_arc_is_turned_round(self):
        arc = self.one("ARC", page('<path d="M50 40A10 10 0 0 1 60 50"/>')).dxf
        self.assert_close([arc.start_angle, arc.end_angle, arc.extrusion.z], (0, 90, 1))

    def test_a_sheared_circle_is_an_ellipse(self):
        ellipse = self.one("ELLIPSE", page('<circle r="10" transform="skewX(45)"/>')).dxf
        golden = (1 + 5**0.5) / 2
        self.assert_close([ellipse.major_axis.magnitude, ellipse.ratio], (10 * golden, golden**-2))

    def test_conics_in_space(self):
        arc = self.one("ARC", dxf("0 ARC|10 1|20 2|30 3|40 4|50 20|51 300|210 1|220 2|230 2")).dxf
        self.assert_close([*arc.center.xyz, arc.start_angle, arc.end_angle], (1, 2, 3, 20, 300))
        ellipse = self.one("ELLIPSE", dxf("0 ELLIPSE|11 4|40 0.5|41 1|42 3|230 -1"))
        ends = [(4 * np.cos(t), -2 * np.sin(t), 0) for t in (3, 1)]
        self.assert_close([ellipse.start_point.xyz, ellipse.end_point.xyz], ends)

    def test_an_outline_of_lines_and_arcs_is_one_polyline(self):
        outline = self.one("LWPOLYLINE", page('<rect width="40" height="20" rx="5"/>'))
        self.assertTrue(outline.closed)
        self.assert_close(sorted(p[4] for p in outline), [-np.tan(np.pi / 8)] * 4 + [0] * 4)

    def test_a_polyline_off_any_plane(self):
        corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]]
        curve = {"degree": 1, "knots": [0, 0, 1, 2, 3, 3], "points": corners}
        self.assert_close([p.xyz for p in self.one("POLYLINE", splines(curve)).points()], corners)

    def test_a_spline_is_exact(self):
        tool = self.one("SPLINE", splines(WAVE)).construction_tool()
        self.assert_close([tool.point(t).xyz for t in np.linspace(0, 2, 101)], sample(WAVE))

    def test_no_inner_knot_is_repeated_more_than_the_degree(self):
        curve = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1, 2, 2, 2], "weights": [1, 2, 1, 3, 1, 3]}
        curve["points"] = [[0, 0, 0], [1, 2, 0], [3, 0, 0], [3, 0, 0], [4, 5, 0], [9, 0, 0]]
        entity = self.one("SPLINE", splines(curve))
        self.assertEqual(list(entity.knots), [0, 0, 0, 1, 1, 2, 2, 2])
        tool = entity.construction_tool()
        self.assert_close([tool.point(t).xyz for t in np.linspace(0, 2, 101)], sample(curve))

    def test_a_mixed_outline_stays_whole_only_if_it_is_closed(self):
        path = "M0 0H20A5 5 0 0 1 25 5C25 20 9 30 0 9"
        self.assertTrue(self.one("SPLINE", page(f'<path d="{path}Z"/>')).closed)
        kinds = [entity.dxftype() for entity in self.written(page(f'<path d="{path}"/>'))]
        self.assertEqual(kinds, ["LINE", "ARC", "SPLINE"])


class Looks(Writing):
    def test_layers_colours_and_pens(self):
        tables = "0 LTYPE|2 D|49 3|49 -1|0 LAYER|2 cut|62 1"
        source = line(more="8 cut") + line(more="8 cut|420 1193046|370 35|6 D|48 2")
        plain, fancy = self.written(dxf(source, tables=tables))
        self.assertEqual((plain.dxf.layer, plain.dxf.color), ("cut", 256))
        self.assertEqual(self.document.layers.get("cut").color, 1)
        self.assertEqual((fancy.rgb, fancy.dxf.lineweight), ((0x12, 0x34, 0x56), 35))
        pattern = self.document.linetypes.get(fancy.dxf.linetype).pattern_tags.tags
        self.assertEqual([tag.value for tag in pattern if tag.code == 49], [6, -2])

    def test_names_are_made_valid_and_distinct(self):
        names = ["a/b", "A:B", "轮廓", "x\n  0\nEOF"]
        entities = self.written(splines(*[{**WAVE, "layer": name} for name in names]))
        self.assertEqual([e.dxf.layer for e in entities], ["a_b", "A_B_2", "轮廓", "x_  0_EOF"])

    def test_text_stays_text_in_any_plane(self):
        tags = "10 1|20 2|30 3|40 4|1 5%%%%%%d|50 30|41 0.8|51 15|210 0|220 -0.6|230 0.8"
        text = self.one("TEXT", dxf("0 TEXT|" + tags)).dxf
        found = [*text.insert.xyz, text.height, text.rotation, text.width, text.oblique]
        self.assert_close([*found, *text.extrusion.xyz], (1, 2, 3, 4, 30, 0.8, 15, 0, -0.6, 0.8), 1e-6)
        self.assertEqual(text.text, "5%%%%d")

    def test_lettering_is_outlined(self):
        outlines = self.written(page('<text y="50" font-family="DejaVu Sans">OL</text>'))
        self.assertEqual(sorted(e.dxftype() for e in outlines), ["LWPOLYLINE", "SPLINE", "SPLINE"])

    def test_annotation_does_not_become_geometry(self):
        kinds = [e.dxftype() for e in self.written(dxf("0 LEADER|" + points(10, (0, 0), (9, 9))))]
        self.assertEqual(kinds, ["LEADER", "HATCH"])


class Structure(Writing):
    def test_an_empty_file_is_not_written(self):
        self.assertIn("nothing", self.refused(dxf("0 3DSOLID"), output="out.dxf"))

    def test_every_handle_is_unique_and_every_pointer_leads_somewhere(self):
        lines = self.convert(TESTDATA / "dxf/bracket.dxf", "out.dxf").read_text("cp1252").splitlines()
        tags = [(int(code), value) for code, value in zip(lines[::2], lines[1::2])]
        seed, *handles = [int(value, 16) for code, value in tags if code in (5, 105)]
        self.assertEqual(len(handles), len(set(handles)))
        self.assertGreater(seed, max(handles))
        pointers = {int(value, 16) for code, value in tags if code in (330, 340, 350, 390)}
        self.assertLessEqual(pointers, {0, *handles})
        tables = [b[1] for a, b in zip(tags, tags[1:]) if a == (0, "TABLE")]
        self.assertEqual(tables, "VPORT LTYPE LAYER STYLE VIEW UCS APPID DIMSTYLE BLOCK_RECORD".split())


class Release12(Writing):
    @staticmethod
    def trace(polyline):
        """Dense points along it, and the change of direction at each inner vertex."""
        vertices = [(v.dxf.location.vec2, v.dxf.bulge) for v in polyline.vertices]
        found, directions, t = [], [], np.linspace(0, 1, 4000)[:, None]
        for (start, bulge), (end, _) in zip(vertices, vertices[1:]):
            half, chord = 2 * np.arctan(bulge), (end - start).angle
            directions += [chord - half, chord + half]
            if bulge == 0:
                found.append((1 - t) * tuple(start) + t * tuple(end))
                continue
            center, _, _, radius = bulge_to_arc(start, end, bulge)
            angles = (start - center).angle + 2 * half * t
            found.append(tuple(center) + radius * np.hstack([np.cos(angles), np.sin(angles)]))
        kinks = np.array(directions[2::2]) - directions[1:-1:2]
        return np.concatenate(found), np.abs(np.angle(np.exp(1j * kinks)))

    def test_biarcs_keep_to_the_tolerance(self):
        curve = sample(WAVE, 2_000_001)[:, :2]
        counts = []
        for tolerance in 0.2, 0.025:
            options = "--dxf-version", "R12", "--tolerance", f"{tolerance}mm"
            polyline = self.one("POLYLINE", splines(WAVE), *options)
            arcs, kinks = self.trace(polyline)
            self.assertLess(cKDTree(curve).query(arcs[::20])[0].max(), tolerance)
            self.assertLess(cKDTree(arcs).query(curve[::500])[0].max(), tolerance)
            self.assertEqual((kinks > 1e-4).sum(), 1)  # the curve's one corner
            counts.append(len(polyline))
        self.assertEqual(self.document.dxfversion, "AC1009")
        self.assertLess(counts[1], 2.5 * counts[0])  # an eighth of the error takes twice the arcs

    def test_only_old_entities(self):
        entities = self.written(TESTDATA / "dxf/bracket.dxf", "--dxf-version", "R12")
        self.assertEqual({e.dxftype() for e in entities}, {"LINE", "ARC", "CIRCLE", "POLYLINE", "TEXT"})
        self.assertIn("annotation", self.warnings)


if __name__ == "__main__":
    main()
