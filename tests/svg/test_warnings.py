"""What the reader does not understand is told."""

from harness import Case, main, svg


class Warnings(Case):
    def test_each_skipped_thing_is_named(self):
        cases = {
            '<rect width="9" height="9" fill="lab(50% 40 59)"/>': "value of fill",
            '<rect width="9" height="9" style="stroke-width: thick"/>': "value of stroke-width",
            '<rect width="calc(100% - 9px)" height="9"/>': "calc()",
            "<style>@supports (fill: red) { rect { fill: red } }</style>": "@supports",
            "<style>@media (min-width: 9px) { rect { fill: red } }</style>": "@media",
            '<path d="M0 0H9V9" stroke="red" stroke-linejoin="arcs"/>': "drawn as miter",
            '<filter id="f"><feGaussianBlur edgeMode="wrap"/></filter><circle r="9" filter="url(#f)"/>': "edgeMode",
        }
        for body, words in cases.items():
            self.render(svg(body))
            self.assertIn(words, self.warnings)

    def test_blank_lines_first_count_towards_the_line(self):
        self.render("\n\n" + svg("\n<blink/>"))
        self.assertIn("input:4: ", self.warnings)

    def test_a_fallback_needs_no_warning(self):
        pixels = self.render(svg('<circle r="99" style="fill: red; fill: color(display-p3 1 0 0)"/>'))
        self.assert_pixel(pixels, 5, 5, (255, 0, 0))
        self.assertEqual(self.warnings, "")

    def test_oklab_and_oklch_are_understood(self):
        colors = {
            "oklab(62.796% 0.22486 0.12585)": (255, 0, 0),
            "oklch(0.452 0.3132 264.05)": (0, 0, 255),
            "oklch(0.6 0% 0)": (128, 128, 128),  # 0.6 cubed is the light of this grey
        }
        for text, color in colors.items():
            self.assert_pixel(self.render(svg(f'<circle r="99" fill="{text}"/>')), 5, 5, color)


if __name__ == "__main__":
    main()
