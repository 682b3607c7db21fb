"""Fills, strokes, paint servers, markers, clips, masks and blending."""

from harness import main
from svg_case import BLACK, BLUE, CLEAR, FULL, GREEN, RED, SvgCase

STOPS = '<stop stop-color="black"/><stop offset="100%" stop-color="white"/>'
PAINTED = f'<rect {FULL} fill="url(#p)"/>'
LINE = '<path d="M20 50H80" stroke="black" stroke-width="10" %s/>'


def grey(share):
    return (255 * share,) * 3


class Painting(SvgCase):
    def test_fill_rule(self):
        path = '<path d="M0 0H99V99H0zM20 20H80V80H20z" fill-rule="%s"/>'
        self.check(path % "nonzero", {(50, 50): BLACK})
        self.check(path % "evenodd", {(50, 50): CLEAR, (10, 10): BLACK})

    def test_caps(self):
        self.check_extent(LINE % "", 20, 45, 80, 55)
        self.check_extent(LINE % 'stroke-linecap="square"', 15, 45, 85, 55)

    def test_an_odd_dash_list_is_doubled(self):
        self.check(
            LINE % 'stroke-dasharray="10" stroke-dashoffset="5"',
            {(22, 50): BLACK, (30, 50): CLEAR, (40, 50): BLACK},
        )

    def test_path_length_scales_dashes(self):
        self.check_extent(LINE % 'pathLength="4" stroke-dasharray="1 9"', 20, 45, 35, 55)

    def test_non_scaling_stroke(self):
        line = LINE % 'vector-effect="non-scaling-stroke" transform="scale(.5)"'
        self.check_extent(line, 10, 20, 40, 30)

    def test_paint_order(self):
        rect = '<rect x="20" y="20" width="60" height="60" fill="red" stroke="blue" stroke-width="20" %s/>'
        self.check(rect % "", {(25, 50): BLUE})
        self.check(rect % 'paint-order="stroke"', {(25, 50): RED, (15, 50): BLUE})
        self.check(rect % 'opacity=".5"', {(25, 50): (*BLUE, 128)})

    def test_opacities_multiply(self):
        self.check(f'<rect {FULL} opacity=".5" fill-opacity="50%"/>', {(5, 5): (0, 0, 0, 64)})

    def test_blending_and_isolation(self):
        body = f'<rect {FULL} fill="#ff0"/><g style="%s"><rect {FULL} fill="#0ff" style="mix-blend-mode:multiply"/></g>'
        self.check(body % "", {(5, 5): (0, 255, 0)})
        self.check(body % "isolation:isolate", {(5, 5): (0, 255, 255)})


class Servers(SvgCase):
    def test_a_linear_gradient_spans_the_box(self):
        self.check(
            f'<linearGradient id="p">{STOPS}</linearGradient>'
            '<rect x="50" width="50" height="9" fill="url(#p)"/>',
            {(62, 5): grey(0.25), (87, 5): grey(0.75)},
        )

    def test_attributes_and_stops_come_through_href(self):
        self.check(
            f'<radialGradient id="a" href="#p" spreadMethod="reflect" gradientUnits="userSpaceOnUse">{STOPS}'
            '</radialGradient><linearGradient id="p" href="#a" x2="25" gradientTransform="scale(2)"/>'
            + PAINTED,
            {(12, 5): grey(0.25), (62, 5): grey(0.75)},
        )

    def test_a_radial_gradient(self):
        self.check(
            f'<radialGradient id="p" fr="0.1">{STOPS}</radialGradient>{PAINTED}',
            {(52, 50): BLACK, (80, 50): grey(20.5 / 40), (2, 2): grey(1)},
        )

    def test_fallbacks(self):
        self.check(f'<rect {FULL} fill="url(#missing) green"/>', {(5, 5): GREEN})
        self.check(f'<linearGradient id="p"/>{PAINTED}', {(5, 5): CLEAR})
        self.check(f'<linearGradient id="p" x2="0">{STOPS}</linearGradient>{PAINTED}', {(5, 5): grey(1)})

    def test_patterns(self):
        for attributes, side in [
            ('x="5" width="20" height="20" patternUnits="userSpaceOnUse"', 10),
            ('x=".05" width=".2" height=".2" viewBox="0 0 2 2"', 1),
            ('width=".2" height=".2" patternContentUnits="objectBoundingBox" patternTransform="translate(5)"', 0.1),
        ]:
            self.check(
                f'<pattern id="p" {attributes}><rect width="{side}" height="{side}"/></pattern>{PAINTED}',
                {(7, 5): BLACK, (53, 45): BLACK, (42, 45): CLEAR, (50, 55): CLEAR},
            )

    def test_a_gradient_handed_down_spans_the_whole_use(self):
        self.check(
            f'<linearGradient id="p">{STOPS}</linearGradient><defs><g id="g" fill="context-fill">'
            '<path d="M0 0h50v9H0z"/><path d="M0 0h50v9H0z" transform="translate(50)"/></g></defs>'
            '<use href="#g" fill="url(#p)"/>',
            {(25, 5): grey(0.255), (75, 5): grey(0.755)},
        )


class Markers(SvgCase):
    def marked(self, marker, path):
        return (
            f'<marker id="m" {marker}><rect width="20" height="2" fill="context-stroke"/></marker>'
            f'<path fill="none" stroke="blue" stroke-opacity="0" {path}/>'
        )

    def test_scale_reference_and_overflow(self):
        path = 'd="M10 10V50" stroke-width="2" marker-end="url(#m)"'
        self.check_extent(self.marked("", path), 10, 50, 16, 54)
        self.check_extent(self.marked('refX="1" overflow="visible"', path), 8, 50, 48, 54)
        self.check_extent(self.marked('viewBox="0 0 1 1" markerUnits="userSpaceOnUse"', path), 10, 50, 13, 53)

    def test_orientation(self):
        marker, path = 'overflow="visible" orient="%s"', 'd="M50 50V90" marker-start="url(#m)"'
        self.check_extent(self.marked(marker % "auto", path), 48, 50, 50, 70)
        self.check_extent(self.marked(marker % "auto-start-reverse", path), 50, 30, 52, 50)
        self.check_extent(self.marked(marker % "0.5turn", path), 30, 48, 50, 50)

    def test_a_corner_is_bisected_and_an_arc_is_one_segment(self):
        marker = 'overflow="visible" orient="auto"'
        self.check_extent(self.marked(marker, 'd="M0 0L50 50L99 1" marker-mid="url(#m)"'), 50, 50, 70, 52)
        self.check_extent(self.marked("", 'd="M0 50a9 9 0 0 0 50 0h9" marker-mid="url(#m)"'), 50, 50, 53, 52)

    def test_context_paint(self):
        self.check(self.marked("", 'd="M10 10h9" style="marker:url(#m)"'), {(11, 11): BLUE, (20, 11): BLUE})


class Effects(SvgCase):
    CLIPPED = '<rect x="20" width="80" height="100" clip-path="url(#c)"/>'

    def test_a_clip_is_the_union_of_bare_geometry(self):
        self.check(
            '<clipPath id="c"><rect width="30" height="100" fill="none" stroke="red" stroke-width="20"/>'
            f'<rect x="90" width="9" height="99" opacity="0"/><g><rect {FULL}/></g></clipPath>' + self.CLIPPED,
            {(25, 50): BLACK, (35, 50): CLEAR, (95, 50): BLACK},
        )

    def test_clip_units_and_nesting(self):
        self.check_extent(
            '<clipPath id="d"><rect width="100" height="30"/></clipPath>'
            '<clipPath id="c" clipPathUnits="objectBoundingBox" clip-path="url(#d)">'
            '<rect width=".5" height=".5"/></clipPath>' + self.CLIPPED,
            20, 0, 60, 30,
        )  # fmt: skip

    def test_one_clip_fits_each_box(self):
        self.check(
            '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath>'
            '<rect width="20" height="9" clip-path="url(#c)"/>' + self.CLIPPED,
            {(5, 5): BLACK, (15, 5): CLEAR, (55, 5): BLACK},
        )

    def test_an_empty_clip_hides_and_a_missing_one_does_not(self):
        self.check('<clipPath id="c"/>' + self.CLIPPED, {(50, 50): CLEAR})
        self.check(self.CLIPPED, {(50, 50): BLACK})

    def test_css_shapes(self):
        for shape, box in [
            ("circle(20px at 30% center)", (10, 30, 50, 70)),
            ("inset(10px 20%)", (20, 10, 80, 90)),
            ("polygon(0 0, 50% 0, 50% 9px, 0 9px)", (0, 0, 50, 9)),
        ]:
            self.check_extent(f'<rect {FULL} style="clip-path:{shape}"/>', *box)

    def test_masks(self):
        body = f'<mask id="m" width=".5" x="0" %s><rect {FULL} fill="lime"/></mask><rect {FULL} mask="url(#m)"/>'
        self.check(body % "", {(25, 50): (0, 0, 0, 0.7154 * 255), (75, 50): CLEAR})
        self.check(body % 'mask-type="alpha"', {(25, 50): BLACK})


if __name__ == "__main__":
    main()
