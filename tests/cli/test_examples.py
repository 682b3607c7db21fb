"""The examples do what they say."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from drawings import ink_on_pages, page_sizes, run, splines
from harness import BATTEN, SOURCE, Case, main, svg
from PIL import Image

BUILT = Path(BATTEN).parent / "examples"


class Examples(Case):
    def test_card(self):
        pdf = self.folder / "card.pdf"
        run(BUILT / "card", pdf)
        self.assert_close(page_sizes(pdf), [[85, 55]], 0.01)
        self.assertIn("Lofting and fairing", run("pdftotext", pdf, "-"))
        (ink,) = ink_on_pages(pdf, 10)
        self.assertGreater(min(ink[220, 80], ink[180, 770]), 0.4)  # the ends of the spline

    def test_canvas(self):
        source = self.write("in.svg", svg('<circle cx="50" cy="50" r="25" fill="red"/>'))
        run(BUILT / "canvas", source, self.folder / "out.png")
        with Image.open(self.folder / "out.png") as image:
            red = (np.array(image.convert("RGB")) == (255, 0, 0)).all(axis=2)
        self.assert_close(np.sqrt(red.sum() / np.pi), 120, 1)

    def test_labels(self):
        command = ["sh", SOURCE / "examples/labels.sh"]
        result = subprocess.run(command, input="Écrous\nNuts & <bolts>".encode(), capture_output=True, check=True)
        pdf = self.write("labels.pdf", result.stdout)
        self.assert_close(page_sizes(pdf), [[62, 29]] * 2, 0.01)
        self.assertEqual(run("pdftotext", pdf, "-").split(), ["Écrous", "Nuts", "&", "<bolts>"])

    def test_mirror(self):
        source, target = self.write("in.json", splines([[1, 2], [3, 4]])), self.folder / "out.json"
        run(sys.executable, SOURCE / "examples/mirror.py", source, target)
        self.assertEqual(json.loads(target.read_text())["curves"][0]["points"], [[-1, 2, 0], [-3, 4, 0]])


if __name__ == "__main__":
    main()
