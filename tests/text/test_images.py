"""Embedded images are decoded as Pillow decodes them."""

import base64
import io
import struct
import zlib

import numpy as np
from harness import Case, main, svg
from PIL import Image, ImageOps, features

SIDE = 24


def picture(mode="RGB", height=SIDE):
    y, x = np.mgrid[:height, :SIDE]
    pixels = np.dstack([x * 10, y * 10, 255 - x * 5, 255 - y * 8]).astype(np.uint8)
    image = Image.fromarray(pixels)
    return (image if "A" in mode else image.convert("RGB")).convert(mode)


def encode(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def embed(data):
    return svg(f'<image href="data:;base64,{base64.b64encode(data).decode()}"/>', SIDE)


def premultiplied(pixels):
    return np.dstack([pixels[..., :3] * pixels[..., 3:] / 255, pixels[..., 3]])


class Images(Case):
    def assert_decoded(self, data):
        expected = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("RGBA")
        pixels = self.render(embed(data))[: expected.height, : expected.width]
        self.assert_close(premultiplied(pixels), premultiplied(np.array(expected, int)), 2)

    def test_png(self):
        for mode in "1", "L", "LA", "P", "RGB", "RGBA":
            with self.subTest(mode):
                self.assert_decoded(encode(picture(mode), "PNG"))
        self.assert_decoded(encode(picture("P"), "PNG", transparency=0))

    def test_sixteen_bit_png_is_not_taken_as_linear(self):
        data = encode(Image.fromarray(np.full((SIDE, SIDE), 100 * 257, np.uint16)), "PNG")
        self.assert_pixel(self.render(embed(data)), 5, 5, (100, 100, 100))

    def test_jpeg(self):
        for mode in "L", "RGB", "CMYK":
            for progressive in False, True:
                with self.subTest(mode, progressive=progressive):
                    self.assert_decoded(encode(picture(mode), "JPEG", progressive=progressive))

    def test_exif_orientation(self):
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[274] = orientation
            with self.subTest(orientation):
                self.assert_decoded(encode(picture(height=16), "JPEG", exif=exif))

    def test_gif(self):
        for interlace in False, True:
            data = encode(picture("P"), "GIF", interlace=interlace, transparency=1)
            self.skip_unless_built_in(data)
            self.assert_decoded(data)

    def test_webp(self):
        if not features.check("webp"):
            self.skipTest("Pillow has no WebP")
        for lossless in False, True:
            data = encode(picture("RGBA"), "WEBP", lossless=lossless)
            self.skip_unless_built_in(data)
            self.assert_decoded(data)

    def skip_unless_built_in(self, data):
        self.render(embed(data))
        if "cannot be decoded" in self.warnings:
            self.skipTest("built without this format")

    def test_a_file_that_is_cut_off_is_reported(self):
        for kind in "PNG", "JPEG":
            data = encode(picture(), kind)
            self.assertFalse(self.render(embed(data[:-40]))[..., 3].any())
            self.assertIn(f"{kind} image is damaged or cut off", self.warnings)

    def test_a_huge_size_is_refused_before_decoding(self):
        data = encode(picture(), "PNG")
        header = b"IHDR" + struct.pack(">II", 90000, 90000) + data[24:29]
        data = data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]
        self.assertIn("max-area", self.refused(embed(data)))

    def test_a_jpeg_passes_through_untouched(self):
        data = encode(picture(), "JPEG")
        self.assertIn(data, self.convert(embed(data), "out.pdf").read_bytes())
        self.assertIn(base64.b64encode(data), self.convert(embed(data), "out.svg").read_bytes())


if __name__ == "__main__":
    main()
