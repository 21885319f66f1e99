"""Every step of every bundled lesson, on the smallest usual screen."""

import re

from screen.explorer import ExplorerTest
from support import SOURCE


def words(text):
    return " ".join(text.replace("▎", " ").split())


class Lessons(ExplorerTest):
    def test_every_step_shows_its_whole_paragraph_above_a_view(self):
        paths = sorted((SOURCE / "data/lessons").glob("*.lesson"))
        self.assertGreaterEqual(len(paths), 7)
        terminal = self.explore("nile")
        for path in paths:
            text = words(re.sub(r"^> ?", "", path.read_text(), flags=re.M))
            screen = self.command(terminal, f"lesson {path.stem}", re.compile(r"  1/\d+  n next"))
            count = int(re.search(r"  1/(\d+)  n next", screen)[1])
            for step in range(1, count + 1):
                with self.subTest(lesson=path.stem, step=step):
                    screen = terminal.until(
                        lambda screen: f"  {step}/{count}  n " in screen
                        and "working" not in screen
                        and ("└" in screen or "q close" in screen)
                    )
                    paragraph = [line for line in screen.splitlines() if line.startswith("▎")][1:]
                    self.assertIn(words(" ".join(paragraph)), text)
                    self.assertNotIn(f"{path.stem}, line", screen, "a command of the step failed")
                terminal.press("n")
            terminal.wait_gone("x leave")
        terminal.press("Escape")
        terminal.wait("nile  n=663")

    def test_keys_stay_live_and_step_both_ways(self):
        terminal = self.explore("nile")
        self.command(terminal, "lesson bandwidth", "  1/")
        terminal.press("t")
        terminal.wait("trim=1", "  1/")
        terminal.press("Enter")
        terminal.wait("  2/")
        terminal.press("b")
        terminal.wait("  1/")
        terminal.press("x")
        terminal.wait("nile  n=663", "trim=0")
        self.leave(terminal)

    def test_the_list_is_a_picker(self):
        terminal = self.explore("nile")
        self.command(terminal, "lesson", "Which lesson?")
        terminal.type("/wavelets")
        terminal.press("Enter")
        title = (row["title"] for row in self.rows("-e", "lesson") if row["lesson"] == "wavelets")
        terminal.wait(next(title), "  1/")
