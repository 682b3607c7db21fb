"""Batches, by batten itself and by GNU parallel."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

from harness import BATTEN, SOURCE, Case, main, svg
from PIL import Image

TWO_PAGES = '<batten version="1"><page width="3" height="3"/><page width="4" height="4"/></batten>'


class Batch(Case):
    def batch(self, *arguments, **options):
        result = self.batten("convert", *arguments, "--out-dir", "out", "-f", "png", "--report", "report", **options)
        lines = (self.folder / "report").read_text().splitlines()
        self.report = {entry["input"]: entry for entry in map(json.loads, lines)}
        return result

    def widths(self):
        found = {}
        for path in (self.folder / "out").iterdir():
            with Image.open(path) as image:
                found[path.name] = image.width
        return found

    def test_one_bad_file_does_not_stop_the_rest(self):
        self.write("bad.svg", "<svg")
        self.write("pièce à.SVG", svg("<blink/>", 5))
        self.write("pages.xml", TWO_PAGES)
        result = self.batch("bad.svg", "pièce à.SVG", "pages.xml", "--jobs", "2", status=1)
        self.assertEqual(self.widths(), {"pièce à.png": 5, "pages-1.png": 3, "pages-2.png": 4})
        self.assertIn("1 of 3 files failed", result.stderr)
        self.assertNotIn("\r", result.stderr)
        self.assertEqual(self.report["bad.svg"]["status"], "failed")
        self.assertIn("bad.svg:1: ", self.report["bad.svg"]["error"])
        self.assertIn("blink", self.report["pièce à.SVG"]["warnings"][0])
        self.assertEqual(self.report["pages.xml"]["outputs"], ["out/pages-1.png", "out/pages-2.png"])

    def test_inputs_of_one_name_get_outputs_of_their_own(self):
        inputs = {"a/x.svg": 1, "b/x.svg": 2, "y.svg": 3, "y.txt": 4}
        for name, size in inputs.items():
            self.write(name, svg("", size))
        self.batch(*inputs)
        self.assertEqual(self.widths(), {"a-x.svg.png": 1, "b-x.svg.png": 2, "y.svg.png": 3, "y.txt.png": 4})

    def test_a_numbered_page_never_takes_the_output_of_another_input(self):
        self.write("a.xml", TWO_PAGES)
        self.write("a-2.svg", svg("", 9))
        self.batch("a-2.svg", "a.xml", status=1)
        self.assertEqual(self.widths(), {"a-2.png": 9})

    def test_an_input_is_never_replaced(self):
        source = self.write("a.svg", svg("<!-- mine -->"))
        self.batten("convert", "a.svg", "--out-dir", ".", "-f", "svg", status=1)
        self.assertIn("mine", source.read_text())

    def test_lists_and_skipping(self):
        for name in "ab":
            self.write(f"{name}.svg", svg("", 2))
        self.write("pages.xml", TWO_PAGES)
        self.batch("--files-from", "-", input=b"a.svg\r\n\r\npages.xml")
        self.batch("--files-from", "-", "--skip-existing", "--width", "7", input=b"a.svg\0b.svg\0pages.xml\0")
        self.assertEqual(self.widths(), {"a.png": 2, "b.png": 7, "pages-1.png": 3, "pages-2.png": 4})
        self.assertEqual(
            [self.report[n]["status"] for n in ("a.svg", "b.svg", "pages.xml")], ["skipped", "ok", "skipped"]
        )


class Parallel(Case):
    """Runs the recipe of the manual as it stands there, with local workers only."""

    def start(self):
        recipe = re.search(r"^parallel .*?```", (SOURCE / "docs/scripts.md").read_text(), re.M | re.S)[0][:-3]
        path = f"{Path(BATTEN).parent}:{os.environ['PATH']}"
        return subprocess.Popen(
            ["bash", "-c", "exec " + recipe], cwd=self.folder, start_new_session=True, stderr=subprocess.DEVNULL,
            env=os.environ | {"PATH": path, "WORKERS": "1/:", "HOME": str(self.folder)},
        )

    def test_an_interrupted_run_resumes(self):
        names = [f"in/{name}.svg" for name in "abcd"]
        for name in names:
            self.write(name, svg(""))
        self.write("drawings.txt", "\n".join(names) + "\n")
        # The third job waits on a pipe, so the run is always caught there.
        waiting = self.folder / names[2]
        waiting.unlink()
        os.mkfifo(waiting)

        process = self.start()
        with waiting.open("w"):
            process.send_signal(signal.SIGTERM)
            process.wait()
        done = {path.name: path.stat().st_ino for path in self.folder.glob("in/*.pdf")}
        self.assertEqual(sorted(done), ["a.pdf", "b.pdf"])

        waiting.unlink()
        self.write(names[2], svg(""))
        self.assertEqual(self.start().wait(), 0)
        self.assertEqual(len(list(self.folder.glob("in/*"))), 8)
        self.assertEqual({name: (self.folder / "in" / name).stat().st_ino for name in done}, done)


if __name__ == "__main__":
    main()
