"""Products, their places, units, colours and layers."""

import numpy as np
import stp
from harness import Case, main
from stp import X, Y

TURNED = [[(10, 20, 30), (10, 21, 30), (8, 21, 30)]]  # the hook, turned a quarter about z and moved


def hook(f):
    return f.polyline((0, 0, 0), (1, 0, 0), (1, 2, 0))


class Placements(Case):
    def places(self, file, *options):
        return sorted(curve["points"] for curve in self.curves(file.text(), *options))

    def test_each_context_has_its_own_unit(self):
        f = stp.File()
        whole = f.product("whole", unit="m")
        f.place(f.product("hook", hook(f), unit="in"), whole, (0.1, 0, 0))
        self.assert_close(self.places(f), [[(100, 0, 0), (125.4, 0, 0), (125.4, 50.8, 0)]])
        self.assert_close(self.places(f, "--unit", "cm"), [[(1, 0, 0), (11, 0, 0), (11, 20, 0)]])

    def test_placements_nest(self):
        f = stp.File()
        whole, arm = f.product("whole"), f.product("arm")
        f.place(f.product("hook", hook(f)), arm, (20, 0, 0))
        f.place(arm, whole, (10, 0, 30), x=Y)
        self.assert_close(self.places(f), TURNED)

    def test_writers_swap_the_representations_and_the_placements(self):
        for swaps_shapes, swaps_frames in ((False, False), (True, True), (False, True), (True, False)):
            f = stp.File()
            inner, outer = f.frame((1, 0, 0)), f.frame((10, 21, 30), x=Y)
            child, parent = f.product("hook", hook(f), inner), f.product("whole", outer)
            pair = f.item("ITEM_DEFINED_TRANSFORMATION", "", *[inner, outer][:: -1 if swaps_frames else 1])
            f.relate(f.occurrence(child, parent), *[child, parent][:: -1 if swaps_shapes else 1], pair)
            self.assert_close(self.places(f), TURNED)

    def test_an_operator_places_a_part(self):
        f = stp.File()
        child, parent = f.product("hook", hook(f)), f.product("whole")
        f.relate(f.occurrence(child, parent), child, parent, f.operator((10, 20, 30), x=Y, y=(-1, 0, 0)))
        self.assert_close(self.places(f), TURNED)

    def test_an_occurrence_that_a_map_places_is_drawn_once(self):
        for has_relationship in (False, True):
            f = stp.File()
            child = f.product("hook", hook(f))
            source = f.add("REPRESENTATION_MAP", child.frame, child.shape)
            parent = f.product("whole", f.item("MAPPED_ITEM", source, f.frame((10, 20, 30), x=Y)))
            if has_relationship:
                f.place(child, parent, (10, 20, 30), x=Y)
            else:
                f.occurrence(child, parent)
            self.assert_close(self.places(f), TURNED)

    def test_a_file_with_no_product(self):
        f = stp.File()
        source = f.add("REPRESENTATION_MAP", f.frame(), f.shape(hook(f)))
        f.shape(f.item("MAPPED_ITEM", source, f.frame((10, 20, 30), x=Y)))
        self.assert_close(self.places(f), TURNED)

    def test_geometry_is_tied_to_a_product_in_either_order(self):
        for step in (1, -1):
            f = stp.File()
            f.item("SHAPE_REPRESENTATION_RELATIONSHIP", "", *[f.product("hook").shape, f.shape(hook(f))][::step])
            self.assertEqual([curve["layer"] for curve in self.curves(f.text())], ["hook"])

    def test_a_replica_of_a_solid(self):
        source = stp.part(lambda f: f.item("SOLID_REPLICA", f.block((1, 2, 3)), f.operator(X, 2)))
        points = np.concatenate([curve["points"] for curve in self.curves(source, "--surfaces", "edges")])
        self.assert_close([points.min(0), points.max(0)], [(1, 0, 0), (3, 4, 6)])

    def test_layers_pick_parts_and_subassemblies(self):
        f = stp.File()
        whole, arm, pin, wire = f.product("whole"), f.product("arm", hook(f)), f.product("pin", hook(f)), hook(f)
        f.add("PRESENTATION_LAYER_ASSIGNMENT", "wires", "", [wire])
        for child, parent in ((arm, whole), (pin, arm), (pin, whole), (f.product("loom", wire), whole)):
            f.place(child, parent)
        for layers, count in {"whole": 4, "arm": 2, "pin": 2, "arm,-pin": 1, "-arm": 2, "wires": 1, "loom": 1}.items():
            self.assertEqual(len(self.places(f, f"--layers={layers}")), count, layers)

    def test_ten_thousand_parts_are_within_the_limits(self):
        f = stp.File()
        whole, row = f.product("whole"), f.product("row")
        nut = f.product("nut", f.drilled_block((8, 8, 3), [(4, 4, 2)]))
        for i in range(100):
            f.place(nut, row, (10 * i, 0, 0))
            f.place(row, whole, (0, 10 * i, 0))
        self.assertIn(b"140000", self.batten("info", self.write("input", f.text()), "--json").stdout)

    def test_an_assembly_that_contains_itself(self):
        f = stp.File()
        a, b = f.product("a", hook(f)), f.product("b")
        f.place(a, b)
        f.place(b, a)
        self.assertRegex(self.refused(f.text()), r"input:\d+: .*contains itself")

    def test_what_is_left_out_is_named(self):
        f = stp.File()
        f.add("DOCUMENT_FILE", "bolt.stp", "", None, None, "", None)
        f.item("ANNOTATION_CURVE_OCCURRENCE", f.pen("red"), hook(f))
        f.block((1, 1, 1))
        self.assertIn('"bolt.stp"', self.refused(f.text()))
        f.product("hook", hook(f))
        self.assertEqual(len(self.places(f)), 1)
        for words in ('"bolt.stp"', "(PMI)", "a solid that is in no product"):
            self.assertIn(words, self.warnings)


class Styles(Case):
    def hues(self, file, count):
        """The strongest channel at the middle of each of a row of blocks, seen from above."""
        pixels = self.render(file.text(), "--surfaces", "shaded", "--view", "top", "--width", 40 * count)
        return "".join("rgb"[pixels[len(pixels) // 2, 20 + 40 * i, :3].argmax()] for i in range(count))

    def test_the_innermost_colour_wins_and_an_override_beats_it(self):
        f = stp.File()
        faces = [f.block_faces((9, 9, 1), (10 * i, 0, 0)) for i in range(4)]
        solids = [f.solid(each) for each in faces]
        f.style(f.product("row", *solids).shape, f.paint("red"))
        for solid in solids[1:3]:
            f.style(solid, f.paint((0.1, 0.9, 0.2)))
        f.style(faces[2][1], f.paint("blue"))
        f.item("OVER_RIDING_STYLED_ITEM", f.paint("green"), solids[3], None)
        f.style(solids[3], f.paint("blue"))
        self.assertEqual(self.hues(f, 4), "rgbg")

    def test_one_occurrence_may_have_its_own_colour(self):
        f = stp.File()
        solid, whole, pair = f.block((9, 9, 1)), f.product("whole"), f.product("pair")
        plain, tile = f.style(solid, f.paint("red")), f.product("tile", solid)
        tiles = [f.place(tile, pair, (x, 0, 0)) for x in (0, 10)]
        pairs = [f.place(pair, whole, (x, 0, 0)) for x in (0, 20, 40)]
        for color, context in (("green", [pairs[0], tiles[1]]), ("blue", [tiles[0], pairs[2]])):
            f.item("CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM", f.paint(color), solid, plain, context)
        self.assertEqual(self.hues(f, 6), "rgrrbr")

    def test_curves_take_colours_and_fonts_but_edges_stay_plain(self):
        f = stp.File()
        solid, curve = f.block((9, 9, 1)), f.circle(20)
        f.style(solid, f.paint("green") + f.pen("green"))
        f.style(curve, f.pen("red", "dashed"))
        f.product("part", solid, curve)
        drawing = self.convert(f.text(), "out.svg", "--surfaces", "edges").read_text()
        self.assertRegex(drawing, 'stroke="(red|#f00|#ff0000)"[^>]*stroke-dasharray')
        self.assertNotRegex(drawing, "lime|#0f0|#00ff00")

    def test_invisible_items_and_layers(self):
        f = stp.File()
        curves = [f.circle(radius) for radius in (1, 2, 3)]
        layer = f.add("PRESENTATION_LAYER_ASSIGNMENT", "off", "", curves[1:2])
        f.add("INVISIBILITY", [f.style(curves[0], f.pen("red")), layer])
        f.product("part", *curves)
        self.assert_close([curve["points"][0] for curve in self.curves(f.text())], [(3, 0, 0)])
        self.assertIn("invisible (2 times)", self.warnings)


if __name__ == "__main__":
    main()
