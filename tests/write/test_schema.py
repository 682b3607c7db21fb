"""docs/batten.rng, against the test data, batten's own output and faulty files."""

import re
import subprocess

from harness import SOURCE, TESTDATA, Case, main

DRAWINGS = {".xml", ".svg", ".dxf", ".igs", ".iges", ".step", ".json", ".curves"}


class Schema(Case):
    def validate(self, *paths):
        command = ["xmllint", "--noout", "--huge", "--relaxng", SOURCE / "docs/batten.rng", *paths]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def assert_valid(self, *paths):
        result = self.validate(*paths)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_test_data(self):
        paths = [path for path in TESTDATA.rglob("*.xml") if b"<batten" in path.read_bytes()]
        self.assertTrue(paths)
        self.assert_valid(*paths)

    def test_output_for_all_test_data(self):
        paths = [path for path in sorted(TESTDATA.rglob("*")) if path.suffix in DRAWINGS]
        self.assert_valid(*(self.convert(path, f"{path.name}.xml") for path in paths))

    def test_examples_in_the_manual(self):
        for page in "batten-xml.md", "diffusion.md":
            text = (SOURCE / "docs" / page).read_text()
            examples = re.findall(r"```xml\n(<batten.*?)```", text, re.S)
            self.assertTrue(examples)
            for example in examples:
                self.assert_valid(self.write("example.xml", example))
                self.convert(example, "example.png", "--strict")

    def test_faults(self):
        for fault in (
            "<bezier/>",
            '<bezier points="0,0 one,1"/>',
            '<bezier points="0,0 1,1" knots="0 0 1 1"/>',
            '<nurbs points="0,0 1,1" degree="1.5"/>',
            '<bspline points="0,0 1,1" stroek="red"/>',
            '<hermite points="0,0 1,1"/>',
            '<interpolate points="0,0 1,1" method="best"/>',
            '<surface points="0,0,0"/>',
            "<shape><contour><rect/></contour></shape>",
            "<g><spline/></g>",
            "<page/>",
        ):
            with self.subTest(fault):
                path = self.write("bad.xml", f'<batten version="1"><page>{fault}</page></batten>')
                self.assertIn("fails to validate", self.validate(path).stderr)


if __name__ == "__main__":
    main()
