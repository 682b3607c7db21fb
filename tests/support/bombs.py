"""Small files that would each take far too much time or memory, and the limits that stop them.

As a program, this writes them into a folder, and lists the arguments that convert each.
"""

import base64
import gzip
import io
import json
import math
import random
import sys
from pathlib import Path
from typing import Callable, NamedTuple

import igs
import stp
from drawings import rectangle, splines
from PIL import Image


class Bomb(NamedTuple):
    limit: str
    make: Callable
    outputs: tuple = ("png", "pdf")
    options: tuple = ()


def page(body, size=2000):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}">{body}</svg>'


def packed(start, middle, megabytes, end=""):
    """Gzip data with that much of `middle`, made quickly by repeating one member."""
    member = gzip.compress((middle * (10**6 // len(middle))).encode())
    return gzip.compress(start.encode()) + member * megabytes + gzip.compress(end.encode())


def data_uri(size):
    data = io.BytesIO()
    Image.new("RGB", (size, size), "red").save(data, "png")
    return "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()


def chain(element, levels=40):
    """Each level refers to the one before it."""
    return "".join(element.format(n, n - 1) for n in range(1, levels + 1))


def copies(element, levels, fan=10):
    """Draws `element` fan ** levels times."""
    groups = chain('<g id="u{0}">' + '<use href="#u{1}"/>' * fan + "</g>", levels)
    return f'<defs><g id="u0">{element}</g>{groups}</defs><use href="#u{levels}"/>'


def square(size, attributes=""):
    return f'<rect width="{size}" height="{size}" {attributes}/>'


def gradient(attributes="", stops='<stop stop-color="red" stop-opacity=".5"/><stop offset="1"/>'):
    return f'<linearGradient id="g" {attributes}>{stops}</linearGradient>'


def files_within_files():
    text = page(square(9))
    for _ in range(8):
        data = base64.b64encode(gzip.compress(text.encode())).decode()
        text = page(copies(f'<image width="99" height="99" href="data:image/svg+xml;base64,{data}"/>', 2))
    return text


def dxf(entities, blocks="", tables=""):
    sections = {"TABLES": tables, "BLOCKS": blocks, "ENTITIES": entities}
    return "".join(f"0\nSECTION\n2\n{name}\n{text}0\nENDSEC\n" for name, text in sections.items()) + "0\nEOF\n"


def blocks(entity, tables=""):
    doubled = chain("0\nBLOCK\n2\nB{0}\n0\nINSERT\n2\nB{1}\n0\nINSERT\n2\nB{1}\n10\n1\n0\nENDBLK\n")
    return dxf("0\nINSERT\n2\nB40\n", f"0\nBLOCK\n2\nB0\n{entity}0\nENDBLK\n{doubled}", tables)


def doubled_assembly(add_item, levels=40):
    file = stp.File()
    part = file.product("0", add_item(file))
    for depth in range(levels):
        child, part = part, file.product(str(depth + 1))
        for x in (0, 1):
            file.place(child, part, (x, 0, 0))
    return file.text()


def doubled_item(add_item, double):
    def make(file):
        item = add_item(file)
        for _ in range(40):
            item = double(file, item)
        return item

    return stp.part(make)


def step_set(file, item):
    return file.item("GEOMETRIC_SET", [item, item])


def subfigures(add_part, levels=40, fan=2):
    file = igs.File()
    parts = [add_part(file)]
    for depth in range(levels):
        figure = file.add(308, depth, "s", len(parts), *parts, status="00000200")
        parts = [file.add(408, figure, i, 0, 0, 1, **PART) for i in range(fan)]
    file.add(408, file.add(308, levels, "s", fan, *parts, status="00000200"), 0, 0, 0, 1)
    return file.bytes()


def high_surface(file):
    return file.bezier_surface([[(i, j, i * j % 5 * 9) for i in range(31)] for j in range(31)], **PART)


def tangled_faces():
    """Each edge passes behind thousands of others."""
    chance = random.Random(1)
    corners = ["".join(f"{10 * k + i}\n{chance.random()}\n" for k in (1, 2, 3)) for _ in range(4000) for i in range(4)]
    faces = ("0\n3DFACE\n" + "".join(corners[i : i + 4]) for i in range(0, len(corners), 4))
    return "0\nSECTION\n2\nENTITIES\n" + "".join(faces) + "0\nENDSEC\n0\nEOF\n"


def long_trim():
    chance = random.Random(1)
    net = [[(i, j, i * j % 5) for i in range(31)] for j in range(31)]
    loop = [{"degree": 1, "points": [(chance.random(), chance.random()) for _ in range(30000)]}]
    surface = {"degree": [30, 30], "points": net, "trim": [loop]}
    return json.dumps({"format": "batten-splines", "version": 1, "surfaces": [surface]})


def sphere(file):
    upright = file.matrix(((1, 0, 0), (0, 0, -1), (0, 1, 0)), **PART)
    arc = file.add(100, 0, 0, 0, 0, -50, 0, 50, matrix=upright, **PART)
    return file.add(120, file.line((0, 0, -1), (0, 0, 1), **PART), arc, 0, 2 * math.pi, **PART)


def tangled_curve_set():
    chance = random.Random(1)

    def curve():
        points = "".join(
            f'<control_point x="{chance.randrange(1024)}" y="{chance.randrange(1024)}"/>' for _ in range(4)
        )
        sides = "".join(
            f'<{side}_colors_set><{side}_color R="9" G="0" B="0" globalID="0"/></{side}_colors_set>'
            for side in ("left", "right")
        )
        return f"<curve><control_points_set>{points}</control_points_set>{sides}</curve>"

    return f'<curve_set image_width="1024" image_height="1024">{"".join(curve() for _ in range(30000))}</curve_set>'


PART = {"status": "00010000"}
FILLED = 'fill="url(#g)"'
MARKER = '<marker id="m{0}"><path d="M0 0H1" marker-start="url(#m{1})" marker-end="url(#m{1})"/></marker>'
PATTERN = '<pattern id="p{0}" width="1" height="1">%s</pattern>' % (
    square(9, 'fill="url(#p{1})"') + square(8, 'fill="url(#p{1})"')
)
MASK = '<mask id="m"><circle r="8" fill="#eee"/></mask>'
BLUR = '<filter id="f"><feGaussianBlur stdDeviation="3"/></filter>'
SWEEPS = '<path stroke="red" fill="none" d="M0 0%s"/>' % ("C1999 0 0 1999 1999 1999C0 1999 1999 0 0 0" * 200)
LINE = "0\nLINE\n6\nD\n11\n1\n21\n1\n"
LONG_LINETYPE = "0\nLTYPE\n2\nD\n73\n20000\n" + "49\n0.5\n49\n-0.5\n" * 10000
ROUND_HATCH = (
    "0\nHATCH\n2\nX\n70\n0\n91\n1\n92\n1\n93\n1\n72\n2\n10\n0\n20\n0\n40\n50\n50\n0\n51\n360\n73\n1\n97\n0\n"
    "75\n0\n76\n1\n52\n0\n41\n1\n77\n0\n78\n1\n53\n45\n43\n0\n44\n0\n45\n0\n46\n5\n79\n0\n"
)
START = page("")[:-6]
ONCE = ("png",)

BOMBS = {
    "gzip": Bomb("input", lambda: packed("", " ", 3000), ONCE),
    "XML elements": Bomb("elements", lambda: packed(START, "<g/>", 240, "</svg>"), ONCE),
    "path data": Bomb("elements", lambda: packed(START + '<path d="M0 0', "h1v1", 240, '"/></svg>'), ONCE),
    "DXF entities": Bomb("elements", lambda: packed("0\nSECTION\n2\nENTITIES\n", "0\nLINE\n", 240), ONCE),
    "STEP values": Bomb("elements", lambda: packed("ISO-10303-21;DATA;#1=A(", "(1,2,3,4),", 240), ONCE),
    "STEP assemblies": Bomb("expansion", lambda: doubled_assembly(lambda f: f.block((1, 1, 1))), ONCE),
    "STEP sets": Bomb("expansion", lambda: doubled_item(lambda f: f.sphere(1), step_set), ONCE),
    "STEP composite curves": Bomb(
        "expansion", lambda: doubled_item(lambda f: f.circle(1), lambda f, c: f.composite((c, True), (c, False))), ONCE
    ),
    "JSON points": Bomb("elements", lambda: packed('{"curves": [', "[0,1],", 240), ONCE),
    "nesting": Bomb("depth", lambda: page("<g>" * 5000 + "</g>" * 5000), ONCE),
    "entities": Bomb(
        "entities", lambda: f'<!DOCTYPE svg [<!ENTITY e "{"x" * 10000}">]>' + page('<g class="&e;"/>' * 5000), ONCE
    ),
    "default attributes": Bomb(
        "entities", lambda: f'<!DOCTYPE svg [<!ATTLIST g a CDATA "{"x" * 5000}">]>' + page("<g/>" * 9000), ONCE
    ),
    "uses": Bomb("expansion", lambda: page(copies(square(1), 40, 2)), ONCE),
    "markers": Bomb("expansion", lambda: page(chain(MARKER) + '<path d="M0 0H1" marker-end="url(#m40)"/>'), ONCE),
    "patterns": Bomb("expansion", lambda: page(chain(PATTERN) + square(99, 'fill="url(#p40)"')), ONCE),
    "files within files": Bomb("expansion", files_within_files, ONCE),
    "long paths": Bomb("expansion", lambda: page(copies('<path d="M0 0%s"/>' % ("l-1-1" * 100000), 5)), ONCE),
    "long text": Bomb("expansion", lambda: page(copies("<text>%s</text>" % ("abc " * 5000), 5)), ONCE),
    "long dash lists": Bomb(
        "expansion", lambda: page(copies(square(9, f'stroke="red" stroke-dasharray="{"1 " * 20000}"'), 5)), ONCE
    ),
    "long stop lists": Bomb(
        "expansion", lambda: page(gradient("", "<stop/>" * 20000) + copies(square(9, FILLED), 5)), ONCE
    ),
    "selectors": Bomb(
        "expansion",
        lambda: page(
            "<style>%s</style>" % ("g g g g g g g g b{fill:red}" * 3000) + "<g>" * 400 + "<b/>" * 20000 + "</g>" * 400
        ),
        ONCE,
    ),
    "many masks": Bomb("expansion", lambda: page(MASK + copies(square(9, 'mask="url(#m)"'), 5)), ("pdf", "eps")),
    "many gradients": Bomb("expansion", lambda: page(gradient() + copies(square(9, FILLED) * 5, 5)), ("pdf",)),
    "blocks": Bomb("expansion", lambda: blocks(LINE), ONCE),
    "blocks of hatches": Bomb("expansion", lambda: blocks(ROUND_HATCH), ONCE),
    "blocks of text": Bomb("expansion", lambda: blocks("0\nMTEXT\n40\n1\n1\nsome words\n"), ONCE),
    "long linetypes": Bomb("expansion", lambda: blocks(LINE, LONG_LINETYPE), ONCE),
    "subfigures": Bomb("expansion", lambda: subfigures(sphere), ONCE),
    "degree": Bomb("degree", lambda: splines({"degree": 40, "points": [[i, i % 2] for i in range(41)]}), ONCE),
    "huge arcs": Bomb(
        "segments",
        lambda: splines(*[{"degree": 2, "points": [[0, 0], [1e9, 1e9], [2e9, 0]]}] * 9),
        ("csv",),
        ("--max-segments", "1M"),
    ),
    "long strokes": Bomb("segments", lambda: page(copies(SWEEPS, 4)), ONCE),
    "marks": Bomb("segments", lambda: page(copies(SWEEPS, 4)), ONCE, ("--show", "control,comb")),
    "spheres": Bomb("segments", lambda: subfigures(sphere, 4, 10), ONCE, ("--surfaces", "shaded")),
    "dashes": Bomb("dashes", lambda: page(copies('<path d="M0 5H2000" stroke="red" stroke-dasharray="1"/>', 4))),
    "pixels": Bomb("pixels", lambda: page("", 1e6), ONCE),
    "image": Bomb("area", lambda: page(f'<image width="9" height="9" href="{data_uri(8000)}"/>'), ONCE),
    "tangled diffusion": Bomb("area", tangled_curve_set, ONCE, ("--width", "4096")),
    "nested filters": Bomb("area", lambda: page(BLUR + '<g filter="url(#f)">' * 450 + square(2000) + "</g>" * 450)),
    "nested layers": Bomb("area", lambda: page(('<g opacity=".9">' + square(2000)) * 450 + "</g>" * 450), ("eps",)),
    "filtered pages": Bomb("area", lambda: page(BLUR + copies(square(2000, 'filter="url(#f)"'), 4)), ("pdf",)),
    "tiles": Bomb("pages", lambda: splines(rectangle(1e6, 1e6)), ONCE, ("--tile",)),
    "overdraw": Bomb("work", lambda: page(copies(square(4000, 'fill-opacity=".1"'), 5), 4000), ("png", "eps")),
    "overdrawn gradients": Bomb("work", lambda: page(gradient() + copies(square(2000, FILLED), 5)), ("png", "eps")),
    "overdrawn filters": Bomb("work", lambda: page(BLUR + copies(square(2000, 'filter="url(#f)"'), 4)), ONCE),
    "blends": Bomb("work", lambda: page(copies(square(2000, 'style="mix-blend-mode:hue"'), 4)), ONCE),
    "repeats": Bomb(
        "work", lambda: page(gradient('x2="1e-4" spreadMethod="reflect"') + copies(square(9, FILLED), 4)), ("pdf",)
    ),
    "images": Bomb(
        "work",
        lambda: page(copies(f'<image width="500" height="500" href="{data_uri(4000)}"/>', 5)),
        ("png", "pdf", "eps"),
    ),
    "stroked cubics": Bomb("work", lambda: page(copies(SWEEPS, 4)), ("pdf",)),
    "tangled faces": Bomb("work", tangled_faces, ONCE, ("--max-work", "1G")),
    "many sections": Bomb("segments", lambda: subfigures(sphere, 1, 1), ONCE, ("--section", "x=-1:1:1e-9")),
    "long trim": Bomb("work", long_trim, ONCE),
    "high surfaces": Bomb("work", lambda: subfigures(high_surface), ONCE),
}

if __name__ == "__main__":
    for name, bomb in BOMBS.items():
        content, path = bomb.make(), Path(sys.argv[1], name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        for output in bomb.outputs:
            print(path, "--format", output, *bomb.options, sep="\t")
