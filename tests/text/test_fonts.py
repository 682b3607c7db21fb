"""Which face is chosen, as the SVG writer names it, and how text survives being written."""

import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from harness import Case, main, svg

ARABIC = "\u0633\u0644\u0627\u0645"


def font_file(pattern):
    return subprocess.check_output(["fc-match", "-f", "%{file}", pattern], text=True)


def text(attributes, words="Hamburg"):
    return svg(f'<text x="10" y="60" font-size="20" {attributes}>{words}</text>', 160)


class TextCase(Case):
    def runs(self, source, *options):
        root = ElementTree.parse(self.convert(source, "out.svg", *options)).getroot()
        return root.findall(".//{*}text")

    def faces(self, source, *options):
        return [
            (run.get("font-family").split("'")[1], run.get("font-weight"), run.get("font-style"))
            for run in self.runs(source, *options)
        ]

    def only(self, *patterns):
        """The options that offer just these fonts."""
        (self.folder / "fonts/inner").mkdir(parents=True)
        self.write("fonts/README", "not a font")
        (self.folder / "fonts/inner/loop").symlink_to("..")
        for pattern in patterns:
            shutil.copy(font_file(pattern), self.folder / "fonts/inner")
        return "--no-system-fonts", "--font-dir", "fonts"


class Matching(TextCase):
    def test_the_first_family_that_is_there(self):
        source = text("font-family=\"'No, such', liberation serif, DejaVu Sans\"")
        self.assertEqual(self.faces(source), [("Liberation Serif", None, None)])
        self.assertEqual(self.warnings, "")

    def test_weights_go_the_way_that_css_says(self):
        options = self.only("Liberation Sans", "Liberation Sans:bold")
        for weight, found in (100, None), (500, None), (501, "700"), (900, "700"):
            source = text(f'font-family="Liberation Sans" font-weight="{weight}"')
            self.assertEqual(self.faces(source, *options), [("Liberation Sans", found, None)])

    def test_slant_counts_before_weight(self):
        options = self.only("Liberation Sans:italic", "Liberation Sans:bold")
        source = text('font-family="Liberation Sans" font-weight="bold" font-style="oblique"')
        self.assertEqual(self.faces(source, *options), [("Liberation Sans", None, "italic")])

    def test_postscript_names(self):
        for name in "LiberationSans-BoldItalic", "Arial-BoldItalicMT":
            ((family, *style),) = self.faces(text(f'font-family="{name}"'))
            self.assertIn(family, ("Liberation Sans", "Arial", "Arimo"))
            self.assertEqual(style, ["700", "italic"])

    def test_a_missing_font_is_named_and_replaced(self):
        for families in "Imaginary Grotesk", "Imaginary Grotesk, serif":
            self.assertEqual(len(self.faces(text(f'font-family="{families}"'))), 1)
            self.assertIn("Imaginary Grotesk", self.warnings)
        self.refused(text('font-family="Imaginary Grotesk"'), "--strict")

    def test_families_are_set_by_options(self):
        for name, attribute in ("serif", "serif"), ("default", "Imaginary"), ("Logo", "Logo"):
            faces = self.faces(
                text(f'font-family="{attribute}"'), "--font-family", f"{name}=Liberation Mono"
            )
            self.assertEqual(faces, [("Liberation Mono", None, None)])

    def test_fallback_keeps_the_style_and_only_takes_what_is_lacking(self):
        options = self.only("Liberation Serif", "DejaVu Sans", "DejaVu Sans:bold")
        source = text('font-family="Liberation Serif" font-weight="bold"', f"a{ARABIC}")
        self.assertEqual(
            self.faces(source, *options),
            [("Liberation Serif", None, None), ("DejaVu Sans", "700", None)],
        )

    def test_a_character_in_no_font_is_named(self):
        self.runs(text("", "\u4e2d"), *self.only("Liberation Serif"))
        self.assertIn("U+4E2D", self.warnings)

    def test_no_fonts_at_all(self):
        self.assertEqual(self.runs(text(""), "--no-system-fonts"), [])
        self.assertIn("no fonts", self.warnings)


class Writing(TextCase):
    SANS = 'font-family="DejaVu Sans" '
    EDITABLE = [
        ("", "office &lt;&amp;&gt; café"),
        ('xml:space="preserve"', "  a   b "),
        ('letter-spacing="3"', "spaced out"),
        ('rotate="20 40"', "final"),
        ('writing-mode="tb"', "down"),
        ("", ARABIC),
        ('direction="rtl" text-anchor="end" unicode-bidi="bidi-override"', "abc"),
        ("", '<textPath path="M0 90Q80 0 160 90">a fine curve</textPath>'),
    ]
    OUTLINED = [
        ('textLength="140" lengthAdjust="spacingAndGlyphs"', "wide"),
        ('rotate="15"', ARABIC),
    ]

    def test_text_stays_text(self):
        for attributes, words in self.EDITABLE:
            source = text(self.SANS + attributes, words)
            with self.subTest(source):
                written = "".join("".join(run.itertext()) for run in self.runs(source))
                self.assertEqual(written, "".join(ElementTree.fromstring(source).itertext()))

    def test_what_is_written_draws_the_same(self):
        for attributes, words in self.EDITABLE + self.OUTLINED:
            source = text(self.SANS + attributes, words)
            expected = self.render(source)[..., 3]
            self.assertTrue(expected.any())
            for name in "out.svg", "out.xml":
                with self.subTest(source, name=name):
                    self.assert_close(self.render(self.convert(source, name))[..., 3], expected, 40)

    def test_text_as_paths_needs_no_fonts(self):
        source = text(self.SANS)
        self.assertEqual(self.runs(source, "--text-as-paths"), [])
        pixels = self.render(self.folder / "out.svg", "--no-system-fonts")
        self.assert_close(pixels[..., 3], self.render(source)[..., 3], 40)

    @unittest.skipUnless(shutil.which("pdftotext"), "needs pdftotext")
    def test_pdf_text_is_as_typed(self):
        words = "office déjà Ωж"
        path = self.convert(text(self.SANS, words), "out.pdf")
        self.assertEqual(subprocess.check_output(["pdftotext", path, "-"]).decode().strip(), words)


if __name__ == "__main__":
    main()
