"""The file's structure: dialects that must read alike, and damage that must be named."""

import harness
from igs import File


def one_line(**options):
    file = File(**options)
    file.line((1, 2, 3), (4.5, 5, 6))
    return file


class Dialects(harness.Case):
    def assert_line(self, content, unit=1, *options):
        (curve,) = self.curves(content, *options)
        expected = [[unit, 2 * unit, 3 * unit], [4.5 * unit, 5 * unit, 6 * unit]]
        self.assert_close(curve["points"], expected, 1e-12 * unit)

    def test_line_ends_and_padding(self):
        plain = one_line().bytes()
        for name, content in {
            "CRLF": plain.replace(b"\n", b"\r\n"),
            "CR": plain.replace(b"\n", b"\r"),
            "none": plain.replace(b"\n", b""),
            "no last": plain[:-1],
            "blank lines": b"\n\n" + plain.replace(b"\n", b"\n\n"),
            "trailing blanks": plain.replace(b"\n", b"   \n"),
            "control-Z": plain + b"\x1a",
            "mark": b"\xef\xbb\xbf" + plain,
            "UTF-16": plain.decode().encode("utf-16"),
            "zeros": plain.replace(b"      1\n", b"0000001\n"),
            "blanks in the status": plain.replace(b"00000000D", b" 0 0 0 1D"),
            "empty delimiters": plain.replace(b"1H,,1H;,", b",,      "),
            "comment": plain.replace(b"6;        ", b"6; a, 3Hb;"),
            "short start": plain.replace(b" " * 72 + b"S", b"A title   S"),
        }.items():
            with self.subTest(name):
                self.assert_line(content)
                self.assertEqual(self.warnings, "")

    def test_other_delimiters(self):
        self.assert_line(one_line(delimiters="/#", title="a/b#c,d;").bytes())

    def test_a_string_runs_across_records(self):
        self.assert_line(one_line(unit=1, title="long, with; delimiters " * 8).bytes(), 25.4)

    def test_spellings_of_numbers(self):
        file = File()
        file.add(110, b"1.", b" .2D1 ", b"+3", b"45.E-001", b"0.5E 01", b"6.0d0")
        self.assert_line(file.bytes())

    def test_empty_and_missing_parameters_are_zero(self):
        file = File()
        file.add(110, None, 2, None, 4)
        self.assertEqual(self.curves(file.bytes())[0]["points"], [[0, 2, 0], [4, 0, 0]])

    def test_units(self):
        flags = {1: 25.4, 4: 304.8, 5: 1609344, 6: 1e3, 7: 1e6, 8: 0.0254, 9: 1e-3, 10: 10}
        for flag, mm in {**flags, 11: 2.54e-5}.items():
            with self.subTest(flag):
                self.assert_line(one_line(unit=flag).bytes(), mm)
        self.assert_line(one_line(unit=3, unit_name="FT").bytes(), 304.8)
        self.assert_line(one_line(unit=2, unit_name="INCH").bytes(), 1)
        self.assert_line(one_line(unit=None).bytes(), 25.4)
        self.assert_line(one_line(unit=1).bytes(), 10, "--unit", "cm")
        self.assert_line(one_line(scale=0.25).bytes(), 4)

    def test_an_unknown_unit_is_named(self):
        self.assert_line(one_line(unit=3, unit_name="CUBIT").bytes())
        self.assertIn("--unit", self.warnings)

    def test_a_wrong_string_length_does_not_shift_the_unit(self):
        for wrong in b"2Htests", b"6Htests":
            self.assert_line(one_line(unit=10).bytes().replace(b"5Htests", wrong), 10)
            self.assertIn("not as long as it says", self.warnings)

    def test_a_wrong_count_of_records(self):
        file = File()
        file.polyline([(i, i * i) for i in range(10)] * 3)
        lines = file.bytes().split(b"\n")
        at = next(i for i, line in enumerate(lines) if line.endswith(b"D      2"))
        lines[at] = lines[at][:24] + b"       1" + lines[at][32:]
        self.assertEqual(len(self.curves(b"\n".join(lines))[0]["points"]), 30)


class Damage(harness.Case):
    def test_a_file_that_is_cut_off(self):
        whole = one_line().bytes()
        for size in range(81, len(whole) - 9, 37):
            with self.subTest(size):
                self.assertRegex(self.refused(whole[:size]), r"input:\d+: .*cut off")

    def test_a_bad_number_has_its_line(self):
        content = one_line().bytes().replace(b"4.5", b"4.x")
        line = content[: content.index(b"4.x")].count(b"\n") + 1
        self.assertIn(f'input:{line}: the parameter "4.x"', self.refused(content))

    def test_parameters_without_an_end(self):
        self.assertIn("cut off", self.refused(one_line().bytes().replace(b"6; ", b"6, ")))

    def test_compressed_form(self):
        self.assertIn("compressed", self.refused(b" " * 72 + b"C      1\n" + one_line().bytes()))

    def test_a_bad_entity_is_skipped_unless_it_is_all_there_is(self):
        file = File()
        file.nurbs(1, [(0, 0), (1, 1), (2, 0)], [0, 0, 2, 1, 1])
        self.assertRegex(self.refused(file.bytes()), r"input:\d+: entity 126: .*knot")
        file.line((0, 0), (1, 1))
        self.assertEqual(len(self.curves(file.bytes())), 1)
        self.assertIn("skipped entity 126", self.warnings)
        self.refused(file.bytes(), "--strict")

    def test_counts_beyond_the_data(self):
        for kind, values in [
            (126, [2000000000, 3]),
            (128, [999999999, 999999999, 3, 3]),
            (112, [3, 2, 3, 1e18]),
            (114, [3, 1, 1e9, 1e9]),
            (102, [1e18, 99]),
        ]:
            with self.subTest(kind):
                file = File()
                file.add(kind, *values)
                self.assertIn(f"entity {kind}", self.refused(file.bytes()))

    def test_unknown_entities_get_one_warning(self):
        file = one_line()
        for _ in range(3):
            file.add(158, 1, 0, 0, 0)
        self.curves(file.bytes())
        self.assertRegex(self.warnings, r"^[^\n]*entity 158[^\n]*3 times\)\n$")

    def test_cycles(self):
        composite, subfigure, matrix = File(), File(), File()
        composite.add(102, 1, 1)
        subfigure.add(308, 0, "A", 1, 3)
        subfigure.add(408, 1)
        subfigure.add(408, 1)
        matrix.line((0, 0), (1, 1), matrix=matrix.matrix(matrix=1))
        for file in composite, subfigure, matrix:
            self.assertIn("itself", self.refused(file.bytes()))

    def test_a_subfigure_that_is_used_once_is_no_expansion(self):
        file = File()
        lines = [file.line((i, 0), (i, 1)) for i in range(200)]
        file.add(408, file.add(308, 0, "A", len(lines), *lines))
        self.assertEqual(len(self.curves(file.bytes(), "--max-expansion", 5)), 200)

    def test_doubling_references_meet_the_limit(self):
        composite, subfigure, grid = one_line(), one_line(), one_line()
        curve = instance = 1
        for _ in range(40):
            curve = composite.add(102, 2, curve, curve)
            instance = subfigure.add(408, subfigure.add(308, 0, "A", 2, instance, instance))
        grid.add(412, 1, 1, 0, 0, 0, 100000, 100000, 1, 1, 0, 0)
        for file in composite, subfigure, grid:
            self.assertIn("--max-expansion", self.refused(file.bytes(), "--max-expansion", 10000))


if __name__ == "__main__":
    harness.main()
