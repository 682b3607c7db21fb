"""Tables of points, as people save them."""

from harness import main
from splines import SplineCase, space

POINTS = [(0.5, -1.25), (2, 3.5), (1234.5, 0)]


class Tables(SplineCase):
    def points(self, content, *options):
        path = self.write("table.txt", content)
        (curve,) = self.made_by("fit", path, "--method", "bezier", *options)
        return curve["points"]

    def refusal(self, content, *options):
        path = self.write("table.txt", content)
        return self.batten("fit", path, "-o", "no.json", *options, status=1).stderr

    def test_blanks_as_thousands(self):
        for blank in " ", "\u00a0", "\u202f", "'":
            table = f"x;y;z\n0,5;0,25;1\n1{blank}200,5;30,75;2\n"
            self.assertEqual(self.points(table), [[0.5, 0.25, 1], [1200.5, 30.75, 2]])

    def test_brackets_are_negative(self):
        self.assert_close(space(self.points("x,y\n1,2\n3,(15.5)\n5,6\n"))[:, 1], [2, -15.5, 6])

    def test_columns_that_touch(self):
        table = "  0.0000-10.0000\n 10.0000  5.0000\n-20.0000-13.0000\n"
        self.assert_close(space(self.points(table))[:, :2], [[0, -10], [10, 5], [-20, -13]])

    def test_a_unit_in_the_header_or_the_option(self):
        for header, options in ("x (in),y (in)", ()), ("x [in],y [in]", ()), ("x,y", ("--unit", "in")):
            self.assert_close(space(self.points(header + "\n0,0\n1,2\n", *options))[1], [25.4, 50.8, 0])

    def test_notes_after_an_aerofoil(self):
        table = "NACA\n1.0 0.0\n0.5 0.06\n0.0 0.0\n0.5 -0.06\n1.0 0.0\n\nNotes on it\nRe 100000 cl 0.5\n"
        self.assertEqual(len(self.points(table)), 5)

    def test_dialects(self):
        plain = "0.5,-1.25\n2,3.5\n1234.5,0\n"
        for content in [
            plain,
            plain.replace("\n", "\r\n"),
            plain.replace("\n", "\r").strip(),
            plain.replace(",", ";"),
            plain.replace(",", "\t\t"),
            plain.replace(",", "   "),
            plain.replace(",", " , "),
            plain.replace("\n", ",,\n,,,\n\n"),
            plain.replace(",", ";").replace(".", ","),
            plain.replace(",", "\t").replace(".", ","),
            plain.replace(",", " ").replace(".", ","),
            "0,5, -1,25\n2, 3,5\n1234,5, 0\n",
            '"0,5","-1,25"\n2,"3,5"\n"1234,5",0\n',
            '0.5,-1.25\n2,3.5\n"1,234.5",0\n',
            "0,5;-1,25\n2;3,5\n1.234,5;0\n",
            "+.5 \u22121.25\n2. 35D-1\n1.2345E+03 0\n",
            "(0.5, -1.25)\n(2, 3.5)\n(1234.5, 0)\n",
            "\n\n# measured twice\n" + plain + "# the end\n\x1a",
            "x,y\nmm,mm\n" + plain,
            "sep=,\nX (mm),Y (mm)\n" + plain,
            "NACA 63 412 AIRFOIL\n" + plain.replace(",", "  "),
            "y,x\n-1.25,0.5\n3.5,2\n0,1234.5\n",
            "name,east,north,note\nA,0.5,-1.25,by the gate\nB,2,3.5\nC,1234.5,0,\n",
            "No.;East;North\n1;0,5;-1,25\n2;2;3,5\n3;1234,5;0\n",
            b"\xef\xbb\xbf" + plain.encode(),
            ("x\ty\r\n" + plain.replace(",", "\t")).encode("utf-16"),
            ("\ufeff" + plain).encode("utf-16-be"),
            ("Länge,Höhe\n" + plain).encode("cp1252"),
        ]:
            with self.subTest(content):
                self.assert_close(self.points(content), space(POINTS), 0)
                self.assertEqual(self.warnings, "")

    def test_whole_numbers_between_commas_are_columns(self):
        self.assert_close(self.points("1,5\n2,25\n"), space([(1, 5), (2, 25)]))
        self.assert_close(self.points("1,5,3\n2,250,4\n"), [(1, 5, 3), (2, 250, 4)])

    def test_lednicer_aerofoil_becomes_one_loop(self):
        text = "CLARK\n 3. 3.\n\n0 0\n.5 .1\n1 .01\n\n0 0\n.5 -.05\n1 -.01\n"
        loop = [(1, 0.01), (0.5, 0.1), (0, 0), (0.5, -0.05), (1, -0.01)]
        self.assert_close(self.points(text), space(loop))

    def test_own_csv_gives_a_curve_for_each_number(self):
        path = self.write("t.csv", "curve,x,y,z\n0,0,0,0\n0,1,1,0\n1,5,5,0\n1,6,5,0\n1,7,8,0\n")
        curves = self.made_by("fit", path, "--method", "bezier")
        self.assertEqual([curve["degree"] for curve in curves], [1, 2])

    def test_columns_can_be_named(self):
        points = self.points("7 1 2 9\n8 3 4 9\n", "--columns", "_,y,x")
        self.assert_close(points, space([(2, 1), (4, 3)]))

    def test_a_guess_is_told(self):
        for content, reason in [
            ("1,250\t2,500\n3,125\t4,000\n", "decimals or thousands"),
            ("1 5 5\n2 6 9\n3 8 2\n4 9 9\n", "may only number the rows"),
            ("1 2\n3 4\nEND\n", "table.txt:3: warning: text after the last row"),
        ]:
            self.points(content)
            self.assertIn(reason, self.warnings)
            self.assertIn(reason, self.refusal(content, "--strict"))

    def test_what_cannot_be_read_says_where_and_why(self):
        for content, reason in [
            ("", "empty"),
            ("x\n1\n2\n", "two numbers"),
            ("1,5,2,5\n3,5,4,5\n", "commas mark decimals"),
            ("1,2\n3,5,4\n5,6\n", "table.txt:2: this row has 3 columns"),
            ("1;2\n3;4\n5;", "table.txt:3: column 2 is empty"),
            ("1 2\n3 four\n5 6\n", 'table.txt:2: "four" in column 2 is not a number'),
            ("t,x,y\n0,0,0\nn/a,3,1\n", 'table.txt:3: "n/a" in column 1'),
            ("x,y\n#REF!,1\n2,3\n4,5\n", 'table.txt:2: "#REF!" in column 1'),
            ("1 2\n3 1e999\n5 6\n", "not a number"),
            ("1.5;2\n3,5;4\n", "table.txt:2: \"3,5\" has a decimal comma"),
            ("1,250;2.500\n3;4\n", "decimals or thousands"),
            (b"PK\x03\x04\x00\x00", "save it as CSV"),
        ]:
            with self.subTest(content):
                self.assertIn(reason, self.refusal(content))


if __name__ == "__main__":
    main()
