import json
import math
import re
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM, SANITIZED, ProgramTest

COLUMNS = (
    "n d ar ma errors method parameter true mean bias sd rmse mse coverage mc_se reps failed at_bound"
)
GRID = "mc n=64,100 d=0,0.3 ar=0,0.4 gph lw(p=1) wml seed=5"


class MonteCarlo(ProgramTest):
    def output(self, command, *options):
        return self.longmem("--format", "csv", *options, "-e", command).stdout

    def test_gph_on_white_noise_follows_theory(self):
        # The ordinates are independent exponentials, so the slope's variance is known exactly.
        n, m, reps = 128, 30, 20000
        x = [math.log(4 * math.sin(math.pi * j / n) ** 2) for j in range(1, m + 1)]
        sd = math.sqrt(math.pi**2 / 6 / sum((value - sum(x) / m) ** 2 for value in x))
        (row,) = self.rows("-e", f"mc n={n} d=0 gph(m={m}) reps={reps} seed=1")
        self.assertEqual(list(row)[:18], COLUMNS.split())
        self.assertAlmostEqual(row["bias"], 0, delta=4 * sd / math.sqrt(reps))
        self.assertAlmostEqual(row["sd"] / sd, 1, delta=0.025)
        self.assertAlmostEqual(row["coverage"], 0.95, delta=0.01)
        self.assertAlmostEqual(row["mc_se"], row["sd"] / math.sqrt(reps))
        self.assertAlmostEqual(row["mse"], row["bias"] ** 2 + row["sd"] ** 2 * (reps - 1) / reps)
        self.assertAlmostEqual(row["rmse"] ** 2, row["mse"])

    def test_a_grid_comes_in_the_order_asked(self):
        garch = "garch(omega=1,alpha=0.2)"
        command = f"mc n=128,64 d=0.1 ar=0.4,[0.5,-0.3] errors={garch},normal lw gph reps=2"
        self.assertEqual(
            [(row["n"], row["ar"], row["errors"], row["method"]) for row in self.rows("-e", command)],
            [
                (n, ar, errors, method)
                for n in (128, 64)
                for ar in (0.4, "[0.5,-0.3]")
                for errors in (garch, "normal")
                for method in ("lw", "gph")
            ],
        )

    def test_each_arma_term_has_a_row(self):
        command = "mc n=2000 d=0.2 ar=0.5 ma=0.3 fml(p=1,q=1) lw(p=2,q=2) reps=40 seed=1"
        rows = self.rows("-e", command)
        self.assertEqual(
            [(row["parameter"], row["true"]) for row in rows],
            [("d", 0.2), ("ar1", 0.5), ("ma1", 0.3)]
            + [("d", 0.2), ("ar1", 0.5), ("ar2", 0), ("ma1", 0.3), ("ma2", 0)],
        )
        for row in rows[:3]:
            self.assertAlmostEqual(row["mean"], row["true"], delta=0.04)
            self.assertGreater(row["coverage"], 0.75)

    def test_threads_change_no_byte(self):
        outputs = {self.output(f"{GRID} reps=300", "-j", threads) for threads in (1, 2, 7)}
        self.assertEqual(len(outputs), 1)
        self.assertNotIn(self.output(f"{GRID} reps=300".replace("seed=5", "seed=6")), outputs)

    def test_a_cell_does_not_depend_on_the_others(self):
        alone = self.output("mc ar=0.40 d=.3 n=1e2 wml seed=5 reps=50").splitlines()[1]
        self.assertIn(alone, self.output(f"{GRID} reps=50").splitlines())

    def test_all_methods_see_the_same_series(self):
        rule, count = self.rows("-e", "mc n=256 d=0.2 lw(m=n^0.5) lw(m=16) reps=20")
        self.assertEqual(rule["mean"], count["mean"])

    def test_more_equals_a_longer_run(self):
        self.assertEqual(
            self.rows("-e", f"{GRID} reps=30; mc more=45; mc more=0; mc more=25"),
            self.rows("-e", f"{GRID} reps=100"),
        )

    def test_a_drawn_seed_is_shown_and_saved(self):
        command = "mc n=64 d=0.2 lw reps=20"
        result = self.longmem("--format", "csv", "-e", f"{command}; save again.lm")
        seed = result.stderr.split("seed=")[1].split()[0]
        self.assertEqual(self.output(f"{command} seed={seed}"), result.stdout)
        self.assertEqual(self.longmem("--format", "csv", "-f", "again.lm").stdout, result.stdout)
        self.assertRegex(self.longmem("-e", command).stdout, r"seed=\d+")

    def test_the_simulated_series_lends_its_design(self):
        designs = {"": (100, 0.3, 0.5), "n=64": (64, 0.3, 0.5), "n=64 d=0": (64, 0, 0)}
        for keys, design in designs.items():
            (row,) = self.rows("-e", f"simulate n=100 d=0.3 ar=0.5; mc {keys} lw reps=2")
            self.assertEqual((row["n"], row["d"], row["ar"]), design)
        self.assertIn("mc n=663 d=0.3", self.error("nile", "-e", "mc"))

    def test_the_title_names_what_the_rows_share(self):
        text = self.longmem("-e", "set trim=1 fine=1; mc n=64,65 d=0 ma=0.5 m=9 lw gph(m=8) reps=2 seed=3")
        self.assertIn("Monte Carlo: d=0 ma=0.5 m=9 trim=1 reps=2 seed=3\n", text.stdout)

    def test_failed_and_bounded_fits_are_counted(self):
        command = "mc n=64 d=0.45 gph(m=40) lw(lo=0.1,hi=0.4) reps=400 seed=1"
        failed, bounded = self.rows("-e", command)
        self.assertEqual((failed["reps"], failed["failed"], failed["mean"]), (400, 400, None))
        self.assertIn("m=40", failed["note"])
        self.assertTrue(150 < bounded["at_bound"] < 350 and bounded["mean"] < 0.4)
        result = self.longmem("-e", command)
        self.assertIn("every fit failed: m=40", result.stdout)
        self.assertIn("400 of 800 fits failed", result.stderr)

    def test_the_best_of_each_design_is_marked(self):
        command = "mc n=256 d=0.2 ar=0,0.7 lw(m=12) lw(m=100) reps=300 seed=1"
        lines = re.findall(r".* lw\(m=\d+\)  .*", self.longmem("-e", command).stdout)
        rows = self.rows("-e", command)
        self.assertEqual(len(lines), 4)
        for index, (line, row) in enumerate(zip(lines, rows)):
            for key in ("bias", "rmse"):
                best = abs(row[key]) < abs(rows[index ^ 1][key])
                self.assertEqual(f"{row[key]:.4f}*" in line, best)

    def test_tables_fit_80_columns(self):
        for command in (
            f"{GRID} reps=5",
            "mc n=64,128 d=-0.25,0.45 ar=0.4,[0.5,-0.3] ma=0,-0.4"
            " errors=normal,garch(omega=0.3,alpha=0.2,beta=0.5)"
            " sgph(m=n^0.5,lags=n^0.9,trim=1,p=1,q=1) lw(lo=0.1,hi=0.4) gph(m=40) reps=5",
        ):
            lines = self.longmem("-e", command).stdout.splitlines()
            self.assertLessEqual(max(map(len, lines)), 80)

    def test_over_shows_the_trade_of_bias_for_variance(self):
        command = "mc n=256 d=0.2 ar=0.5 lw over=m reps=300 seed=1"
        rows = self.rows("-e", command)
        best = min(rows, key=lambda row: row["rmse"])
        self.assertTrue(rows[0]["m"] < best["m"] < rows[-1]["m"])
        self.assertGreater(rows[0]["sd"], 3 * rows[-1]["sd"])
        self.assertGreater(rows[-1]["bias"], 0.25)
        (plain,) = self.rows("-e", command.replace("lw over=m", best["method"]))
        self.assertEqual(plain["rmse"], best["rmse"])
        self.assertIn(f"best m={best['m']}", self.longmem("-e", command).stdout)

    def test_over_takes_a_range_a_choice_and_the_listed_methods(self):
        rows = self.rows("-e", "set methods=gph,wml,lw; mc n=128 d=0 over=m from=10 to=12 reps=2")
        self.assertEqual(
            [row["method"] for row in rows],
            [f"{name}(m={m})" for name in ("gph", "lw") for m in (10, 11, 12)],
        )
        rows = self.rows("-e", "mc n=128 d=0 sgph over=window reps=2")
        self.assertIn("bartlett", [row["window"] for row in rows])

    def test_bad_input_gets_one_line(self):
        hundred = ",".join(str(k / 1000) for k in range(100))
        for arguments, words in {
            "n=64 d=0 reps=0": "reps=0",
            "n=64 d=0 reps=1e12": "1000000000",
            "n=64, d=0": "empty value",
            "n=64 d=0,x": "d=x",
            "n=64 d=0 ar=0.5,1.2": "explosive",
            "n=64 d=0 sd=1,2": "one value",
            "n=64 d=0 lww": "did you mean",
            "n=64 d=0 from=3": "over=",
            "n=64 d=0 wml over=m": "wml",
            "n=64 d=0 seed=1 shard=0/2 out=a": "shard=I/N",
            "n=64 d=0 seed=1 shard=3/2 out=a": "shard=I/N",
            "n=64 d=0 seed=1 shard=1/2": "out=",
            "n=64 d=0 shard=1/2 out=a": "seed=",
            "more=5": "no run",
            "more=5 lw": "alone",
            f"n=64 d={hundred} ar={hundred} ma={hundred}": "1000000 designs, past the limit",
            f"n=64 d={hundred} ar={hundred}": "limit of 50000",
        }.items():
            with self.subTest(arguments[:40]):
                (line,) = self.error("-e", f"mc {arguments}").splitlines()
                self.assertIn(words, line)

    @unittest.skipIf(SANITIZED, "a sanitizer holds on to freed memory")
    def test_memory_does_not_grow_with_reps(self):
        process = subprocess.Popen(
            [PROGRAM, "--format", "json", "-j", "2"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self.environment,
            text=True,
        )

        def peak_kilobytes(reps):
            print(f"mc n=16 d=0 gph(m=6) seed=1 reps={reps}", file=process.stdin, flush=True)
            self.assertEqual(json.loads(process.stdout.readline())[0]["reps"], reps)
            status = Path(f"/proc/{process.pid}/status").read_text()
            return int(re.search(r"VmHWM:\s*(\d+)", status)[1])

        with process:
            few = peak_kilobytes(10000)
            self.assertLess(peak_kilobytes(1000000), few + 1000)
