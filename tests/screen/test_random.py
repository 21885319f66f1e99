"""Thousands of seeded random keys, clicks and resizes must leave the explorer running."""

import os
import random

from screen.explorer import ExplorerTest

ESCAPE = "\x1b"
SEQUENCES = [ESCAPE + code for code in "OA OB OC OD [1~ [4~ [3~ [5~ [6~ [Z [1;5C".split()]
# The keys that quit, suspend or open a file come only within the phrases below.
KEYS = [*"123456789<>tTwWlL[]{}vjkmcrusSfpnbx+?/ \t\r\x7f\x0cé流", ESCAPE + "z", *SEQUENCES]
EDITS = [*"ab (=é流\t\x01\x02\x05\x0b\x12\x14\x15\x17\x19\x1d\x1f", *SEQUENCES]
COMMANDS = [
    "simulate n=200 d=0.3 ar=0.5 seed=1",
    "simulate n=9 d=0 seed=1",
    "simulate n=3000 d=1.2 sd=1e-200 seed=1",
    "load nile_flow",
    "load inflation",
    "load wide.csv",
    "load flat.csv",
    "transform diff",
    "transform aggregate 5",
    "set methods=all",
    "set methods=eml(p=1),dfa,gph(m=5,trim=1,p=1,iterate=3)",
    "set m=auto",
    "reset",
    "estimate; fit lw",
    "print loglog",
    "plot sweep sgph over=window",
    "plot sweep wml over=fine",
    "plot rolling span=20",
    "help",
    "mc n=64,100 d=0,0.3 gph lw(p=1) reps=200",
    "mc n=64 d=0.2 lw over=m reps=100",
    "lesson memory",
    "export out.svg",
]


class Random(ExplorerTest):
    def phrase(self, chance, clicks):
        kind = chance.random()
        if kind < 0.04:
            return f"{ESCAPE}:{chance.choice(COMMANDS)}\r"
        if kind < 0.05:
            return f"{ESCAPE}:x{''.join(chance.choices(EDITS, k=12))}{ESCAPE}z"
        if kind < 0.06:
            return f"{ESCAPE}o{''.join(chance.choices(EDITS, k=4))}{ESCAPE}z"
        return chance.choice(clicks if kind < 0.12 else KEYS)

    def test_random_keys_and_resizes(self):
        chance = random.Random(int(os.environ.get("LONGMEM_TEST_SEED", 1)))
        rows = "".join(f"{t * t % 307},{t * t * t % 29}\n" for t in range(150))
        self.write("wide.csv", "流量 of a river with a very long name indeed,b\n" + rows)
        self.write("flat.csv", "x\n" + "1\n" * 20)
        terminal = self.explore("nile")
        clicks = [terminal.mouse_codes(chance.randrange(90), chance.randrange(24)) for _ in range(30)]
        for _ in range(500):
            terminal.type("".join(self.phrase(chance, clicks) for _ in range(8)))
            if chance.random() < 0.25:
                terminal.resize(chance.choice([1, 39, 40, 41, 56, 72, 80, 133]), chance.randint(1, 40))
            if terminal.status() is not None:
                self.fail(terminal.screen(history=True))
        terminal.resize(80, 24)
        terminal.type(f"{ESCAPE}z" * 4)
        self.command(terminal, "simulate n=777 d=0; plot series", "n=777", "[1 Series]")
        self.leave(terminal)
