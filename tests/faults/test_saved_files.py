"""Files as people save them give the same result as clean ones; cut-off files are never silent."""

import gzip
import subprocess

from harness import BATTEN, SOURCE, TESTDATA, Case, main, svg

SUFFIXES = (".svg", ".xml", ".json", ".igs", ".step", ".dxf", ".curves")
FILES = sorted(path for path in TESTDATA.glob("*/*") if path.suffix in SUFFIXES)


def as_text(data):
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252")


VARIANTS = {
    "mark": lambda data: as_text(data).encode("utf-8-sig"),
    "utf-16": lambda data: as_text(data).encode("utf-16"),
    "utf-16 big-endian": lambda data: ("\ufeff" + as_text(data)).encode("utf-16-be"),
    "crlf": lambda data: data.replace(b"\n", b"\r\n"),
    "cr": lambda data: data.replace(b"\n", b"\r"),
    "no final newline": lambda data: data.rstrip(b"\n"),
    "stripped": lambda data: b"\n".join(line.rstrip() for line in data.split(b"\n")),
    "blank lines first": lambda data: b"\n\n" + data,
    "gzip": gzip.compress,
    "two gzip members": lambda data: gzip.compress(data[:99]) + gzip.compress(data[99:]),
}


class SavedFiles(Case):
    def attempt(self, path):
        command = [BATTEN, "convert", path, "-f", "xml", "-o", "-"]
        return subprocess.run(command, capture_output=True, timeout=300, check=False)

    def test_variants_give_the_same_document(self):
        for path in FILES:
            data = path.read_bytes().replace(b"\r\n", b"\n")
            expected = self.attempt(self.write("pièce à.PNG", data))
            self.assertEqual(expected.returncode, 0, expected.stderr)
            for name, save in VARIANTS.items():
                with self.subTest(f"{path.name}, {name}"):
                    result = self.attempt(self.write("pièce à.PNG", save(data)))
                    self.assertTrue(result.stdout == expected.stdout, result.stderr)

    def test_a_file_that_is_cut_off_is_never_converted_in_silence(self):
        for path in FILES:
            whole = path.read_bytes()
            for data in (whole, gzip.compress(whole)):
                for share in (0.1, 0.5, 0.9):
                    with self.subTest(f"{path.name}, {share}"):
                        result = self.attempt(self.write("cut", data[: int(len(data) * share)]))
                        self.assertIn(result.returncode, (0, 1))
                        self.assertRegex(result.stderr.decode(), "^batten: .*cut")

    def test_what_follows_gzip_data_is_not_dropped_in_silence(self):
        packed = gzip.compress(svg("").encode())
        self.assertEqual(self.attempt(self.write("padded", packed + bytes(99))).stderr, b"")
        self.assertIn(b"follows the gzip data", self.attempt(self.write("more", packed + b"<svg/>")).stderr)

    def test_a_lone_surrogate_spoils_only_its_own_character(self):
        source = svg("<title>a\ud800b</title>").encode("utf-16", "surrogatepass")
        self.assertIn("a\ufffdb", self.attempt(self.write("wide", source)).stdout.decode())

    def test_what_fuzzing_found_stays_fixed(self):
        for path in sorted(SOURCE.glob("fuzz/findings/*/*")):
            command = ["fit"] if path.parent.name == "points" else ["convert", "--from", path.parent.name]
            for output in ("png", "pdf", "svg", "xml", "json", "dxf", "iges", "step"):
                with self.subTest(f"{path.name} to {output}"):
                    result = subprocess.run(
                        [
                            BATTEN,
                            *command,
                            path,
                            "-o",
                            self.folder / f"out.{output}",
                            "--width",
                            "48",
                            "--height",
                            "48",
                            "--dxf-version",
                            "R12",
                        ],
                        capture_output=True, timeout=300, check=False,
                    )
                    self.assertIn(result.returncode, (0, 1))
                    self.assertNotRegex(result.stderr, b"Sanitizer|runtime error")


if __name__ == "__main__":
    main()
