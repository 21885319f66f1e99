"""The manual agrees with the code, its examples run, and so does the shell's completion."""

import os
import re
import shutil
import subprocess
import unittest

from support import BUILD, SOURCE, ProgramTest

PAGES = sorted((SOURCE / "man").glob("*.[1-9]"))
ESCAPES = {
    r"\-": "-", r"\(aq": "'", r"\(dq": '"', r"\(ha": "^", r"\(ti": "~", r"\&": "", r"\e": "\\"
}


def plain(roff):
    return re.sub("|".join(map(re.escape, ESCAPES)), lambda match: ESCAPES[match[0]], roff)


def shell_examples(text):
    """The command lines that need no terminal, with their continuations."""
    lines = re.findall(r"^ *((?:build/)?longmem (?:.*[\\|]\n)*.*)", text, re.M)
    return [line for line in lines if re.search(r" -[ef] ", line)]


class Pages(ProgramTest):
    def test_the_lists_are_those_of_the_code(self):
        for page in PAGES:
            fresh = subprocess.check_output([BUILD / "manual-refill"], input=page.read_bytes())
            self.assertTrue(fresh == page.read_bytes(), f"{page.name} has drifted: run make manual")

    def test_every_method_has_its_section_and_formula(self):
        page = (SOURCE / "man/longmem-methods.7").read_text()
        described = re.findall(
            r'" BEGIN (\w+)\n(?:(?!.*END).*\n)*.*END\n\.TP 12\n\.B Formula', page
        )
        self.assertCountEqual(described, [row["method"] for row in self.rows("-e", "help methods")])

    @unittest.skipUnless(shutil.which("mandoc"), "mandoc is not installed")
    def test_mandoc_has_no_objection(self):
        result = subprocess.run(["mandoc", "-T", "lint", *PAGES], capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stdout), (0, ""))


class Examples(ProgramTest):
    def run_examples(self, examples):
        self.assertTrue(examples)
        (self.directory / "build").symlink_to(BUILD)
        for example in examples:
            with self.subTest(example):
                result = subprocess.run(
                    ["bash", "-o", "pipefail", "-c", example],
                    cwd=self.directory,
                    env={**self.environment, "PATH": f"{BUILD}:{os.environ['PATH']}"},
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    text=True,
                )
                self.assertEqual(result.returncode, 0, result.stderr)

    def test_those_of_the_pages(self):
        """A block after the comment FILE NAME is a file for the examples to use."""
        examples = []
        for page in PAGES:
            blocks = re.findall(
                r'(?:" FILE (\S+)\n)?^\.EX\n(.*?)^\.EE', page.read_text(), re.M | re.S
            )
            for name, block in blocks:
                if name:
                    self.write(name, plain(block))
                else:
                    examples += shell_examples(plain(block))
        self.run_examples(examples)

    def test_those_of_the_usage(self):
        self.run_examples(
            re.findall(r"^  (longmem .*-e .*?)  ", self.longmem("--help").stdout, re.M)
        )

    @unittest.skipUnless((SOURCE / "README").exists(), "there is no README")
    def test_those_of_the_readme(self):
        lines = (SOURCE / "README").read_text().splitlines(True)
        self.run_examples(shell_examples("".join(line for line in lines if line.startswith("  "))))

    def test_those_of_the_commands(self):
        for row in self.rows("-e", "help"):
            name = row["command"]
            usage = self.longmem("-e", f"help {name}").stdout
            example = " ".join(re.search(r"^Example: ((?:.+\n)+)", usage, re.M)[1].split())
            self.assertIn(name, example)
            if name == "explore":
                self.assertIn("terminal", self.error("-e", example))
                continue
            with self.subTest(example):
                self.longmem("nile", "-e", example)
            for path in self.directory.glob("*.*"):
                path.unlink()


class BashCompletion(ProgramTest):
    def complete(self, *words):
        script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            function=$(complete -p longmem | cut -d ' ' -f 3)
            "$function" "$1" "${@: -1}" "${@: -2:1}"; printf '%s\\n' "${COMPREPLY[@]}" """
        command = [
            "bash", "-c", script, "-", SOURCE / "man/bash/longmem", BUILD / "longmem", *words
        ]
        output = subprocess.check_output(command, cwd=self.directory, text=True)
        return sorted(filter(None, output.split("\n")))

    def test_options_values_series_and_files(self):
        self.write("nile copy.csv", "")
        self.assertEqual(self.complete("--f"), ["--file", "--format"])
        self.assertEqual(self.complete("--format", "j"), ["json"])
        self.assertEqual(self.complete("--format", "=", "c"), ["csv"])
        self.assertEqual(self.complete("--ascii", "nil"), ["nile", "nile copy.csv", "nile_flow"])
        self.assertEqual(self.complete("-f", "nil"), ["nile copy.csv"])
        self.assertEqual(self.complete("-e", "est"), ["estimate"])
        self.assertEqual(self.complete("-j", ""), [])
