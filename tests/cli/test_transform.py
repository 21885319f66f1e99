"""Each transform against its definition, and the chain that undo unwinds."""

import math
import statistics
from fractions import Fraction

from cli.loading import DAYS, MONTHS, N, POSITIVE, VALUES, YEARS, replaced, table
from support import ProgramTest


def demeaned(values):
    return [value - statistics.fmean(values) for value in values]


def residuals(values, degree):
    """Least squares by Gram-Schmidt, in exact arithmetic."""

    def project_out(vector, basis):
        for b in basis:
            weight = sum(p * q for p, q in zip(vector, b)) / sum(q * q for q in b)
            vector = [p - weight * q for p, q in zip(vector, b)]
        return vector

    basis = []
    for power in range(degree + 1):
        basis.append(project_out([Fraction(t**power) for t in range(len(values))], basis))
    return [float(value) for value in project_out([Fraction(value) for value in values], basis)]


def fractional_difference(values, d):
    weights = [math.gamma(j - d) / math.gamma(j + 1) / math.gamma(-d) for j in range(len(values))]
    return [sum(w * x for w, x in zip(weights, values[t::-1])) for t in range(len(values))]


class Transforms(ProgramTest):
    def after(self, commands, values=POSITIVE, times=YEARS):
        self.write("x.csv", table("date,x", times, values))
        return [row["value"] for row in self.rows("x.csv", "-e", f"{commands}; print series")]

    def refusal(self, commands, values=POSITIVE):
        self.write("x.csv", table("date,x", YEARS, values))
        return self.error("x.csv", "-e", commands)

    def test_definitions(self):
        x = POSITIVE
        definitions = {
            "log": [math.log(v) for v in x],
            "diff": [b - a for a, b in zip(x, x[1:])],
            "diff 12": [b - a for a, b in zip(x, x[12:])],
            "returns": [math.log(b / a) for a, b in zip(x, x[1:])],
            "demean; transform abs": [abs(v) for v in demeaned(x)],
            "square": [v * v for v in x],
            "demean": demeaned(x),
            "detrend": residuals(x, 1),
            "detrend 3": residuals(x, 3),
            "detrend 10": residuals(x, 10),
            "deseason 7": [v - statistics.fmean(x[t % 7 :: 7]) for t, v in enumerate(x)],
            "fracdiff 0.4": fractional_difference(demeaned(x), 0.4),
            "fracdiff -0.3": fractional_difference(demeaned(x), -0.3),
            "aggregate 7": [statistics.fmean(x[t : t + 7]) for t in range(0, N - 6, 7)],
            "reverse": x[::-1],
        }
        for step, expected in definitions.items():
            with self.subTest(step):
                actual = self.after(f"transform {step}")
                self.assertEqual(len(actual), len(expected))
                for a, b in zip(actual, expected):
                    self.assertAlmostEqual(a, b, delta=1e-11)

    def test_range(self):
        for ends, times, first, last in [
            ("5 20", YEARS, 5, 20),
            ("1935 1950", YEARS, 5, 20),
            ("1900 1950", YEARS, 1, 20),
            ("5 20", range(N), 5, 20),
            ("5 20", DAYS, 5, 20),
            ("2020-01-05 2020-01-20", DAYS, 5, 20),
            ("2020-02 2020-02", DAYS, 32, 60),
            ("1991 1992Q1", MONTHS, 13, 27),
            ("1990-02 1991", [f"{month:%Y-%m}" for month in MONTHS], 2, 24),
        ]:
            with self.subTest(ends):
                self.assertEqual(self.after(f"transform range {ends}", times=times), POSITIVE[first - 1 : last])

    def test_years_that_could_be_rows(self):
        said = self.longmem("nile", "-e", "transform range 630 660").stderr
        self.assertIn("n=31, 630 to 660", said)
        self.assertIn("row:630", said)
        self.assertIn("n=31, 1251 to 1281", self.longmem("nile", "-e", "transform range row:630 row:660").stderr)

    def test_a_value_with_no_logarithm_is_found_by_its_line(self):
        values = replaced(POSITIVE, at2="NA", at9=0)
        months = [",".join(map(str, values[i : i + 12])) for i in range(0, N, 12)]
        for content, line in [
            ("# a note\n" + table("x", values), 12),
            (table("year,x", YEARS[::-1], values), 11),
            (table("year," + ",".join(map(str, range(1, 13))), YEARS[4::-1], months), 2),
        ]:
            self.write("x.csv", content)
            for name in ["log", "returns"]:
                self.assertIn(f"line {line} of the file", self.error("x.csv", "-e", f"transform {name}"))
        self.assertNotIn("of the file", self.error("x.csv", "-e", "transform diff; transform log"))

    def test_the_chain_and_undo(self):
        said = self.longmem("nile", "-e", "transform log; transform diff 2").stderr
        self.assertIn("nile after log, diff 2: n=661, 624 to 1284", said)
        self.assertEqual(self.after("transform square; transform diff; undo"), [v * v for v in POSITIVE])
        self.assertEqual(self.after("transform log; transform reverse; undo; undo"), POSITIVE)

    def test_a_long_chain_keeps_its_end(self):
        said = self.longmem("nile", "-e", "transform reverse;" * 40 + "transform log").stderr
        self.assertRegex(" ".join(said.split()), r"after \.\.\., reverse[a-z, ]*, log: n=663$")

    def test_nothing_is_left_of_an_exact_line_or_cycle(self):
        line = [1000 + 0.1 * t for t in range(N)]
        self.assertEqual(self.after("transform detrend", line), [0] * N)
        self.assertEqual(len(set(self.after("transform diff", line))), 1)
        self.assertEqual(len(set(self.after("transform returns", [1.01**t for t in range(N)]))), 1)
        self.assertEqual(self.after("transform deseason 12", [math.sin(t % 12) / 3 for t in range(N)]), [0] * N)

    def test_log_names_the_row(self):
        for step in ["log", "returns"]:
            self.assertIn("row 17 (1947) is 0", self.refusal(f"transform {step}", replaced(POSITIVE, at16=0)))

    def test_refusals(self):
        for step, says in [
            ("", "choose from log, diff"),
            ("lgo", "did you mean log?"),
            ("log 2", "too many"),
            ("deseason", "deseason PERIOD"),
            ("deseason 31", "from 2 to 30"),
            ("diff 0", "from 1 to 59"),
            ("diff 1.5", "whole number"),
            ("detrend 11", "from 0 to 10"),
            ("fracdiff x", "not a number"),
            ("aggregate 61", "from 1 to 60"),
            ("range 20 5", "backwards"),
            ("range 5 61", "from 1931 to 1990"),
            ("range 5 5; transform diff", "too short"),
        ]:
            with self.subTest(step):
                self.assertIn(says, self.refusal(f"transform {step}"))
        self.assertIn("overflows at row 4", self.refusal("transform square", replaced(VALUES, at3=1e200)))
        self.assertIn("no series", self.error("-e", "transform log"))
