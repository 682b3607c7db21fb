"""The command line, standard streams, and faults while writing."""

import os
import pty
import re
import resource
import signal
import stat
import subprocess
import threading
import unittest
from pathlib import Path

from drawings import run
from harness import BATTEN, SOURCE, TESTDATA, Case, main, svg

BRACKET = TESTDATA / "dxf/bracket.dxf"
FORMATS = ("png", "pdf", "eps", "ps", "svg", "xml", "json", "csv", "iges", "step", "dxf")


class CommandLine(Case):
    def test_mistakes_get_status_2_and_a_suggestion(self):
        cases = {
            ("covnert",): "did you mean convert?",
            ("convert", "a", "-o", "b.png", "--widht", "3"): "did you mean --width?",
            ("convert", "a", "--outdir", "x"): "did you mean --out-dir?",
            ("convert", "a", "-o", "b.pfd"): "did you mean pdf?",
            ("convert", BRACKET, "-o", "b.png", "--from", "dfx"): "did you mean dxf?",
            ("convert", "a", "-o", "b.png", "--width", "wide"): "takes a positive length",
            ("convert", "a", "-o", "b.png", "--page"): "--page needs SIZE",
            ("convert", "a", "-o", "-"): "-f FORMAT",
            ("convert", "a"): "-o FILE",
            ("convert", "-o", "b.png"): "name a file",
        }
        for arguments, message in cases.items():
            self.assertIn(message, self.batten(*arguments, status=2).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_every_command_has_help_with_examples(self):
        for command in ("convert", "info", "eval", "fit", "edit", "basis"):
            self.assertIn(command, self.batten("--help").stdout.decode())
            self.assertRegex(self.batten(command, "--help").stdout.decode(), f"Examples:\n.*batten {command} ")

    def test_the_manual_page_has_every_option(self):
        page = self.write("batten.1", run(SOURCE / "scripts/make-man", BATTEN, SOURCE / "cli/batten.1.in"))
        result = subprocess.run(
            ["groff", "-k", "-man", "-Tutf8", "-ww", "-P-cbou", page], capture_output=True, text=True, check=True
        )
        self.assertEqual(result.stderr, "")
        for option in re.findall(r"^  (--[a-z-]+)", self.batten("convert", "-h").stdout.decode(), re.M):
            self.assertIn(option, result.stdout)

    def test_bash_completion(self):
        for words, expected in (("co", "convert"), ("convert --landsc", "--landscape"), ("convert --view fr", "front")):
            script = f'''source "{SOURCE}/cli/batten.bash"; COMP_WORDS=(batten {words})
                COMP_CWORD={len(words.split())}; _batten "{BATTEN}"; echo "${{COMPREPLY[@]}}"'''
            self.assertEqual(run("bash", "-c", script).split(), [expected])

    def test_streams_give_the_same_bytes_as_files(self):
        for name in FORMATS:
            expected = self.convert(self.write("standard input", BRACKET.read_bytes()), f"out.{name}")
            result = self.batten("convert", "-", "-f", name, "-o", "-", input=BRACKET.read_bytes())
            self.assertEqual(result.stdout, expected.read_bytes(), name)

    def test_binary_output_does_not_go_to_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        result = subprocess.run(
            [BATTEN, "convert", BRACKET, "-f", "png", "-o", "-"], stdout=theirs, stderr=subprocess.PIPE, check=False
        )
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"terminal", result.stderr)

    def test_other_kinds_of_file_are_named(self):
        kinds = {b"AC1027\0\0": "DWG", b"%PDF-1.7\n": "PDF", b"\n": "empty"}
        for content, kind in kinds.items():
            self.assertRegex(self.refused(content), f"^batten: .*input: .*{kind}")
        self.assertIn("No such file", self.refused(self.folder / "absent.svg"))


class Faults(Case):
    def setUp(self):
        super().setUp()
        self.earlier = self.write("out.svg", "earlier work")

    def assert_unharmed(self, *others):
        self.assertEqual(self.earlier.read_text(), "earlier work")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), sorted(["out.svg", *others]))

    def test_bad_input(self):
        self.batten("convert", "-", "-o", "out.svg", input=svg("<g>").encode(), status=1)
        self.assert_unharmed()

    def test_a_full_disk(self):
        def fill():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        result = self.batten("convert", BRACKET, "-o", "out.svg", preexec_fn=fill, status=1)
        self.assertIn("out.svg: cannot write it", result.stderr)
        self.assert_unharmed()

    def test_a_large_output_is_saved_whole_or_not_at_all(self):
        def fill():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5_000_000, 5_000_000))

        command = "convert", "-", "-f", "csv", "--tolerance", "1e-7", "-o"
        circle = svg('<circle r="1000"/>').encode()
        self.batten(*command, "out.svg", input=circle, preexec_fn=fill, status=1)
        self.assert_unharmed()
        self.batten(*command, "out.svg", input=circle)
        self.assertGreater(self.earlier.stat().st_size, 5_000_000)
        self.assertTrue(self.earlier.read_bytes() == self.batten(*command, "-", input=circle).stdout)

    def test_a_later_page_that_fails_replaces_no_earlier_one(self):
        self.earlier = self.earlier.rename(self.folder / "out-1.svg")
        (self.folder / "out-2.svg").mkdir()
        self.batten("convert", BRACKET, BRACKET, "-o", "out.svg", status=1)
        self.assertEqual(self.earlier.read_text(), "earlier work")
        self.assertEqual(len(list(self.folder.iterdir())), 2)

    def test_a_missing_folder(self):
        self.assertIn("cannot write in its folder", self.batten("convert", BRACKET, "-o", "no/a.svg", status=1).stderr)

    @unittest.skipIf(os.geteuid() == 0, "root may write anywhere")
    def test_an_unwritable_folder(self):
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        self.batten("convert", BRACKET, "-o", "out.svg", status=1)
        self.assert_unharmed()

    def test_an_interrupt(self):
        with subprocess.Popen([BATTEN, "convert", "-", "-o", self.earlier], stdin=subprocess.PIPE) as process:
            process.stdin.write(b" " * (1 << 20))  # more than a pipe holds, so it has started
            process.stdin.flush()
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assert_unharmed()

    def test_a_closed_pipe(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        result = subprocess.run(
            [BATTEN, "convert", BRACKET, "-f", "svg", "-o", "-"], stdout=writing, stderr=subprocess.PIPE, check=False
        )
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"Broken pipe", result.stderr)

    def test_an_input_is_never_the_output(self):
        source = self.write("a.svg", svg("<!-- mine -->"))
        self.assertIn("replace this input", self.batten("convert", "a.svg", "-o", "./a.svg", status=1).stderr)
        self.assertIn("mine", source.read_text())

    def test_a_link_is_followed_and_permissions_are_kept(self):
        self.earlier.chmod(0o640)
        for link, target in (("link.svg", "out.svg"), ("dangling.svg", "new.svg")):
            (self.folder / link).symlink_to(target)
            self.assertTrue(self.convert(BRACKET, link).is_symlink())
            self.assertIn("<svg", (self.folder / target).read_text())
        self.assertEqual(stat.S_IMODE(self.earlier.stat().st_mode), 0o640)

    def test_a_named_pipe_is_written_to(self):
        pipe, received = self.folder / "pipe.svg", []
        os.mkfifo(pipe)
        reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
        reader.start()
        self.convert(BRACKET, "pipe.svg")
        reader.join()
        self.assertIn("</svg>", received[0])
        self.assertTrue(pipe.is_fifo())

    @unittest.skipUnless(Path("/dev/full").exists(), "this system has no /dev/full")
    def test_devices_are_written_to(self):
        self.assertIn(b"</svg>", self.batten("convert", BRACKET, "-f", "svg", "-o", "/dev/stdout").stdout)
        self.assertIn("No space left", self.batten("convert", BRACKET, "-f", "svg", "-o", "/dev/full", status=1).stderr)


if __name__ == "__main__":
    main()
