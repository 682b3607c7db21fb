"""batten XML loses nothing: random documents, made here, come back element for element."""

import random
import xml.etree.ElementTree as ET

from harness import TESTDATA, Case, main

NAMES = ["0", "Wände & <Türen>", 'a "b"\tc', "  spaced  ", "層"]


class Maker:
    """Makes documents in the writer's own normal form, so that the trees can be compared."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self):
        return self.random.uniform(-1, 1) * 10.0 ** self.random.choice([-9, 0, 2, 2, 2, 9])

    def maybe(self, chance=0.4):
        return self.random.random() < chance

    def knots(self, degree, count):
        return sorted(self.random.uniform(-5, 5) for _ in range(count + degree + 1))

    def weights(self, count):
        return [self.random.uniform(0.1, 9) for _ in range(count)]

    def add(self, parent, tag, **attributes):
        element = ET.SubElement(parent, tag)
        self.set(element, **attributes)
        return element

    def set(self, element, **attributes):
        for name, value in attributes.items():
            text = " ".join(map(repr, value)) if isinstance(value, list) else str(value)
            element.set(name.replace("_", "-"), text)

    def curve(self, parent, dimension):
        degree, tag = self.random.randint(1, 9), self.random.choice(["bezier", "bspline", "nurbs"])
        extra = self.random.randint(1, 3)
        count = degree + 1 + (degree * extra if tag == "bezier" else extra)
        points = [self.number() for _ in range(count * dimension)]
        element = self.add(parent, tag, degree=degree, points=points)
        if dimension == 3:
            self.set(element, dimension=3)
        if tag == "nurbs" or (tag == "bezier" and self.maybe()):
            self.set(element, weights=self.weights(count))
        if tag != "bezier":
            self.set(element, knots=self.knots(degree, count))
        return element

    def contours(self, parent, dimension, closed):
        for _ in range(self.random.randint(2, 3)):
            contour = self.add(parent, "contour", **({"closed": "loosely"} if closed else {}))
            for _ in range(self.random.randint(1, 3)):
                self.curve(contour, dimension)

    def color(self, alpha=""):
        return f"color(srgb {' '.join(repr(self.random.random()) for _ in range(3))}{alpha})"

    def paint(self, element):
        self.set(element, fill=self.random.choice(["none", "ink", "#12ab9f", self.color()]))
        self.set(element, stroke=self.random.choice(["ink", "#f80", self.color()]))
        choices = {
            "stroke_opacity": self.random.random(),
            "stroke_width": abs(self.number()),
            "stroke_linecap": self.random.choice(["round", "square"]),
            "stroke_miterlimit": self.random.uniform(1, 9),
            "stroke_dasharray": self.weights(4),
            "vector_effect": self.random.choice(["pen", "non-scaling-stroke"]),
            "fill_rule": "evenodd",
            "shape_rendering": "crispEdges",
            "layer": self.random.choice(NAMES),
        }
        self.set(element, **{name: value for name, value in choices.items() if self.maybe()})

    def shape(self, parent, dimension):
        if self.maybe():
            element = self.curve(parent, dimension)
        else:
            element = self.add(parent, "shape")
            self.contours(element, dimension, self.maybe())
        self.paint(element)
        if self.maybe():
            self.set(element, role=self.random.choice(["edge", "isoline", "annotation", "point"]))

    def surface(self, parent, _dimension):
        degrees = [self.random.randint(1, 4) for _ in "uv"]
        counts = [degree + self.random.randint(1, 3) for degree in degrees]
        total = counts[0] * counts[1]
        element = self.add(parent, "surface", degree=degrees, count=counts)
        self.set(element, points=[self.number() for _ in range(3 * total)])
        for name, degree, count in zip(("knots_u", "knots_v"), degrees, counts):
            self.set(element, **{name: self.knots(degree, count)})
        self.paint(element)
        if self.maybe():
            self.set(element, weights=self.weights(total), edges="drawn")
        if self.maybe():
            self.contours(element, 2, True)

    def stops(self, value):
        offsets = sorted(self.random.random() for _ in range(self.random.randint(1, 4)))
        return ", ".join(f"{value()} {offset!r}" for offset in offsets)

    def diffusion(self, parent, _dimension):
        width, height = self.weights(2)
        element = self.add(
            parent, "diffusion", x=self.number(), y=self.number(), width=width, height=height
        )
        for _ in range(self.random.randint(0, 3)):
            curve = self.curve(element, 2)
            self.set(curve, left=self.stops(lambda: self.color(f" / {self.random.random()!r}")))
            self.set(curve, right="barrier" if self.maybe() else self.stops(self.color))
            if self.maybe():
                self.set(curve, blur=self.stops(self.random.random), along="spans")

    def group(self, parent, dimension):
        matrix = " ".join(repr(self.random.uniform(-2, 2)) for _ in range(6))
        element = self.add(parent, "g", name=self.random.choice(NAMES))
        if self.maybe():
            self.set(element, transform=f"matrix({matrix})", opacity=self.random.random())
        self.fill(element, dimension, [self.shape, self.shape, self.surface, self.diffusion])

    def fill(self, parent, dimension, kinds):
        for _ in range(self.random.randint(1, 5)):
            self.random.choice(kinds)(parent, dimension)

    def document(self):
        root = ET.Element("batten", version="1", author=self.random.choice(NAMES))
        self.add(root, "title").text = NAMES[1]
        for name in NAMES:
            self.add(root, "layer", name=name, **({"color": self.color()} if self.maybe() else {}))
        kinds = [self.shape, self.surface, self.diffusion, self.group]
        self.fill(self.add(root, "model", source_unit="in"), 3, kinds)
        for unit in self.random.sample(["mm", "in", "pt", ""], self.random.randint(0, 3)):
            width, height = (f"{value!r}{unit}" for value in self.weights(2))
            page = self.add(root, "page", width=width, height=height, preserveAspectRatio="none")
            self.set(page, viewBox=[self.number(), self.number(), *self.weights(2)])
            if self.maybe():
                self.set(page, sheet="true")
            self.fill(page, 2, kinds)
        return root


def meaning(text):
    """The words of an attribute, with its numbers as the doubles that they stand for."""

    def value(word):
        try:
            return float(word)
        except ValueError:
            return word

    return [value(word) for word in text.translate(str.maketrans(",()", "   ")).split()]


class RoundTrip(Case):
    def assert_same(self, actual, expected):
        self.assertEqual(actual.tag, expected.tag)
        self.assertEqual((actual.text or "").strip(), expected.text or "")
        self.assertEqual(sorted(actual.attrib), sorted(expected.attrib), actual.tag)
        for name, text in expected.attrib.items():
            if name in ("name", "layer", "author"):
                self.assertEqual(actual.get(name), text)
            else:
                self.assertEqual(meaning(actual.get(name)), meaning(text), name)
        self.assertEqual(len(actual), len(expected))
        for pair in zip(actual, expected):
            self.assert_same(*pair)

    def test_random_documents(self):
        for seed in range(60):
            with self.subTest(seed=seed):
                document = Maker(seed).document()
                written = self.convert(ET.tostring(document), "out.xml", "--strict")
                self.assert_same(ET.parse(written).getroot(), document)

    def test_text_that_stands_upright_in_model_space(self):
        """The frame's x runs along the model's x, and its y down the model's z."""
        source = (
            '<batten version="1"><model><g transform="matrix(1 0 0 0 0 5)">'
            '<text font-family="DejaVu Sans" lift="0 -1 7">L</text></g></model></batten>'
        )
        flat = source.replace("0 0 5)", "-1 0 5)").replace("0 -1 7", "0 0 0")
        expected = self.render(flat, "--view", "top", "--width", "60")
        written = self.convert(source, "out.xml")
        self.assert_close(self.render(written, "--view", "front", "--width", "60"), expected, 1)
        outlines = self.curves(self.convert(source, "out.xml", "--text-as-paths"))
        self.assert_close(min(point[2] for point in outlines[0]["points"]), 7)

    def test_test_data_keeps_its_curves_and_its_picture(self):
        for path in sorted(TESTDATA.rglob("*")):
            if path.suffix not in (".xml", ".svg", ".dxf", ".igs", ".step", ".curves"):
                continue
            with self.subTest(path.name):
                written = self.convert(path, "out.xml")
                self.assert_close(
                    self.render(written, "--width", "300"), self.render(path, "--width", "300"), 1
                )
                if path.parent.name != "diffusion":
                    # Text that cannot stay text comes back as outlines, which are annotations.
                    skipped = "annotation" if path.suffix == ".svg" else None
                    actual, expected = (
                        [curve for curve in self.curves(source) if curve["role"] != skipped]
                        for source in (written, path)
                    )
                    self.assertEqual(actual, expected)


if __name__ == "__main__":
    main()
