"""Simple solids as IGES and DXF, and measures of the drawings that batten makes of them."""

import io
import itertools

import ezdxf
import numpy as np
from harness import Case, sample
from igs import File

Z = (0, 0, 1)
# The corners of a box are numbered by the bits of x, y and z. Each side runs anticlockwise.
SIDES = (0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)


def corners(low, high):
    return np.array([[(low, high)[i >> k & 1][k] for k in range(3)] for i in range(8)], float)


class Model(File):
    """Each method adds a solid and returns the model."""

    def block(self, low, high, holes=()):
        """A hole is (x, y, radius), and goes through along z."""
        at = corners(low, high)
        pairs = [(a, b) for a, b in itertools.combinations(range(8), 2) if a ^ b in (1, 2, 4)]
        curves = [self.line(at[a], at[b]) for a, b in pairs]
        faces = []
        for side in SIDES:
            steps = zip(side, side[1:] + side[:1])
            loop = [pairs.index((a, b)) + 1 if a < b else -pairs.index((b, a)) - 1 for a, b in steps]
            normal = np.sign(np.cross(at[side[1]] - at[side[0]], at[side[2]] - at[side[1]]))
            faces.append((self.analytic(190, at[side[0]], normal), True, [loop]))
        for x, y, radius in holes:
            curves += [self.circle((x, y, z), radius) for z in (low[2], high[2])]
            bottom, top = len(curves) - 1, len(curves)
            faces[0][2].append([bottom])
            faces[1][2].append([-top])
            faces.append((self.analytic(192, (x, y, 0), Z, radius), False, [[bottom], [-top]]))
        self.solid(curves, faces)
        return self

    def cylinder(self, radius, height, at=(0, 0, 0), capped=True):
        ends = at, (*at[:2], at[2] + height)
        faces = [(self.analytic(192, at, Z, radius), False, [[1], [-2]])]
        faces += [(self.analytic(190, end, Z), True, [[i + 1]]) for i, end in enumerate(ends) if capped]
        self.solid([self.circle(end, radius) for end in ends], faces)
        return self

    def revolve(self, curve, at=(0, 0, 0)):
        """Turns `curve`, which is in the xy plane, about the y axis, and then stands y upright."""
        axis = self.line((0, 0), (0, 1), status="00010000")
        self.add(120, axis, curve, 0.0, 2 * np.pi, matrix=self.matrix(((1, 0, 0), (0, 0, -1), (0, 1, 0)), at))
        return self

    def sphere(self, radius, at=(0, 0, 0)):
        return self.revolve(self.add(100, 0, 0, 0, 0, -radius, 0, radius, status="00010000"), at)

    def torus(self, major, minor):
        return self.revolve(self.circle((major, 0), minor, status="00010000"))


def mesh_box(low, high):
    """A DXF of six 3DFACEs."""
    drawing, text = ezdxf.new(), io.StringIO()
    drawing.units = ezdxf.units.MM
    for side in SIDES:
        drawing.modelspace().add_3dface(corners(low, high)[list(side)].tolist())
    drawing.write(text)
    return text.getvalue()


def axes(azimuth, elevation):
    """The directions right, up and towards the eye, as rows."""
    a, e = np.radians([azimuth, elevation])
    right = np.array([np.cos(a), np.sin(a), 0])
    toward = np.array([np.sin(a) * np.cos(e), -np.cos(a) * np.cos(e), np.sin(e)])
    return np.array([right, np.cross(toward, right), toward])


def trace(curve, count=2001):
    return np.array(curve["points"], float) if curve["degree"] == 1 else sample(curve, count)


def length(curves):
    return sum(np.linalg.norm(np.diff(trace(curve), axis=0), axis=1).sum() for curve in curves)


def cloud(curves):
    return np.concatenate([sample(curve, 201) for curve in curves])


def on_layer(curves, layer):
    return [curve for curve in curves if curve["layer"] == layer]


class SolidCase(Case):
    def lines(self, model, *options):
        return self.curves(model.bytes() if isinstance(model, File) else model, *options)

    def entities(self, model, *options):
        """The model space of the DXF, as ezdxf reads it."""
        return ezdxf.readfile(self.convert(model.bytes(), "out.dxf", *options)).modelspace()
