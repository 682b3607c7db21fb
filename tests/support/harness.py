"""What the tests of the command share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image
from scipy.interpolate import BSpline

BATTEN = os.environ["BATTEN"]
SOURCE = Path(os.environ["BATTEN_SOURCE"])
TESTDATA = SOURCE / "testdata"


def svg(body, size=100, attributes=""):
    """A square SVG document of `size` px around `body`."""
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{size}" height="{size}" {attributes}>{body}</svg>'
    )


def spline(curve):
    """A curve of spline JSON as a function of its parameter, evaluated by scipy."""
    points = np.array(curve["points"], float)
    weights = np.array(curve.get("weights", np.ones(len(points))), float)
    lifted = BSpline(curve["knots"], np.c_[points * weights[:, None], weights], curve["degree"])

    def evaluate(t):
        values = lifted(t)
        return values[..., :-1] / values[..., -1:]

    return evaluate


def sample(curve, count=101):
    """Points of a curve of spline JSON at even steps of its parameter."""
    knots, degree = curve["knots"], curve["degree"]
    return spline(curve)(np.linspace(knots[degree], knots[-degree - 1], count))


class Case(unittest.TestCase):
    """Each test runs the command in an empty folder of its own, `self.folder`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def batten(self, *arguments, status=0, **options):
        """Runs the command and checks its exit status. `stdout` is bytes and `stderr` is text."""
        command = [BATTEN, *map(str, arguments)]
        result = subprocess.run(
            command, cwd=self.folder, capture_output=True, timeout=300, check=False, **options
        )
        result.stderr = result.stderr.decode()
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def convert(self, source, output, *options):
        """Converts a Path, or content, and returns the output's path. Sets `self.warnings`."""
        path = source if isinstance(source, Path) else self.write("input", source)
        self.warnings = self.batten("convert", path, "-o", output, *options).stderr
        return self.folder / output

    def refused(self, source, *options, output="refused.png"):
        """Checks that converting fails and leaves no output, and returns the message."""
        path = source if isinstance(source, Path) else self.write("input", source)
        result = self.batten("convert", path, "-o", output, *options, status=1)
        self.assertFalse((self.folder / output).exists())
        return result.stderr

    def render(self, source, *options):
        """RGBA pixels, indexed [y, x]."""
        with Image.open(self.convert(source, "render.png", *options)) as image:
            return np.array(image.convert("RGBA"), int)

    def curves(self, source, *options):
        return json.loads(self.convert(source, "curves.json", *options).read_text())["curves"]

    def assert_pixel(self, pixels, x, y, color, tolerance=1):
        """`color` is (r, g, b), which is opaque, or (r, g, b, a)."""
        np.testing.assert_allclose(pixels[y, x], (*color, 255)[:4], rtol=0, atol=tolerance)

    def assert_close(self, actual, expected, tolerance=1e-9):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def main():
    unittest.main(module="__main__", verbosity=2 if "BATTEN_LIST_TESTS" in os.environ else 1)
