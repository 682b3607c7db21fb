"""No command costs the user a file, and a batch answers to signals."""

import signal
import subprocess
import time
from pathlib import Path

from harness import BATTEN, Case, main, svg
from PIL import Image

LINE = '<path d="M0 0L80 60" stroke="red"/>'
TRACING = svg('<image href="photo.png" width="80" height="60"/>' + LINE)
SLOW = svg(
    '<filter id="f"><feTurbulence baseFrequency=".1" numOctaves="9"/></filter>'
    + '<rect width="3000" height="3000" filter="url(#f)"/>' * 9,
    3000,
)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except OSError:
        return False


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.01)
    return False


class Inputs(Case):
    def assert_spared(self, name, *arguments, **options):
        before = (self.folder / name).read_bytes()
        message = self.batten(*arguments, status=1, **options).stderr
        self.assertEqual((self.folder / name).read_bytes(), before)
        self.assertIn(name, message)

    def setUp(self):
        super().setUp()
        Image.new("RGB", (8, 6), "blue").save(self.folder / "photo.png")
        self.write("photo.svg", TRACING)
        self.write("p.csv", "x,y\n0,0\n10,5\n20,0\n")

    def test_a_linked_image(self):
        self.assert_spared("photo.png", "convert", "photo.svg", "-o", "photo.png")
        self.assert_spared("photo.png", "convert", "photo.svg", "--out-dir", ".", "-f", "png")

    def test_an_image_that_another_file_of_the_batch_links(self):
        self.write("photo.svg", svg(LINE))
        self.write("tracing.svg", TRACING)
        self.assert_spared("photo.png", "convert", "photo.svg", "tracing.svg", "--out-dir", ".", "-f", "png")

    def test_the_input_of_fit_and_eval(self):
        self.assert_spared("p.csv", "fit", "p.csv", "-o", "p.csv")
        self.assert_spared("photo.svg", "eval", "photo.svg", "-o", "photo.svg")

    def test_by_another_name(self):
        (self.folder / "link.csv").symlink_to("p.csv")
        self.assert_spared("link.csv", "fit", "p.csv", "-o", "link.csv")

    def test_standard_output_is_written_where_it_stands(self):
        self.write("line.svg", svg(LINE))
        script = '{ echo HEAD; "$0" convert line.svg -f svg -o /dev/stdout; echo TAIL; } > all'
        subprocess.run(["sh", "-c", script, BATTEN], cwd=self.folder, check=True)
        self.assertRegex((self.folder / "all").read_text(), r"(?s)\AHEAD\n<.*</svg>\nTAIL\n\Z")


class Signals(Case):
    def test_status_with_sigchld_ignored(self):
        self.write("good.svg", svg(LINE))
        self.write("bad.svg", "<svg")
        ignore = {"preexec_fn": lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)}
        self.batten("convert", "bad.svg", "good.svg", "--out-dir", "o", "-f", "png", status=1, **ignore)
        self.batten("convert", "good.svg", "--out-dir", "o", "-f", "png", **ignore)

    def test_workers_stop_with_the_batch(self):
        names = [self.write(name, SLOW) for name in ("a.svg", "b.svg")]
        command = [BATTEN, "convert", *names, "--out-dir", self.folder / "o", "-f", "png", "--jobs", "2"]
        for number in signal.SIGTERM, signal.SIGHUP, signal.SIGKILL:
            with self.subTest(number), subprocess.Popen(command) as batch:
                children = Path(f"/proc/{batch.pid}/task/{batch.pid}/children")
                time.sleep(0.3)
                self.assertTrue(wait_for(lambda: len(children.read_text().split()) == 2))
                workers = children.read_text().split()
                batch.send_signal(number)
                self.assertEqual(batch.wait(), -number)
                self.assertTrue(wait_for(lambda: not any(map(is_running, workers))))
                self.assertEqual(list(self.folder.glob("o/*")), [])


class IdleOptions(Case):
    def test_an_option_with_nothing_to_do_is_named(self):
        for output, *options in [
            ("o.json", "--dpi", "300"),
            ("o.dxf", "--page", "A4"),
            ("o.png", "--unit", "in"),
            ("o.pdf", "--overlap", "5mm"),
        ]:
            with self.subTest(options):
                self.convert(svg(LINE), output, *options)
                self.assertRegex(self.warnings, options[0] + " .*no effect")


if __name__ == "__main__":
    main()
