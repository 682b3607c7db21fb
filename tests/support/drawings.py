"""Small drawings, and measurements of paper, for the tests of arranging and of the command."""

import json
import re
import subprocess

import numpy as np
from PIL import Image


def splines(*curves, unit="mm"):
    """Spline JSON. A curve is a dict, or the points of a polyline."""
    curves = [c if isinstance(c, dict) else {"degree": 1, "points": c} for c in curves]
    return json.dumps({"format": "batten-splines", "version": 1, "unit": unit, "curves": curves})


def rectangle(width, height, x=0, y=0):
    return [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]


def svg_in_mm(width, height, body):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}">{body}</svg>'
    )


def run(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout.decode()


def page_sizes(pdf):
    """In mm, by pdfinfo."""
    found = re.findall(r"size: +([\d.]+) x ([\d.]+)", run("pdfinfo", "-f", 1, "-l", 999, pdf))
    return np.array(found, float) * 25.4 / 72


def ink_on_pages(pdf, per_mm):
    """Each page's darkness from 0 to 1, as MuPDF draws it."""
    run("mutool", "draw", "-q", "-r", per_mm * 25.4, "-c", "gray", "-o", f"{pdf}-%03d.png", pdf)
    pages = sorted(pdf.parent.glob(f"{pdf.name}-*.png"))
    return [1 - np.array(Image.open(page), float) / 255 for page in pages]


def line_centres(profile):
    """The centre of each run of ink along a row or column, in pixels from its start."""
    edges = np.flatnonzero(np.diff(np.r_[0, profile > 0.02, 0])).reshape(-1, 2)
    return np.array([np.average(np.arange(a, b) + 0.5, weights=profile[a:b]) for a, b in edges])
