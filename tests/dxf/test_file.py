"""The container: text and binary forms, code pages, units, and damaged files."""

from drawing import DrawingCase, binary, block, dxf, line
from harness import TESTDATA, main

ARC = "0 ARC|8 Rim|62 1|10 1.5|20 2|40 2|50 0|51 90|1001 APP|1040 3.5"


class Forms(DrawingCase):
    def check(self, content):
        (curve,) = self.curves(content)
        self.assert_ends(curve, (3.5, 2), (1.5, 4))
        self.assertEqual(curve["layer"], "Rim")

    def test_what_is_simplified_is_told(self):
        style = "0 TABLE|2 STYLE|0 STYLE|2 UP|70 4|0 ENDTAB"
        entities = line(more="39 5") + r"0 TEXT|7 UP|40 2|1 a|0 MTEXT|40 2|1 \T2;wide"
        self.curves(dxf(entities, tables=style))
        for thing in ("thickness", "vertical text", "tracking"):
            self.assertIn(thing, self.warnings)

    def test_text_as_it_is_saved_and_typed(self):
        text = dxf(ARC + "|5 ")
        for name, content in {
            "CRLF": text.replace("\n", "\r\n"),
            "CR": text.replace("\n", "\r"),
            "CR CR LF": text.replace("\n", "\r\r\n"),
            "no final newline": text.rstrip(),
            "blank lines first": "\n\n" + text,
            "padded": text.replace("\n", "  \n"),
            "comments": "999\nmade by hand\n" + text.replace(" 40\n", "999\nradius\n 40\n"),
            "Ctrl-Z": text.rstrip() + "\x1a",
            "decimal comma": text.replace("1.5", "1,5"),
            "byte-order mark": "\ufeff" + text,
            "UTF-16": text.encode("utf-16"),
        }.items():
            with self.subTest(name):
                self.check(content)
                self.assertEqual(self.warnings, "")

    def test_blanks_after_names(self):
        path = TESTDATA / "dxf/bracket.dxf"
        self.assertEqual(self.curves(path.read_text().replace("\n", " \n")), self.curves(path))

    def test_binary_with_codes_of_one_and_of_two_bytes(self):
        self.check(binary(ARC, short_codes=True))
        self.check(binary(ARC, short_codes=False))


class Encodings(DrawingCase):
    def layer(self, name, encoding, page, version="AC1015"):
        header = f"9 $ACADVER|1 {version}|9 $DWGCODEPAGE|3 {page}"
        return self.curves(dxf(line(more=f"8 {name}"), header=header).encode(encoding))[0]["layer"]

    def test_code_pages(self):
        for name, encoding, page in [
            ("Maße", "cp1252", "ANSI_1252"),
            ("Maße", "cp1252", "UNDEFINED"),
            ("Maße", "cp850", "dos850"),
            ("Maße", "mac-roman", "MAC-ROMAN"),
            ("Слой", "cp1251", "ANSI_1251"),
            ("Żółć", "iso8859-2", "ISO8859-2"),
            ("轮廓", "gbk", "ANSI_936"),
            ("图", "gbk", "ANSI_936"),  # these two bytes are valid UTF-8 too
            ("表U+0041", "cp932", "dos932"),  # the first character ends in a backslash
            ("轮廓", "utf-8", "ANSI_936"),
            ("Maße", "utf-8", "ANSI_1252"),
        ]:
            with self.subTest(page=page, encoding=encoding):
                self.assertEqual(self.layer(name, encoding, page), name)

    def test_2007_is_utf8_unless_it_cannot_be(self):
        self.assertEqual(self.layer("ͼ", "utf-8", "ANSI_936", "AC1021"), "ͼ")
        self.assertEqual(self.layer("Maße", "cp1252", "ANSI_1252", "AC1021"), "Maße")

    def test_escapes(self):
        name = r"\U+00d8\M+5D6D0\U+D83D\U+DE00"
        self.assertEqual(self.layer(name, "ascii", "ANSI_1252"), "Ø中😀")


class Units(DrawingCase):
    def test_insunits(self):
        for code, mm in {0: 1, 1: 25.4, 2: 304.8, 4: 1, 5: 10, 6: 1000, 13: 0.001}.items():
            (curve,) = self.read(line(), header=f"9 $INSUNITS|70 {code}")
            self.assert_ends(curve, (0, 0), (10 * mm, 0))

    def test_the_option_overrides_the_file(self):
        (curve,) = self.read(line(), "--unit", "in", header="9 $INSUNITS|70 6")
        self.assert_ends(curve, (0, 0), (254, 0))


class Damage(DrawingCase):
    def test_a_file_that_is_cut_off_is_refused(self):
        text = (TESTDATA / "dxf/bracket.dxf").read_bytes()
        for content in text, binary(ARC + "|" + line() * 9, short_codes=False):
            for share in 0.2, 0.5, 0.9:
                self.assertIn("cut off", self.refused(content[: int(share * len(content))]))

    def test_a_missing_end_mark_is_a_warning(self):
        self.assertEqual(len(self.curves(dxf(line()).replace("  0\nEOF\n", ""))), 1)
        self.assertIn("may be cut off", self.warnings)

    def test_the_line_of_a_fault_is_named(self):
        self.assertRegex(self.refused(dxf(line(x0="1.2.3"))), r":8: .*code 10.*1\.2\.3")
        self.assertRegex(self.refused(dxf(line()).replace(" 20\n", "")), r":1\d: .*group code")

    def test_infinite_numbers(self):
        self.assertEqual(len(self.read(line() + line(x0="nan") + line(y1="-1.#INF"))), 1)
        self.assertIn("not finite are skipped (2 times)", self.warnings)
        self.assertIn("too large", self.refused(dxf(line(x0=1e308), header="9 $INSUNITS|70 6")))

    def test_each_kind_that_is_skipped_is_counted(self):
        self.read(line() + "0 3DSOLID|0 WALL|0 3DSOLID|0 INSERT|2 door")
        self.assertEqual(len(self.warnings.splitlines()), 3)
        self.assertRegex(self.warnings, r"3DSOLID.*\(2 times\)\n.*WALL.*\n.*door")

    def test_a_block_that_contains_itself(self):
        blocks = block("a", "0 INSERT|2 b") + block("b", "0 INSERT|2 A")
        self.assertIn('"a" contains itself', self.refused(dxf("0 INSERT|2 a", blocks=blocks)))

    def test_limits(self):
        bomb = "".join(block(f"b{i}", f"0 INSERT|2 b{i + 1}|" * 9) for i in range(20))
        content = dxf("0 INSERT|2 b0", blocks=bomb + block("b20", line()))
        self.assertIn("--max-expansion", self.refused(content, "--max-expansion", "50000"))
        self.assertIn("--max-depth", self.refused(content, "--max-depth", "10"))
        array = "0 INSERT|2 b|70 30000|71 30000|44 1|45 1"
        self.assertIn("--max-expansion", self.refused(dxf(array, blocks=block("b", line()))))
        self.assertIn("--max-degree", self.refused(dxf("0 SPLINE|71 3000|10 0|20 0")))


class Spaces(DrawingCase):
    def test_paper_space_is_drawn_only_if_the_model_is_empty(self):
        paper = "0 VIEWPORT|67 1|" + line(x1=7, more="67 1")
        (curve,) = self.read(paper + line())
        self.assert_ends(curve, (0, 0), (10, 0))
        self.assertIn("layout is left out", self.warnings)
        (curve,) = self.read(paper)
        self.assert_ends(curve, (0, 0), (7, 0))
        (curve,) = self.read("0 VIEWPORT|67 1", blocks=block("*Paper_Space0", line(x1=5)))
        self.assert_ends(curve, (0, 0), (5, 0))


if __name__ == "__main__":
    main()
