"""What the explorer's tests share."""

import re

from screen.terminal import TerminalTest

BRAILLE = re.compile("[\u2801-\u28ff]")


def find(screen, text):
    """The column and row of a text, on a line without wide characters."""
    for row, line in enumerate(screen.splitlines()):
        if text in line:
            return line.index(text), row
    raise AssertionError(f"no {text!r} on the screen:\n{screen}")


def settled(terminal, *texts):
    """Waits until the texts show and nothing is pending."""
    terminal.wait(*texts)
    return terminal.until(
        lambda screen: "working" not in screen and all(text in screen for text in texts), texts
    )


class ExplorerTest(TerminalTest):
    def explore(self, *arguments, **options):
        terminal = self.start(*arguments, **options)
        terminal.wait("quit")
        return terminal

    def command(self, terminal, line, *texts):
        terminal.enter(":" + line)
        return terminal.wait(*texts)

    def estimate(self, method, source="nile"):
        """What a batch run gives, rounded as the screen shows it."""
        return f"{self.rows(source, '-e', 'estimate ' + method)[0]['d']:.3f}"

    def leave(self, terminal):
        """Quits, which is also when a sanitizer reports leaks."""
        terminal.press("q")
        self.assertEqual(terminal.wait_exit(), 0, terminal.screen(history=True))
        self.assertTrue(terminal.is_restored())
