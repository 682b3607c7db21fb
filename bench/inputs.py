"""Generated inputs. Each function gives the same text for the same size."""

import json
import math
import random
import re
from pathlib import Path
from typing import Iterable, Iterator

Point = tuple[float, float]
SIDE = 1000


def scribbles(count: int, points: int, spread: float = 20) -> Iterator[list[Point]]:
    """Short random walks, all over the drawing."""
    chance = random.Random(count)
    for _ in range(count):
        x, y = chance.uniform(0, SIDE), chance.uniform(0, SIDE)
        walk = []
        for _ in range(points):
            x, y = x + chance.uniform(-spread, spread), y + chance.uniform(-spread, spread)
            walk.append((round(x, 3), round(y, 3)))
        yield walk


def pairs(points: Iterable[Point]) -> str:
    return " ".join(f"{x},{y}" for x, y in points)


def colour(index: int) -> str:
    return f"#{index * 2654435761 % 2**24:06x}"


def svg(body: Iterable[str], width: str = "1000", height: str = "1000") -> str:
    size = f'width="{width}" height="{height}" viewBox="0 0 {SIDE} {SIDE}"'
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {size} preserveAspectRatio="none">'
    return "\n".join([start, *body, "</svg>\n"])


def artwork(count: int) -> str:
    """Filled and stroked curves."""
    return svg(
        f'<path d="M{pairs(walk[:1])} C{pairs(walk[1:])}Z" fill="{colour(i)}" stroke="#222"/>'
        for i, walk in enumerate(scribbles(count, 7))
    )


def chart(count: int) -> str:
    """Outlines of many short segments, as in a map."""
    return svg(
        f'<polygon points="{pairs(walk)}" fill="{colour(i)}" stroke="#fff" stroke-width="0.2"/>'
        for i, walk in enumerate(scribbles(count, 200, 3))
    )


def icon() -> str:
    return svg(
        [
            '<rect x="50" y="50" width="900" height="900" rx="150" fill="#36c"/>',
            '<path d="M200 700C350 100 650 900 800 300" fill="none" stroke="#fff"'
            ' stroke-width="80"/>',
        ],
        "64",
        "64",
    )


def poster(count: int) -> str:
    """A line drawing on A0."""
    lines = (f'<path d="M{pairs(w[:1])} C{pairs(w[1:])}"/>' for w in scribbles(count, 4, 100))
    group = '<g fill="none" stroke="#000" stroke-width="0.3">'
    return svg([group, *lines, "</g>"], "841mm", "1189mm")


def batten_xml(count: int) -> str:
    curves = (f'<bspline degree="3" points="{pairs(walk)}"/>' for walk in scribbles(count, 6))
    start = '<batten version="1"><page width="1000" height="1000"><g fill="none" stroke="navy">'
    return "\n".join([start, *curves, "</g></page></batten>\n"])


KNOTS = [0, 0, 0, 0, 1, 2, 3, 3, 3, 3]  # of a cubic on six points


def spline_json(count: int) -> str:
    curves = [
        {"degree": 3, "knots": KNOTS, "points": [[x, y, 0] for x, y in walk]}
        for walk in scribbles(count, 6)
    ]
    return json.dumps({"format": "batten-splines", "version": 1, "unit": "mm", "curves": curves})


def point_table(count: int) -> str:
    return "".join(f"{i},{100 * math.sin(i / 7):.4f}\n" for i in range(count))


def dxf(entities: Iterable[list[tuple[int, object]]]) -> str:
    body = "".join(f"{code}\n{value}\n" for entity in entities for code, value in entity)
    header = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    return f"{header}0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n"


def dxf_entity(kind: str, subclass: str) -> list[tuple[int, object]]:
    return [(0, kind), (100, "AcDbEntity"), (8, "0"), (100, subclass)]


def dxf_splines(count: int) -> str:
    def spline(walk: list[Point]) -> list[tuple[int, object]]:
        tags = dxf_entity("SPLINE", "AcDbSpline") + [(70, 8), (71, 3), (72, 10), (73, 6)]
        tags += [(40, knot) for knot in KNOTS]
        return tags + [tag for x, y in walk for tag in ((10, x), (20, y), (30, 0))]

    return dxf(map(spline, scribbles(count, 6)))


def loose_lines(count: int) -> str:
    """The sides of slanting squares, shuffled, with one in each square drawn twice."""
    across = math.isqrt(count // 5) + 1
    lines = []
    for i in range(count // 5):
        x, y = 10 * (i % across), 10 * (i // across)
        corners = [(x + 1, y), (x + 8, y + 1), (x + 7, y + 8), (x, y + 7)]
        lines += [(corners[k - 1], corners[k]) for k in range(4)] + [(corners[1], corners[0])]
    random.Random(count).shuffle(lines)
    return dxf(
        dxf_entity("LINE", "AcDbLine") + [(10, a[0]), (20, a[1]), (11, b[0]), (21, b[1])]
        for a, b in lines
    )


def cards(values: Iterable[object], width: int) -> list[str]:
    """An IGES record, broken between its fields into lines of at most `width`."""
    lines = [""]
    for value in values:
        if len(lines[-1]) + len(str(value)) >= width:
            lines.append("")
        lines[-1] += f"{value},"
    return [*lines[:-1], lines[-1][:-1] + ";"]


def iges(entities: Iterable[list[object]]) -> str:
    date = "15H20000101.000000"
    start: list[object] = ["1H,", "1H;", "5Hbench", "5Hbench", "5Hbench", "1H1", 32, 38, 6, 308, 15]
    rest: list[object] = ["5Hbench", 1.0, 2, "2HMM", 1, 1.0, date, 0.001, 2000.0, "", "", 11, 0]
    directory: list[str] = []
    parameters: list[str] = []
    for entity in entities:
        lines = cards(entity, 64)
        first = [entity[0], len(parameters) + 1, 0, 0, 0, 0, 0, 0, "00000000"]
        second = [entity[0], 0, 0, len(lines), 0, "", "", "", 0]
        parameters += [f"{line:64}{len(directory) + 1:8}" for line in lines]
        directory += ["".join(f"{field!s:>8}" for field in row) for row in (first, second)]
    sections = {"S": [""], "G": cards(start + rest, 72), "D": directory, "P": parameters}
    sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
    return "".join(
        f"{line:72}{letter}{number:7}\n"
        for letter, lines in sections.items()
        for number, line in enumerate(lines, 1)
    )


def iges_splines(count: int) -> str:
    def spline(walk: list[Point]) -> list[object]:
        points = [value for x, y in walk for value in (x, y, 0.0)]
        return [126, 5, 3, 1, 0, 1, 0, *map(float, KNOTS), *[1.0] * 6, *points, 0.0, 3.0, 0, 0, 1]

    return iges(map(spline, scribbles(count, 6)))


def iges_surfaces(count: int) -> str:
    def patch(walk: list[Point]) -> list[object]:
        x, y = walk[0]
        net = [(x + 9 * (i % 4), y + 9 * (i // 4), walk[i][0] - x) for i in range(16)]
        points = [round(float(value), 3) for point in net for value in point]
        knots = [0.0] * 4 + [1.0] * 4
        return [128, 3, 3, 3, 3, 0, 0, 1, 0, 0, *knots * 2, *[1.0] * 16, *points, *[0.0, 1.0] * 2]

    return iges(map(patch, scribbles(count, 16, 3)))


def curve_set(count: int) -> str:
    """Diffusion curves on 512 by 512."""

    def colours(side: str, seed: int) -> str:
        stops = (
            f'<{side}_color R="{seed * 37 % 256}" G="{(seed + at) * 91 % 256}"'
            f' B="{seed * 53 % 256}" globalID="{at}"/>'
            for at in (0, 20)
        )
        return f'<{side}_colors_set>{"".join(stops)}</{side}_colors_set>'

    curves = []
    for i, walk in enumerate(scribbles(count, 7, 60)):
        points = "".join(f'<control_point x="{x / 2}" y="{y / 2}"/>' for x, y in walk)
        curves.append(
            '<curve nb_control_points="7" nb_left_colors="2" nb_right_colors="2"'
            f' nb_blur_points="2"><control_points_set>{points}</control_points_set>'
            f'{colours("left", 2 * i)}{colours("right", 2 * i + 1)}<blur_points_set>'
            '<best_scale value="1" globalID="0"/><best_scale value="1" globalID="20"/>'
            "</blur_points_set></curve>"
        )
    start = f'<curve_set image_width="512" image_height="512" nb_curves="{count}">'
    return "\n".join([start, *curves, "</curve_set>\n"])


def step_assembly(count: int) -> str:
    """Bearing blocks in rows, each turned its own way, and near enough to hide each other."""
    part = (Path(__file__).parent.parent / "testdata/step/bearing-block.step").read_text()
    (product,) = re.findall(r"(#\d+) = PRODUCT_DEFINITION\(", part)
    ((shape, origin, context),) = re.findall(
        r"(#\d+) = ADVANCED_BREP_SHAPE_REPRESENTATION\('',\((#\d+),#\d+\),(#\d+)", part
    )
    first, side = 100000, math.ceil(math.sqrt(count))
    records: list[str] = []

    def add(record: str) -> str:
        records.append(f"#{first + len(records)}={record};\n")
        return f"#{first + len(records) - 1}"

    up, places = add("DIRECTION('',(0.,0.,1.))"), []
    for i in range(count):
        at = add(f"CARTESIAN_POINT('',({160 * (i % side)}.,{160 * (i // side)}.,{40 * (i % 3)}.))")
        along = add(f"DIRECTION('',({math.cos(i):.12f},{math.sin(i):.12f},0.))")
        places.append(add(f"AXIS2_PLACEMENT_3D('',{at},{up},{along})"))
    version = add("PRODUCT_DEFINITION_FORMATION('',''," + add("PRODUCT('All','All','',())") + ")")
    whole = add(f"PRODUCT_DEFINITION('design','',{version},$)")
    layout = add(f"SHAPE_REPRESENTATION('',({','.join(places)}),{context})")
    definition = add(f"PRODUCT_DEFINITION_SHAPE('','',{whole})")
    add(f"SHAPE_DEFINITION_REPRESENTATION({definition},{layout})")
    for i, place in enumerate(places):
        use = add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{i}','','',{whole},{product},$)")
        move = add(f"ITEM_DEFINED_TRANSFORMATION('','',{origin},{place})")
        relation = add(
            f"(REPRESENTATION_RELATIONSHIP('','',{shape},{layout})"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})"
            "SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        definition = add(f"PRODUCT_DEFINITION_SHAPE('','',{use})")
        add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{definition})")
    head, end, tail = part.rpartition("ENDSEC;")
    return head + "".join(records) + end + tail
