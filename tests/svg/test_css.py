"""Selectors, the cascade, inheritance and colours."""

from harness import main, svg
from svg_case import BLACK, BLUE, FULL, GREEN, SvgCase

TREE = (
    '<g id="top" class="outer" xml:lang="en-GB"><g><circle/><path/>'
    f'<rect id="it" class="a b:c" data-k="one-two" {FULL}/></g></g>'
)


class Selectors(SvgCase):
    def matches(self, selector, color):
        with self.subTest(selector):
            self.check(f"<style>{selector} {{ fill: green }}</style>{TREE}", {(50, 50): color})

    def test_selectors_that_match(self):
        for selector in [
            "*", "rect", "#it", ".a", r".b\:c", "rect.a#it", "line, rect", ".outer rect",
            "svg > g > g > rect", "svg > g rect", "path + rect", "circle ~ rect", "[data-k]",
            "[data-k='one-two']", "[data-k|=one]", "[data-k^=on]", "[data-k$=wo]", "[data-k*=e-t]",
            "rect:last-child", "rect:nth-child(3)", "rect:nth-child(odd)", "rect:nth-child(-n + 4)",
            "rect:first-of-type", "rect:not(.z)", ":root", "rect:lang(en)",
        ]:  # fmt: skip
            self.matches(selector, GREEN)

    def test_selectors_that_do_not(self):
        for selector in [
            ".b", "#top > rect", "circle + rect", "rect:first-child", "rect:nth-child(2n)",
            "rect:not(.a)", "rect:hover", "[data-k=one]", "path rect", "rect:lang(de)",
        ]:  # fmt: skip
            self.matches(selector, BLACK)

    def test_an_unknown_selector_is_named(self):
        self.matches("rect:has(a)", BLACK)
        self.assertIn("CSS selector", self.warnings)


class Cascade(SvgCase):
    def wins(self, sheet, attributes="", color=GREEN):
        body = f'<g fill="blue"><rect id="i" class="c" {FULL} {attributes}/></g><style>{sheet}</style>'
        self.check(body, {(50, 50): color})

    def test_order_of_precedence(self):
        self.wins("* {fill:green}", 'fill="red"')
        self.wins("#i {fill:green} rect.c {fill:red}")
        self.wins(".c {fill:red} [id] {fill:green}")
        self.wins("#i {fill:red}", 'style="fill:green"')
        self.wins("* {fill:green !important}", 'style="fill:red"')
        self.wins("#i {fill:red !important}", 'style="fill:green ! important"')

    def test_an_invalid_value_is_passed_over(self):
        self.wins("rect {fill:green; fill:#12}")
        self.wins("", 'fill="nonsense"', BLUE)

    def test_keywords(self):
        self.wins("rect {fill:inherit}", 'fill="red"', BLUE)
        self.wins("rect {fill:initial}", color=BLACK)
        self.wins("g {fill:currentColor; color:red} rect {color:green}")

    def test_comments_and_at_rules(self):
        self.wins("/* } */ @keyframes k {to {fill:red}} rect {/**/FILL:green} /* rect {fill:red} */")
        self.wins("@media screen {rect {fill:green}} @media (min-width:9px) {rect {fill:red}}")

    def test_variables(self):
        self.wins(":root {--a:red; --b:var(--a); --a:green} rect {fill:var(--b)}")
        self.wins("", 'fill="var(--missing, rgb(0,128,0))"')
        self.wins("rect {--a:var(--a); fill:var(--a)}", color=BLUE)

    def test_sheets_in_files(self):
        self.write("a.css", "@import 'b.css';")
        self.write("b.css", "rect {fill:green}")
        self.wins("@import url(a.css);")
        linked = '<?xml-stylesheet type="text/css" href="b.css"?>' + svg(f"<rect {FULL}/>")
        self.check_file(linked, {(50, 50): GREEN})

    def test_the_font_shorthand_sets_the_size(self):
        self.check_extent('<rect style="font:bold 20px/2 serif" width="2em" height="1em"/>', 0, 0, 40, 20)

    def test_colors(self):
        for text, color in [
            ("RebeccaPurple", (102, 51, 153)),
            ("#f008", (255, 0, 0, 136)),
            ("rgb(20%, 40%, 200%)", (51, 102, 255)),
            ("rgb(0 0 255 / 50%)", (0, 0, 255, 128)),
            ("hsl(120, 100%, 25%)", GREEN),
            ("rgb(0, 50%, 0)", BLUE),
            ("light-dark(green, var(--dark, #121212))", GREEN),
            ("#00f icc-color(x, 1, 0)", BLUE),
        ]:
            self.wins("", f'fill="{text}"', color)


if __name__ == "__main__":
    main()
