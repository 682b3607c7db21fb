"""Files as people save them, and files that ask for too much."""

import gzip

from harness import main, svg
from svg_case import BLACK, CLEAR, FULL, GREEN, SvgCase

SQUARE = '<rect width="10" height="10"/>'
LAYERED = svg(
    f'<g batten:layer="%s">\n{SQUARE}\n</g>', attributes='xmlns:batten="urn:batten:1"'
)


class Saving(SvgCase):
    def layer(self, content):
        return self.curves(content)[0]["layer"]

    def test_encodings(self):
        for encoding, name in [
            ("UTF-8", "é€"), ("UTF-16", "é€"), ("ISO-8859-1", "é"), ("windows-1252", "€"),
            ("Shift_JIS", "図面"), ("GB2312", "图层"), ("KOI8-R", "слой"),
        ]:  # fmt: skip
            text = f'<?xml version="1.0" encoding="{encoding}"?>\n' + LAYERED % name
            self.assertEqual(self.layer(text.encode(encoding)), name)

    def test_undeclared_latin_1_is_guessed_with_a_warning(self):
        self.assertEqual(self.layer((LAYERED % "é").encode("latin-1")), "é")
        self.assertIn("Windows-1252", self.warnings)

    def test_marks_line_ends_and_gzip(self):
        text = '<?xml version="1.0"?>\n' + LAYERED % "a"
        for content in ("\ufeff" + text, "\n\n" + text, text.replace("\n", "\r"), gzip.compress(text.encode())):
            self.assertEqual(self.layer(content), "a")

    def test_no_namespace(self):
        self.check_file(f"<svg {FULL}>{SQUARE}</svg>", {(5, 5): BLACK})

    def test_illustrator_entities(self):
        self.check_file(
            '<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY st "fill:green">'
            "<!ENTITY box \"<rect width='9' height='9' style='&st;'/>\">]>"
            f'<svg xmlns="&ns;" {FULL}>&box;</svg>',
            {(5, 5): GREEN},
        )

    def test_a_file_that_is_cut_off_is_refused_with_its_line(self):
        self.assertIn("input:3:", self.refused((LAYERED % "a")[:-4]))


class Confinement(SvgCase):
    def test_an_external_entity_is_not_loaded(self):
        self.write("part.xml", SQUARE)
        self.assertIn("part", self.refused('<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]>' + svg("&part;")))

    def test_files_outside_the_root_are_not_loaded(self):
        outside = self.write("outside.svg", svg(SQUARE))
        self.write("in/keep", "")
        (self.folder / "in/link.svg").symlink_to(outside)
        for href in ("../outside.svg", "link.svg", outside, f"file://{outside}", "%2e%2e/outside.svg"):
            source = self.write("in/a.svg", svg(f'<image href="{href}"/>'))
            self.check_file(source, {(5, 5): CLEAR})
            self.assertIn("warning", self.warnings)
            self.check_file(source, {(5, 5): BLACK}, "--resource-root", self.folder)

    def test_other_schemes_are_not_loaded(self):
        self.write("made-up:a.svg", svg(SQUARE))
        self.check('<image href="made-up:a.svg"/>', {(5, 5): CLEAR})
        self.assertIn("network", self.warnings)


def doubling(level):
    """40 levels, each of which refers twice to the next; `level` has {n} and {next} in it."""
    return "".join(level.format(n=f"n{n}", next=f"#n{n + 1}") for n in range(40))


class Limits(SvgCase):
    def test_references_that_multiply(self):
        mask = '<rect width="9" height="9" mask="url({next})"/>'
        fill = '<rect width="9" height="9" fill="url({next})"/>'
        units = 'Units="userSpaceOnUse" width="9" height="9"'
        for body in [
            doubling('<g id="{n}"><use href="{next}"/><use href="{next}"/></g>'),
            doubling(f'<mask id="{{n}}" mask{units}>{mask * 2}</mask>') + mask.format(next="#n0"),
            doubling(f'<pattern id="{{n}}" pattern{units}>{fill * 2}</pattern>') + fill.format(next="#n0"),
            doubling('<marker id="{n}"><path d="M0 0h1" style="marker:url({next})"/></marker>')
            + '<path d="M0 0h1" marker-end="url(#n0)"/>',
        ]:
            self.assertIn("--max-expansion", self.refused(svg(body), "--max-expansion", 10000))

    def test_entities_that_multiply(self):
        entities = "".join(f'<!ENTITY e{n + 1} "&e{n};&e{n};">' for n in range(30))
        for body in ("<desc>&e30;</desc>", '<g id="&e30;"/>'):
            source = f'<!DOCTYPE svg [<!ENTITY e0 "">{entities}]>' + svg(body)
            self.assertIn("--max-entities", self.refused(source, "--max-entities", 100000))

    def test_rules_times_elements(self):
        body = "<style>" + "[a] {fill:red}" * 3000 + "</style>" + "<g/>" * 3000
        self.assertIn("--max-expansion", self.refused(svg(body), "--max-expansion", 1000))

    def test_long_values_times_elements(self):
        long, squares = "scale(1)" * 2000, '<rect width="1" height="1" %s/>' * 2000
        for body in [
            f"<style>rect {{transform:{long}}}</style>" + squares.replace("%s", ""),
            f'<g transform="{long}">' + squares.replace("%s", 'transform="inherit"') + "</g>",
        ]:
            self.assertIn("--max-expansion", self.refused(svg(body), "--max-expansion", 1000))

    def test_descendant_selectors_do_not_backtrack(self):
        body = "<style>a " + "g " * 25 + "rect {fill:red}</style>" + "<g>" * 60 + SQUARE + "</g>" * 60
        self.check(body, {(5, 5): BLACK}, "--max-expansion", 1000)

    def test_nesting(self):
        self.assertIn("--max-depth", self.refused(svg("<g>" * 600 + "</g>" * 600)))
        chain = "".join(f'<use id="n{n}" href="#n{n + 1}"/>' for n in range(600))
        self.assertIn("--max-depth", self.refused(svg(chain)))

    def test_cycles_are_cut(self):
        for body in [
            f'<g id="a">{SQUARE}<use href="#a"/></g>',
            f'<use id="a" href="#b"/><use id="b" href="#a"/>{SQUARE}',
            f'<clipPath id="a" clip-path="url(#a)">{SQUARE}</clipPath><rect {FULL} clip-path="url(#a)"/>',
            f'<image href="input"/>{SQUARE}',
        ]:
            self.check(body, {(5, 5): BLACK, (50, 50): CLEAR})
            self.assertIn("warning", self.warnings)

    def test_numbers_that_overflow(self):
        body = '<path d="M0 0l1e308 1e308 1e308 0z"/>' + '<g transform="scale(1e60)">' * 9
        self.check(body + SQUARE + "</g>" * 9 + SQUARE, {(5, 5): BLACK})


if __name__ == "__main__":
    main()
