"""SVG text lands where the specification and the font's own numbers put it.

Liberation Mono has 2048 units to the em. Each advance is 1229 of them, the ascent 1705 and the
descent 615. Pillow supplies the boxes of single letters.
"""

import subprocess
from pathlib import Path

import numpy as np
from harness import Case, main, svg
from PIL import ImageFont

SIZE = 40
ADVANCE, ASCENT, DESCENT = (SIZE * units / 2048 for units in (1229, 1705, 615))
FONT_FILE = subprocess.check_output(["fc-match", "-f", "%{file}", "Liberation Mono"], text=True)
ALEF, BET = "\u05d0", "\u05d1"


def letter_box(letter):
    """Left, top, right and bottom of a letter's ink, from its origin."""
    mask, (x, y) = ImageFont.truetype(FONT_FILE, 1024).getmask2(letter, anchor="ls")
    return (np.array(mask.getbbox()) + (x, y, x, y)) * SIZE / 1024


H = letter_box("H")


def drawing(body):
    return svg(body, 200, f'font-family="Liberation Mono" font-size="{SIZE}"')


def row(first, last, y):
    """The ink of letters H whose first and last origins are given."""
    return H + (first, y, last, y)


class Layout(Case):
    def ink(self, body, red=False):
        pixels = self.render(drawing(body), "--zoom", 4)
        rows, columns = np.nonzero((pixels[..., 3] > 127) & ((pixels[..., 0] > 127) | (not red)))
        return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) / 4

    def assert_ink(self, body, expected, red=False):
        with self.subTest(body):
            self.assert_close(self.ink(body, red), expected, 0.35)

    def assert_same(self, body, other):
        with self.subTest(body):
            pixels = self.render(drawing(body))[..., 3]
            self.assertTrue(pixels.any())
            self.assert_close(pixels, self.render(drawing(other))[..., 3], 24)

    def test_anchors(self):
        for anchor, share in ("start", 0), ("middle", 0.5), ("end", 1):
            left = 100 - share * 3 * ADVANCE
            self.assert_ink(
                f'<text x="100" y="90" text-anchor="{anchor}">HHH</text>',
                row(left, left + 2 * ADVANCE, 90),
            )

    def test_each_absolute_position_starts_a_chunk_with_its_own_anchor(self):
        self.assert_ink(
            '<text x="50 150" y="90" text-anchor="end">HHH</text>',
            row(50 - ADVANCE, 150 - ADVANCE, 90),
        )

    def test_inner_positions_win_and_nudges_add_up(self):
        self.assert_ink(
            '<text x="10" y="50" dy="0 7 99">HH<tspan dx="5" dy="3" fill="red">H</tspan></text>',
            H + np.tile((15 + 2 * ADVANCE, 60), 2),
            red=True,
        )

    def test_the_last_rotation_holds(self):
        self.assert_ink(
            '<text x="20" y="50" rotate="0 90">HH<tspan fill="red">H</tspan></text>',
            np.array([-H[3], H[0], -H[1], H[2]]) + np.tile((20 + 2 * ADVANCE, 50), 2),
            red=True,
        )

    def test_white_space(self):
        words = "\n  H <tspan> \t</tspan>H"
        self.assert_ink(f'<text y="50">{words} </text>', row(0, 2 * ADVANCE, 50))
        for keep in 'xml:space="preserve"', 'style="white-space: pre"':
            self.assert_ink(f'<text y="50" {keep}>{words}</text>', row(3 * ADVANCE, 7 * ADVANCE, 50))
        self.assert_ink(
            '<text x="100" y="50" text-anchor="end">H <tspan> </tspan></text>',
            row(100 - ADVANCE, 100 - ADVANCE, 50),
        )

    def test_spacing(self):
        self.assert_ink(
            '<text y="50" letter-spacing="5" word-spacing="0.5em">H H</text>',
            row(0, 2 * ADVANCE + 2 * 5 + 20, 50),
        )

    def test_text_length(self):
        self.assert_ink('<text y="50" textLength="150">HHH</text>', row(0, 150 - ADVANCE, 50))
        factor = 150 / (2 * ADVANCE)
        self.assert_ink(
            '<text y="50" textLength="150" lengthAdjust="spacingAndGlyphs">HH</text>',
            row(0, ADVANCE, 50) * (factor, 1, factor, 1),
        )

    def test_baselines(self):
        for baseline, drop in [
            ("text-before-edge", ASCENT),
            ("text-after-edge", -DESCENT),
            ("central", (ASCENT - DESCENT) / 2),
            ("middle", -letter_box("x")[1] / 2),
        ]:
            self.assert_ink(
                f'<text y="90" dominant-baseline="{baseline}">H</text>', row(0, 0, 90 + drop)
            )

    def test_baseline_shifts_add_up(self):
        self.assert_ink(
            '<text y="90"><tspan baseline-shift="50%"><tspan baseline-shift="-5">H</tspan>'
            "</tspan></text>",
            row(0, 0, 90 - 20 + 5),
        )

    def test_a_superscript_rises_by_the_size_of_its_parent(self):
        bottoms = [
            self.ink(f'<text y="90"><tspan baseline-shift="super" font-size="{size}">H</tspan></text>')[3]
            for size in (SIZE, SIZE / 2)
        ]
        self.assertLess(bottoms[0], 90 - SIZE / 5)
        self.assert_close(bottoms[1], bottoms[0], 0.3)

    def test_a_decoration_has_the_paint_of_the_element_that_asks_for_it(self):
        left, top, right, bottom = self.ink(
            '<text x="10" y="90" fill="red" text-decoration="overline">'
            '<tspan fill="blue">HH</tspan></text>',
            red=True,
        )
        self.assert_close((left, right, (top + bottom) / 2), (10, 10 + 2 * ADVANCE, 90 - ASCENT), 0.35)

    def test_vertical_text_is_turned_and_centred(self):
        x = 100 - (ASCENT - DESCENT) / 2
        self.assert_ink(
            '<text x="100" y="20" writing-mode="tb">HH</text>',
            (x - H[3], 20 + H[0], x - H[1], 20 + ADVANCE + H[2]),
        )

    def test_upright_letters_are_stacked(self):
        left = 100 - ADVANCE / 2
        self.assert_ink(
            '<text x="100" y="20" style="writing-mode: vertical-rl; text-orientation: upright">'
            "HH</text>",
            H + (left, 20 + ASCENT, left, 20 + 2 * ASCENT + DESCENT),
        )

    def test_bidirectional_order(self):
        self.assert_same(
            f'<text y="50" font-family="DejaVu Sans Mono">a{ALEF}{BET}b</text>',
            '<text y="50" font-family="DejaVu Sans Mono" unicode-bidi="bidi-override">'
            f"a{BET}{ALEF}b</text>",
        )
        self.assert_same(
            '<text x="150" y="50" direction="rtl" unicode-bidi="bidi-override">ab(</text>',
            '<text x="150" y="50" text-anchor="end">)ba</text>',
        )

    def test_text_on_a_circle_goes_by_arc_length(self):
        """A quarter of the way round, clockwise from the left, is the top."""
        self.assert_ink(
            '<path id="p" d="M40 110A60 60 0 0 1 160 110A60 60 0 0 1 40 110" fill="none"/>'
            f'<text text-anchor="middle"><textPath href="#p" startOffset="{30 * np.pi}">H'
            "</textPath></text>",
            row(100 - ADVANCE / 2, 100 - ADVANCE / 2, 50),
        )

    def test_glyphs_whose_middle_is_off_the_path_are_hidden(self):
        self.assert_ink(
            f'<text><textPath path="M10 50h{2.4 * ADVANCE}">HHHH</textPath></text>',
            row(10, 10 + ADVANCE, 50),
        )

    def test_side_and_path_length(self):
        self.assert_ink(
            '<path id="p" d="M200 50H0" pathLength="10"/>'
            '<text><textPath href="#p" side="right" startOffset="2">H</textPath></text>',
            row(40, 40, 50),
        )

    def test_hidden_spans_keep_their_room_and_undisplayed_ones_do_not(self):
        self.assert_ink(
            '<text y="50"><tspan visibility="hidden">H</tspan><tspan display="none">H</tspan>H</text>',
            row(ADVANCE, ADVANCE, 50),
        )

    def test_hidden_text_counts_in_a_bounding_box(self):
        self.assert_ink(
            '<filter id="f" x="0" y="0" width="1" height="1"><feFlood/></filter>'
            '<text y="50" filter="url(#f)">H<tspan visibility="hidden">H</tspan></text>',
            (0, 50 - ASCENT, 2 * ADVANCE, 50 + DESCENT),
        )

    def test_a_span_has_its_own_opacity(self):
        pixels = self.render(drawing('<text y="50"><tspan opacity="0.5">H</tspan></text>'))
        self.assert_close(pixels[..., 3].max(), 127.5, 1)

    def test_references_and_case(self):
        self.assert_same(
            '<defs><text id="t">é<tspan>a</tspan></text></defs>'
            '<text y="50" style="text-transform: uppercase"><tref href="#t"/></text>',
            '<text y="50">ÉA</text>',
        )

    def test_a_reference_to_another_file(self):
        self.write("words.svg", svg('<text id="t">Ha</text>'))
        self.assert_same('<text y="50"><tref href="words.svg#t"/></text>', '<text y="50">Ha</text>')

    def test_a_long_line_keeps_its_advances(self):
        self.assert_ink(
            f'<text x="{-1500 * ADVANCE}" y="50">{"H" * 700} {"H" * 800}</text>', row(0, 0, 50)
        )

    def test_a_family_with_no_italic_is_leant_over(self):
        options = "--no-system-fonts", "--font-dir", self.folder / "fonts"
        self.write("fonts/mono.ttf", Path(FONT_FILE).read_bytes())
        leant = self.render(drawing('<text y="50" font-style="italic">Ha</text>'), *options)
        skewed = self.render(drawing('<text transform="matrix(1 0 -0.25 1 0 50)">Ha</text>'))
        self.assert_close(leant[..., 3], skewed[..., 3], 2)

    def test_accents_combine(self):
        self.assert_same('<text x="9 99" y="50">e\u0301</text>', '<text x="9" y="50">é</text>')

    def test_text_far_off_the_page_draws_nothing(self):
        pixels = self.render(drawing('<text x="1e12" dx="1e12" y="50">HH</text>'))
        self.assertFalse(pixels[..., 3].any())

    def test_copies_of_text_count_towards_the_limit(self):
        source = f'<defs><text id="t">{"H" * 200}</text></defs>'
        for copies in '<use href="#t"/>' * 9, "<text>" + '<tref href="#t"/>' * 9 + "</text>":
            self.assertIn(
                "max-expansion", self.refused(drawing(source + copies), "--max-expansion", 500)
            )


if __name__ == "__main__":
    main()
