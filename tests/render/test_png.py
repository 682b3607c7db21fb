"""The PNG file, its bands and its limits."""

import struct
import zlib

import numpy as np
from harness import Case, main, svg
from PIL import Image

BUSY = svg(
    '<filter id="f"><feGaussianBlur stdDeviation="1"/></filter>'
    '<radialGradient id="g"><stop stop-color="gold"/>'
    '<stop offset="1" stop-color="navy" stop-opacity=".3"/></radialGradient>'
    '<circle cx="50" cy="50" r="45" fill="url(#g)"/>'
    '<rect x="9" y="9" width="30" height="70" filter="url(#f)"/>'
    + "".join(
        f'<path d="M{i} 0Q99 {i} 0 99" fill="none" stroke="red" stroke-dasharray="3 1"/>'
        for i in range(0, 99, 5)
    )
)


def chunks(data):
    position = 8
    while position < len(data):
        size, kind = struct.unpack_from(">I4s", data, position)
        end = position + 8 + size
        yield kind, data[position + 8 : end], int.from_bytes(data[end : end + 4], "big")
        position = end + 4


class Png(Case):
    def test_file_is_well_formed(self):
        parts = list(chunks(self.convert(BUSY, "a.png", "--width", "701").read_bytes()))
        for kind, body, checksum in parts:
            self.assertEqual(zlib.crc32(kind + body), checksum)
        rows = zlib.decompress(b"".join(body for kind, body, _ in parts if kind == b"IDAT"))
        self.assertEqual(len(rows), 701 * (1 + 4 * 701))
        self.assertEqual(parts[-1][0], b"IEND")

    def test_resolution_is_recorded(self):
        with Image.open(self.convert(svg("", 96), "a.png", "--dpi", "300")) as image:
            self.assertEqual(image.size, (300, 300))
            self.assert_close(image.info["dpi"], (300, 300), 0.01)

    def test_colour_is_not_multiplied_by_alpha(self):
        pixels = self.render(
            svg('<rect width="11" height="11" fill="#c86432" fill-opacity=".5"/>', 11)
        )
        self.assert_close(pixels, np.broadcast_to((200, 100, 50, 128), (11, 11, 4)), 1)

    def test_bytes_do_not_depend_on_the_threads(self):
        files = {
            self.convert(BUSY, "a.png", "--width", "1200", "--threads", n).read_bytes()
            for n in (1, 2, 7)
        }
        self.assertEqual(len(files), 1)

    def test_bands_leave_no_seam(self):
        body = (
            '<radialGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></radialGradient>'
            '<g opacity=".999"><rect width="1000" height="1000" fill="url(#g)"/></g>'
        )
        y, x = np.mgrid[0:1000, 0:1000] + 0.5
        expected = 255 * np.maximum(1 - np.hypot(x - 500, y - 500) / 500, 0)
        self.assert_close(self.render(svg(body, 1000))[..., 0], expected, 1.5)

    def test_past_32767_pixels(self):
        for size, place, axes in (
            ('width="70000" height="8"', "", (0, 1, 2)),
            ('width="8" height="70000"', "matrix(0 1 1 0 0 0)", (1, 0, 2)),
        ):
            source = (
                f'<svg xmlns="http://www.w3.org/2000/svg" {size}>'
                f'<g transform="{place}" opacity=".999">'
                '<linearGradient id="g"><stop/><stop offset="1" stop-color="red"/></linearGradient>'
                '<rect width="70000" height="4" fill="url(#g)"/>'
                '<path d="M0 4H70000V8z" opacity=".5"/></g></svg>'
            )
            pixels = self.render(source).transpose(axes)
            self.assert_close(pixels[1, :, 0], np.linspace(0, 255, 70000), 1.5)
            self.assert_close(pixels[4, :, 3], 127.5 * np.minimum(np.linspace(0, 4, 70000), 1), 1.5)

    def test_limits_name_their_option(self):
        dashes = svg('<path d="M0 50H100" stroke="red" stroke-dasharray=".5"/>')
        circle = svg('<circle cx="50" cy="50" r="40"/>')
        self.assertIn("max-pixels", self.refused(circle, "--width", "100000"))
        for output in ("a.png", "a.pdf", "a.eps"):
            self.assertIn("max-dashes", self.refused(dashes, "--max-dashes", "90", output=output))
            self.assertIn(
                "max-segments", self.refused(circle, "--max-segments", "9", output=output)
            )

    def test_masks_within_masks_are_bounded(self):
        rect = '<rect width="999" height="999" fill="#fff" mask="url(#m%d)"/>'
        masks = "".join(f'<mask id="m{i + 1}">{4 * (rect % i)}</mask>' for i in range(8))
        source = svg(f'<mask id="m0"><circle r="900" fill="#fff"/></mask>{masks}{rect % 8}', 1000)
        for output in ("a.png", "a.pdf"):
            self.assertIn("max-expansion", self.refused(source, output=output))

    def test_deep_layers_fit_in_memory(self):
        source = svg(
            '<g opacity=".999"><circle r="1"/>' * 200 + '<rect width="99" height="99"/>'
            + "</g>" * 200
        )
        self.assert_pixel(self.render(source, "--max-area", "5e5"), 50, 50, (0, 0, 0))

    def test_gradient_too_fine_to_see_is_its_mean(self):
        stops = '<stop/><stop offset="1" stop-color="red"/>'
        body = f'<linearGradient id="g" x2="1e-8" spreadMethod="repeat">{stops}</linearGradient>'
        self.assert_pixel(
            self.render(svg(body + '<circle r="99" fill="url(#g)"/>')), 9, 9, (127.5, 0, 0)
        )

    def test_dashes_out_of_sight_are_not_counted(self):
        source = svg('<path d="M-1e9 50H1e9" stroke="red" stroke-dasharray="5"/>')
        for output in ("a.png", "a.pdf"):
            self.convert(source, output, "--max-dashes", "20")


if __name__ == "__main__":
    main()
