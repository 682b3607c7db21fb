"""Large jobs that people really have pass the default limits."""

import math
import os
import random
import unittest

from bombs import dxf, page
from harness import TESTDATA, Case, main


@unittest.skipIf(os.environ.get("BATTEN_SANITIZED"), "a sanitizer would need many gigabytes")
class HonestJobs(Case):
    def assert_passes(self, source, output, *options):
        self.assertGreater(self.convert(source, output, *options).stat().st_size, 10000)
        self.assertEqual(self.warnings, "")

    def test_translucent_dots(self):
        chance = random.Random(1)
        dot = '<circle cx="%.1f" cy="%.1f" r="3" fill="red" stroke="black" opacity=".5"/>'
        dots = (dot % (chance.uniform(0, 2000), chance.uniform(0, 2000)) for _ in range(200000))
        self.assert_passes(page("".join(dots)), "o.pdf")

    def test_seats(self):
        seat = "".join(f"0\nLINE\n10\n{i / 10}\n11\n{i / 10}\n21\n20\n" for i in range(200))
        seats = "".join(f"0\nINSERT\n2\nB\n10\n{i % 95 * 30}\n20\n{i // 95 * 30}\n" for i in range(9000))
        self.assert_passes(dxf(seats, f"0\nBLOCK\n2\nB\n{seat}0\nENDBLK\n"), "o.png", "--unit", "mm")

    def test_dashed_plot(self):
        chance = random.Random(1)
        heights = (200 + 80 * math.sin(i / 50000) + chance.gauss(0, 20) for i in range(1000000))
        points = " ".join(f"{i / 1000} {y:.3f}" for i, y in enumerate(heights))
        style = 'fill="none" stroke="blue" stroke-width="1.5" stroke-linejoin="round" stroke-dasharray="5.55,2.4"'
        self.assert_passes(page(f'<path {style} d="M{points}"/>', 1000), "o.png")

    def test_shaded_view_on_a0(self):
        options = "--surfaces", "shaded", "--page", "A0", "--scale", "fit"
        self.assert_passes(TESTDATA / "iges/knob.igs", "o.pdf", *options)

    def test_dense_hatch(self):
        corners = "".join(f"10\n{x}\n20\n{y}\n" for x, y in [(0, 0), (3000, 0), (3000, 3000), (0, 3000)])
        hatch = (
            f"0\nHATCH\n2\nX\n70\n0\n91\n1\n92\n2\n72\n0\n73\n1\n93\n4\n{corners}97\n0\n75\n0\n76\n1\n52\n0\n"
            "41\n1\n77\n0\n78\n1\n53\n45\n43\n0\n44\n0\n45\n-2.12\n46\n2.12\n79\n2\n49\n6\n49\n-3\n"
        )
        self.assert_passes(dxf(hatch), "o.pdf", "--unit", "mm")


if __name__ == "__main__":
    main()
