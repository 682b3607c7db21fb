"""Writes STEP files for tests, entity by entity or as simple solids.

    file = stp.File()
    plate = file.product("plate", file.drilled_block((40, 30, 10), [(20, 15, 4)]))
    frame = file.product("frame")
    file.place(plate, frame, origin=(0, 0, 50))
    file.text()

As a program, it writes the sample testdata/step/stand.step to standard output.
"""

import math
from typing import NamedTuple

import numpy as np

ORIGIN, X, Y, Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)
UNITS = {"mm": "SI_UNIT(.MILLI.,.METRE.)", "cm": "SI_UNIT(.CENTI.,.METRE.)", "m": "SI_UNIT($,.METRE.)"}


class Raw(str):
    """A reference, or anything else that is written as it is."""


class Product(NamedTuple):
    definition: Raw
    shape: Raw
    frame: Raw


DERIVED = Raw("*")


def spell(value):
    if isinstance(value, Raw):
        return value
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if value is None or isinstance(value, bool):
        return {None: "$", True: ".T.", False: ".F."}[value]
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        mantissa, mark, exponent = repr(float(value)).upper().partition("E")
        return mantissa + ("" if "." in mantissa else ".") + mark + exponent
    return "(" + ",".join(map(spell, value)) + ")"


def reals(values):
    return [float(value) for value in values]


class File:
    def __init__(self):
        self.entities = []
        self.contexts = {}

    def raw(self, text):
        self.entities.append(text)
        return Raw(f"#{len(self.entities)}")

    def add(self, kind, *attributes):
        return self.raw(kind + spell(attributes))

    def item(self, kind, *attributes):
        """An entity whose first attribute is an empty name."""
        return self.add(kind, "", *attributes)

    def text(self):
        data = "".join(f"#{number}={text};\n" for number, text in enumerate(self.entities, 1))
        return (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
            f"FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
        )

    # Geometry

    def point(self, at):
        return self.item("CARTESIAN_POINT", reals(at))

    def points(self, places):
        return [self.point(at) for at in places]

    def direction(self, along):
        return self.item("DIRECTION", reals(along))

    def vector(self, along):
        return self.item("VECTOR", self.direction(along), float(np.linalg.norm(along)))

    def frame(self, origin=ORIGIN, z=Z, x=None):
        return self.item("AXIS2_PLACEMENT_3D", self.point(origin), self.direction(z), x and self.direction(x))

    def operator(self, origin=ORIGIN, scale=1, x=X, y=Y, z=Z):
        x, y, z = map(self.direction, (x, y, z))
        return self.item("CARTESIAN_TRANSFORMATION_OPERATOR_3D", "", None, x, y, self.point(origin), float(scale), z)

    def line(self, start, along):
        return self.item("LINE", self.point(start), self.vector(along))

    def circle(self, radius, *frame):
        return self.item("CIRCLE", self.frame(*frame), float(radius))

    def polyline(self, *places):
        return self.item("POLYLINE", self.points(places))

    def trimmed(self, curve, start, end, sense=True):
        """Each end is a parameter or a point."""
        ends = start, end
        trims = [[Raw(f"PARAMETER_VALUE({spell(float(t))})") if np.isscalar(t) else self.point(t)] for t in ends]
        return self.item("TRIMMED_CURVE", curve, *trims, sense, Raw(".UNSPECIFIED."))

    def composite(self, *segments, kind="COMPOSITE_CURVE"):
        """Each segment is a curve and its sense."""
        parts = [self.add("COMPOSITE_CURVE_SEGMENT", Raw(".CONTINUOUS."), sense, curve) for curve, sense in segments]
        return self.item(kind, parts, False)

    def spline(self, degree, places, *knots, kind="B_SPLINE_CURVE_WITH_KNOTS"):
        """`knots` are the multiplicities and the values, for the kind that has them."""
        rest = (knots[0], reals(knots[1]), Raw(".UNSPECIFIED.")) if knots else ()
        return self.item(kind, degree, self.points(places), Raw(".UNSPECIFIED."), False, False, *rest)

    def surface(self, kind, *sizes, frame=()):
        return self.item(kind, self.frame(*frame), *reals(sizes))

    # Topology. A loop is a list of pairs: an edge, and whether it is taken forwards.

    def vertex(self, at):
        return self.item("VERTEX_POINT", self.point(at))

    def edge(self, curve, start, end=None, sense=True):
        """With no end, the edge is closed."""
        first = self.vertex(start)
        return self.item("EDGE_CURVE", first, first if end is None else self.vertex(end), curve, sense)

    def segment(self, start, end):
        return self.edge(self.line(start, np.subtract(end, start)), start, end)

    def ring(self, radius, center=ORIGIN):
        """A whole circle, anticlockwise about z."""
        return self.edge(self.circle(radius, center), np.add(center, (radius, 0, 0)))

    def loop(self, edges):
        return self.item("EDGE_LOOP", [self.item("ORIENTED_EDGE", DERIVED, DERIVED, *use) for use in edges])

    def face(self, surface, *loops, sense=True, kind="ADVANCED_FACE"):
        """A loop may also be given as an entity."""
        bounds = [self.item("FACE_BOUND", loop if isinstance(loop, Raw) else self.loop(loop), True) for loop in loops]
        return self.item(kind, bounds, surface, sense)

    def solid(self, faces, name=""):
        return self.add("MANIFOLD_SOLID_BREP", name, self.item("CLOSED_SHELL", faces))

    def sheet(self, *faces):
        return self.item("SHELL_BASED_SURFACE_MODEL", [self.item("OPEN_SHELL", faces)])

    # Solids. Their axes are along z, and they have no seam edges.

    def block_faces(self, size, corner=ORIGIN, holes=()):
        places = [np.add(corner, np.multiply(size, (i & 1, i >> 1 & 1, i >> 2))) for i in range(8)]
        edges, faces, rims = {}, [], ([], [])
        for x, y, radius in holes:
            low, high = (self.ring(radius, (x, y, places[i][2])) for i in (0, 4))
            wall = self.surface("CYLINDRICAL_SURFACE", radius, frame=[(x, y, 0)])
            faces.append(self.face(wall, [(low, False)], [(high, True)], sense=False))
            rims[0].append([(low, True)])
            rims[1].append([(high, False)])
        for number, side in enumerate(BLOCK_SIDES):
            loop = []
            for a, b in zip(side, side[1:] + side[:1]):
                key = min(a, b), max(a, b)
                edges[key] = edges.get(key) or self.segment(places[key[0]], places[key[1]])
                loop.append((edges[key], a < b))
            normal = np.cross(places[side[1]] - places[side[0]], places[side[3]] - places[side[0]])
            plane = self.surface("PLANE", frame=(places[side[0]], normal / np.linalg.norm(normal)))
            faces.append(self.face(plane, loop, *(rims[number] if number < 2 else ())))
        return faces

    def block(self, size, corner=ORIGIN):
        return self.solid(self.block_faces(size, corner))

    def drilled_block(self, size, holes, corner=ORIGIN):
        """Each hole is x, y and a radius, and goes right through."""
        return self.solid(self.block_faces(size, corner, holes))

    def cone(self, radius, top_radius, height, base=ORIGIN):
        """It is a cylinder if the radii are equal, and has a tip if the second is 0."""
        top, foot = np.add(base, (0, 0, height)), self.ring(radius, base)
        if radius == top_radius:
            wall = self.surface("CYLINDRICAL_SURFACE", radius, frame=[base])
        else:
            angle = math.atan(abs(top_radius - radius) / height)
            wall = self.surface("CONICAL_SURFACE", radius, angle, frame=(base, (0, 0, np.sign(top_radius - radius))))
        faces = [self.face(self.surface("PLANE", frame=[base]), [(foot, False)], sense=False)]
        if top_radius == 0:
            return self.solid([*faces, self.face(wall, [(foot, True)], self.item("VERTEX_LOOP", self.vertex(top)))])
        head = self.ring(top_radius, top)
        faces.append(self.face(self.surface("PLANE", frame=[top]), [(head, True)]))
        return self.solid([*faces, self.face(wall, [(foot, True)], [(head, False)])])

    def cylinder(self, radius, height, base=ORIGIN):
        return self.cone(radius, radius, height, base)

    def sphere(self, radius, center=ORIGIN):
        pole = self.item("VERTEX_LOOP", self.vertex(np.add(center, (0, 0, radius))))
        return self.solid([self.face(self.surface("SPHERICAL_SURFACE", radius, frame=[center]), pole)])

    def torus(self, major, minor, center=ORIGIN):
        start = self.item("VERTEX_LOOP", self.vertex(np.add(center, (major + minor, 0, 0))))
        return self.solid([self.face(self.surface("TOROIDAL_SURFACE", major, minor, frame=[center]), start)])

    # Products

    def converted_unit(self, kind, name, factor, base):
        measure = self.add(f"{kind}_MEASURE_WITH_UNIT", Raw(f"{kind}_MEASURE({factor})"), base)
        return self.raw(f"(CONVERSION_BASED_UNIT('{name}',{measure}){kind}_UNIT()NAMED_UNIT(*))")

    def context(self, unit="mm", degrees=False):
        if (unit, degrees) not in self.contexts:
            length = self.raw(f"(LENGTH_UNIT()NAMED_UNIT(*){UNITS.get(unit, UNITS['cm'])})")
            length = self.converted_unit("LENGTH", "INCH", 2.54, length) if unit == "in" else length
            angle = self.raw("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
            angle = self.converted_unit("PLANE_ANGLE", "DEGREE", 0.017453292, angle) if degrees else angle
            self.contexts[unit, degrees] = self.raw(
                f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
                "REPRESENTATION_CONTEXT('',''))"
            )
        return self.contexts[unit, degrees]

    def shape(self, *items, **units):
        return self.item("SHAPE_REPRESENTATION", items, self.context(**units))

    def product(self, name, *items, **units):
        application = self.add("APPLICATION_CONTEXT", "")
        product = self.add("PRODUCT", name, name, "", [self.item("PRODUCT_CONTEXT", application, "mechanical")])
        version = self.item("PRODUCT_DEFINITION_FORMATION", "", product)
        stage = self.add("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
        definition, frame = self.item("PRODUCT_DEFINITION", "", version, stage), self.frame()
        shape = self.shape(frame, *items, **units)
        self.add("SHAPE_DEFINITION_REPRESENTATION", self.item("PRODUCT_DEFINITION_SHAPE", "", definition), shape)
        return Product(definition, shape, frame)

    def occurrence(self, child, parent):
        return self.item("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "", "", parent.definition, child.definition, None)

    def relate(self, occurrence, first, second, transformation):
        relation = self.raw(
            f"(REPRESENTATION_RELATIONSHIP('','',{first.shape},{second.shape})"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        subject = self.item("PRODUCT_DEFINITION_SHAPE", "", occurrence)
        self.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", relation, subject)
        return relation

    def place(self, child, parent, origin=ORIGIN, z=Z, x=None):
        """Puts one product in another, and returns the relationship."""
        pair = self.item("ITEM_DEFINED_TRANSFORMATION", "", child.frame, self.frame(origin, z, x))
        return self.relate(self.occurrence(child, parent), child, parent, pair)

    # Styles

    def color(self, color):
        if isinstance(color, str):
            return self.add("DRAUGHTING_PRE_DEFINED_COLOUR", color)
        return self.item("COLOUR_RGB", *reals(color))

    def paint(self, color):
        """A list of style assignments for faces."""
        area = self.item("FILL_AREA_STYLE", [self.item("FILL_AREA_STYLE_COLOUR", self.color(color))])
        side = self.item("SURFACE_SIDE_STYLE", [self.add("SURFACE_STYLE_FILL_AREA", area)])
        return [self.add("PRESENTATION_STYLE_ASSIGNMENT", [self.add("SURFACE_STYLE_USAGE", Raw(".BOTH."), side)])]

    def pen(self, color, font="continuous"):
        """A list of style assignments for curves."""
        font, width = self.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT", font), Raw("POSITIVE_LENGTH_MEASURE(0.1)")
        return [self.add("PRESENTATION_STYLE_ASSIGNMENT", [self.item("CURVE_STYLE", font, width, self.color(color))])]

    def style(self, item, styles):
        return self.item("STYLED_ITEM", styles, item)


# Corner i has the bits of x, y and z. Each side runs anticlockwise from outside; bottom and top come first.
BLOCK_SIDES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


def part(make, **units):
    """The text of a file with one product, whose item or list of items `make` adds to a File."""
    file = File()
    items = make(file)
    file.product("part", *([items] if isinstance(items, Raw) else items), **units)
    return file.text()


def stand():
    file = File()
    plate = file.drilled_block((60, 40, 5), [(30, 20, 6)])
    file.style(plate, file.paint((0.8, 0.6, 0.2)))
    whole = file.product("stand", file.sphere(7, (30, 20, 30)), file.torus(9, 2, (30, 20, 7)))
    file.place(file.product("plate", plate), whole)
    foot = file.product("foot", file.cone(0.4, 0, 1), unit="cm")
    for x in (8, 52):
        file.place(foot, whole, (x, 20, 0), (0, 0, -1))
    return file.text()


if __name__ == "__main__":
    print(stand(), end="")
