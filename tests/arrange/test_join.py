"""--join: loose lines become outlines, and nothing is cut twice."""

import math
import random
import re

import numpy as np
from harness import Case, main, sample, svg

SQUARE = [(10, 10), (60, 10), (60, 60), (10, 60)]


def line(a, b, attributes=""):
    return f'<line x1="{a[0]}" y1="{a[1]}" x2="{b[0]}" y2="{b[1]}" {attributes}/>'


def sides(corners):
    return [(corners[i - 1], corners[i]) for i in range(len(corners))]


def lines(pairs):
    return "".join(line(a, b) for a, b in pairs)


def drawing(body):
    return svg(f'<g fill="none" stroke="black">{body}</g>')


class Join(Case):
    def join(self, body, distance="0.1px"):
        """Returns the number of closed contours, the number of open ones, and their length."""
        text = self.convert(drawing(body), "out.svg", "--join", distance).read_text()
        data = "".join(re.findall(r'\sd="([^"]*)"', text)).upper()
        length = 0
        for curve in self.curves(drawing(body), "--join", distance):
            points = np.array(curve["points"]) if curve["degree"] == 1 else sample(curve, 2001)
            length += np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
        return data.count("Z"), data.count("M") - data.count("Z"), length

    def check(self, body, closed, opened, length, tolerance=1e-3, distance="0.1px"):
        result = self.join(body, distance)
        self.assertEqual(result[:2], (closed, opened))
        self.assert_close(result[2], length, tolerance)

    def test_sides_in_any_order_and_direction_close(self):
        a, b, c, d = SQUARE
        self.check(lines([(c, b), (a, d), (a, b), (c, d)]), 1, 0, 200)

    def test_gaps_close_up_to_the_distance(self):
        self.check(lines([((0, 0), (10, 0)), ((10, 0.09), (10, 10))]), 0, 1, 20)
        self.check(lines([((0, 0), (10, 0)), ((10, 0.11), (10, 10))]), 0, 2, 19.89)

    def test_one_path_that_nearly_meets_itself_closes(self):
        self.check('<path d="M10 10H60V60H10V10.05"/>', 1, 0, 200, 0.06)

    def test_duplicates_go_whichever_way_they_run(self):
        backwards = [(b, a) for a, b in sides(SQUARE)]
        self.check(lines(sides(SQUARE) * 2 + backwards), 1, 0, 200)

    def test_overlapping_collinear_segments_are_cut_once(self):
        spans = [(0, 30), (50, 20), (5, 10), (45, 70), (80, 90)]
        body = lines(((0.6 * s, 0.8 * s), (0.6 * t, 0.8 * t)) for s, t in spans)
        self.check(body, 0, 2, 80)

    def test_an_overlap_inside_a_polyline(self):
        self.check('<path d="M0 20V0H50V20"/><path d="M10 -20V0H30V-20"/>', 0, 3, 130)

    def test_parallel_and_crossing_lines_stay(self):
        self.check(lines([((0, 0), (50, 0)), ((0, 0.2), (50, 0.2)), ((9, -1), (40, 1))]), 0, 3,
                   100 + math.hypot(31, 2))

    def test_a_shared_side_of_loose_squares_is_cut_once(self):
        neighbour = [(x + 50, y) for x, y in SQUARE]
        self.assert_close(self.join(lines(sides(SQUARE) + sides(neighbour)))[2], 350)

    def test_a_closed_outline_stays_whole_or_goes_whole(self):
        box = '<rect x="{}" y="10" width="50" height="50"/>'
        self.check(box.format(10) * 2 + box.format(60) + line((0, 10), (40, 10)), 2, 1, 410)

    def test_a_spur_does_not_keep_a_loop_open(self):
        self.check(lines([((60, 10), (90, 0))] + sides(SQUARE)), 1, 1, 200 + math.hypot(30, 10))

    def test_arcs_join_lines_and_stay_exact(self):
        arc = '<path d="M50 10A20 20 0 0 1 50 50"/>'
        reverse = '<path d="M50 50A20 20 0 0 0 50 10"/>'
        body = arc + reverse + line((50, 50.05), (50, 9.95))
        self.check(body, 1, 0, 40 + 20 * math.pi)
        curves = self.curves(drawing(body), "--join", "0.1px")
        (curve,) = [curve for curve in curves if curve["degree"] > 1]
        self.assert_close(np.linalg.norm(sample(curve) - (50, 30, 0), axis=1), 20)

    def test_curves_with_the_same_ends_and_bounds_are_not_duplicates(self):
        body = '<path d="M0 0Q50 0 50 50"/><path d="M0 0Q0 50 50 50"/>'
        self.assertEqual(self.join(body)[:2], (1, 0))

    def test_a_circle_with_another_seam_is_a_duplicate(self):
        circle = '<circle cx="50" cy="50" r="20" transform="rotate({} 50 50)"/>'
        self.check(circle.format(0) + circle.format(33), 1, 0, 40 * math.pi)

    def test_an_arc_on_a_circle_goes(self):
        body = '<path d="M62 66A20 20 0 0 1 34 38"/><circle cx="50" cy="50" r="20"/>'
        self.check(body, 1, 0, 40 * math.pi)

    def test_transformed_pieces_join(self):
        turned = (line((10, 10), (60, 10), f'transform="rotate({90 * i} 35 35)"') for i in range(4))
        self.check("".join(turned), 1, 0, 200)

    def test_colours_are_kept_apart(self):
        self.check(line((0, 0), (9, 0), 'stroke="red"') + lines([((0, 0), (9, 0))]), 0, 2, 18)

    def test_detail_finer_than_the_distance_survives(self):
        angles = np.linspace(0, 2 * math.pi, 400, endpoint=False)
        corners = [(50 + 3 * math.cos(angle), 50 + 3 * math.sin(angle)) for angle in angles]
        self.check(lines(sides(corners)), 1, 0, 2400 * math.sin(math.pi / 400), 1e-6)

    def test_joining_fills_nothing(self):
        pixels = self.render(svg(f'<g stroke="red">{lines(sides(SQUARE))}</g>'), "--join", "1px")
        self.assertEqual(pixels[35, 35, 3], 0)
        self.assertGreater(pixels[35, 10, 3], 0)

    def test_a_filled_shape_only_gives_way_to_its_copy(self):
        triangle = '<path d="M0 0H30V40Z" fill="red"/>'
        self.check(triangle * 2 + '<path d="M0 0H30V-40Z" fill="red"/>', 2, 0, 240)

    def test_many_shuffled_outlines_with_noise(self):
        chance, pairs = random.Random(1), []
        for i in range(400):
            corners = [(x + 70 * (i % 20), y + 70 * (i // 20)) for x, y in SQUARE]
            for pair in sides(corners) + sides(corners)[:2]:
                noisy = [[value + chance.uniform(-0.02, 0.02) for value in end] for end in pair]
                pairs.append(chance.sample(noisy, 2))
        chance.shuffle(pairs)
        self.check(lines(pairs), 400, 0, 400 * 200, 5)

    def test_a_star_drawn_twice(self):
        angles = np.linspace(0, math.pi, 1000, endpoint=False)
        rays = [(500 * math.cos(angle), 500 * math.sin(angle)) for angle in angles]
        self.check(lines(((x, y), (-x, -y)) for x, y in rays) * 2, 0, 1000, 1e6)


if __name__ == "__main__":
    main()
