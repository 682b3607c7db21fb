"""Small DXF files, written tag by tag, and measures of what batten makes of them."""

import re
import struct

import ezdxf
import numpy as np
from harness import Case, sample


def tags(text):
    """The pairs in "0 LINE|10 1.5": each is a code, a blank and a value."""
    return [(int(tag.split(" ")[0]), tag.partition(" ")[2]) for tag in text.split("|") if tag]


def pairs(entities, header="", tables="", blocks="", objects=""):
    parts = dict(HEADER=header, TABLES=tables, BLOCKS=blocks, ENTITIES=entities, OBJECTS=objects)
    sections = [f"0 SECTION|2 {name}|{body}|0 ENDSEC|" for name, body in parts.items() if body]
    return tags("".join(sections) + "0 EOF")


def dxf(entities, **sections):
    return "".join(f"{code:3}\n{value}\n" for code, value in pairs(entities, **sections))


def binary(entities, short_codes, **sections):
    data = b"AutoCAD Binary DXF\r\n\x1a\0"
    for code, value in pairs(entities, **sections):
        is_short = short_codes and code < 255
        data += bytes([code]) if is_short else b"\xff" * short_codes + struct.pack("<H", code)
        if 10 <= code < 60 or 210 <= code < 240 or code == 1040:
            data += struct.pack("<d", float(value))
        elif 60 <= code < 100:
            data += struct.pack("<h" if code < 90 else "<i", int(value))
        else:
            data += value.encode() + b"\0"
    return data


def block(name, body, base=(0, 0)):
    return f"0 BLOCK|2 {name}|10 {base[0]}|20 {base[1]}|{body}|0 ENDBLK|"


def line(x0=0, y0=0, x1=10, y1=0, more=""):
    return f"0 LINE|10 {x0}|20 {y0}|11 {x1}|21 {y1}|{more}|"


def points(code, *coordinates):
    return "".join(f"{code + 10 * i} {value}|" for p in coordinates for i, value in enumerate(p))


def square(low, high):
    return points(10, (low, low), (high, low), (high, high), (low, high))


def cloud(curves, count=201):
    return np.concatenate([sample(curve, count) for curve in curves])


def with_role(curves, role):
    return [curve for curve in curves if curve["role"] == role]


def length(curves):
    steps = [np.diff(sample(c, 600 * (len(c["points"]) - 1) + 1), axis=0) for c in curves]
    return sum(np.linalg.norm(step, axis=1).sum() for step in steps)


class DrawingCase(Case):
    def read(self, entities, *options, **sections):
        return self.curves(dxf(entities, **sections), *options)

    def assert_ends(self, curve, start, end, tolerance=1e-9):
        expected = [(*start, 0)[:3], (*end, 0)[:3]]
        self.assert_close(sample(curve, 2), expected, tolerance)

    def assert_box(self, curves, low, high, tolerance=1e-3):
        found = cloud(curves, 1201)[:, : len(low)]
        self.assert_close([found.min(axis=0), found.max(axis=0)], [low, high], tolerance)

    def picture(self, entities, *options, **sections):
        """The drawing inside a frame from 0 to 100, as RGB indexed [y, x] in tenths, with y up."""
        frame = "0 SOLID|8 frame|420 65793|" + "".join(
            points(10 + i, p) for i, p in enumerate([(0, 0), (1, 0), (0, 1)])
        )
        frame += "0 SOLID|8 frame|420 65793|" + "".join(
            points(10 + i, p) for i, p in enumerate([(100, 100), (99, 100), (100, 99)])
        )
        pixels = self.render(dxf(frame + entities, **sections), "--width", "1200", *options)[::-1]
        rows, columns = np.nonzero((pixels[..., :3] < 128).any(axis=2) & (pixels[..., 3] > 128))
        steps = (np.arange(1000) + 0.5) / 1000
        ys = (rows.min() + steps * (np.ptp(rows) + 1)).astype(int)
        xs = (columns.min() + steps * (np.ptp(columns) + 1)).astype(int)
        return pixels[np.ix_(ys, xs)][..., :3]

    def ink_box(self, entities, **sections):
        """Left, bottom, right and top of what is drawn between 2 and 98."""
        rows, columns = np.nonzero(self.picture(entities, **sections)[20:980, 20:980].min(axis=2) < 128)
        return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) / 10 + 2

    def words(self, source, *options):
        """The text of each TEXT that is written back."""
        texts = ezdxf.readfile(self.convert(source, "words.dxf", *options)).query("TEXT")
        unescape = re.compile(r"\\U\+(\w{4})")
        return [unescape.sub(lambda m: chr(int(m[1], 16)), text.dxf.text) for text in texts]
