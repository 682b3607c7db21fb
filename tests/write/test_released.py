"""Files that release 0.1.0 wrote from the rest of testdata/ open whole."""

import json

import numpy as np
from harness import TESTDATA, Case, main

SOURCES = {
    "badge.xml": "svg/badge.svg",
    "flange.xml": "iges/flange.igs",
    "methods.json": "splines/methods.xml",
    "methods.svg": "splines/methods.xml",
    "patch.json": "splines/patch.xml",
}


class Released(Case):
    def measures(self, path):
        found = json.loads(self.batten("info", "--json", "--strict", path).stdout)
        return [found[key] for key in ("curves", "control_points", "surfaces", "length")]

    def test_the_geometry_is_that_of_the_source(self):
        for name, source in SOURCES.items():
            if name != "patch.json":
                self.assert_close(self.measures(TESTDATA / "released" / name), self.measures(TESTDATA / source), 1e-3)

    def test_json_is_written_back_as_it_was(self):
        for path in (TESTDATA / "released").glob("*.json"):
            stored, written = (json.loads(file.read_text()) for file in (path, self.convert(path, "o.json")))
            for key in "curves", "surfaces":
                self.assertEqual(*([item["points"] for item in file.get(key, [])] for file in (stored, written)))

    def test_the_picture_is_that_of_the_source(self):
        for name in "badge.xml", "flange.xml", "methods.svg":
            stored, fresh = self.render(TESTDATA / "released" / name), self.render(TESTDATA / SOURCES[name])
            self.assertLess(np.mean(abs(stored - fresh).max(axis=2) > 64), 1e-3)


if __name__ == "__main__":
    main()
