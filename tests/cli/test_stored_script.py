"""A script of format 1 keeps replaying to the numbers that it gave when it was saved.

It draws by each route of the simulator. Neither file may be written anew: a change that moves
these numbers breaks every script that users have saved.
"""

import json

from support import SOURCE, ProgramTest


class StoredScript(ProgramTest):
    def test_it_replays(self):
        script = SOURCE / "tests/data/script-1.lm"
        then = script.with_suffix(".json").read_text().splitlines()
        now = self.longmem("--format", "json", "-f", script).stdout.splitlines()
        self.assertEqual(len(now), len(then))
        for old, new in zip(map(json.loads, then), map(json.loads, now)):
            self.assertLessEqual(old[0].keys(), new[0].keys())
            self.assertAlmostEqual(new[0]["d"], old[0]["d"], delta=1e-9)
