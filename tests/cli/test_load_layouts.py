"""What stands above, below and beside the data."""

import calendar
import random

from cli.loading import CLEAN, DAYS, MONTHS, N, POSITIVE, VALUES, YEARS, LoadTest, replaced, table

NAMES = list(calendar.month_abbr)[1:]
BY_YEAR = [VALUES[i : i + 12] for i in range(0, N, 12)]


def wrapped(values, width, sep=" "):
    return "".join(sep.join(map(str, values[i : i + width])) + "\n" for i in range(0, len(values), width))


def persistent(n, seed):
    generator, values = random.Random(seed), [0]
    for _ in range(n):
        values.append(round(0.7 * values[-1] + generator.gauss(0, 1), 4))
    return values[1:]


def month_table(header, rows, sep=",", annual=lambda row: []):
    lines = [sep.join(map(str, [1990 + i, *row, *annual(row)])) for i, row in enumerate(rows)]
    return table(sep.join(header), lines)


def mean(row):
    return [round(sum(row) / 12, 2)]


class AroundTheData(LoadTest):
    def test_lines_above(self):
        above = {
            "title": "Flow at Aswan, 2020\n\n",
            "padded title": "Flow at Aswan,\n,\n",
            "comments": "# station 12\n# 1,2,3\n#\n",
            "details": "Station,Aswan\nLatitude,24.1\nExported,2024-05-01\n",
            "another table": "latitude,longitude,height\n24.1,32.9,99\n\n",
            "group names": ",Gauge\n",
        }
        for body in [CLEAN, table("year,flow", YEARS, VALUES), table("flow", VALUES)]:
            files = {name + body[:4]: text + body for name, text in above.items()}
            self.check_each(files, says=["loaded flow:", "above"])

    def test_rows_below_the_header(self):
        rows = [",m3/s", "yyyy-mm-dd,(cubic metres)", "code,QRT01\nunit,m3/s", "----,----"]
        files = {row: table("date,flow\n" + row, DAYS, VALUES) for row in rows}
        self.check_each({**files, "alone": table("flow\nm3/s", VALUES)}, says=["loaded flow:", "skipped"])

    def test_lines_below(self):
        total = f"{sum(VALUES):.2f}\n"
        below = ["\nSource: the agency, 2021\n", "Total," + total, "1961-1990 mean,3.5\n", "1) provisional\n"]
        for body in [CLEAN, table("year,flow", YEARS, VALUES), table("place,flow", ["a"] * N, VALUES)]:
            self.check_each({text + body[:4]: body + text for text in below}, says="1 line below")
        self.check(CLEAN + ",\n,\n\n")
        self.check(CLEAN + "," + total, says="total")

    def test_a_total_with_no_label(self):
        self.check(table("x", POSITIVE + [round(sum(POSITIVE), 1)]), POSITIVE, says="sum of the others")

    def test_lines_inside(self):
        lines = CLEAN.splitlines(keepends=True)
        files = {text: "".join(lines[:20] + [text] + lines[20:]) for text in ["\n", ",\n", "# moved\n", lines[0]]}
        self.check_each(files, says="1 line inside")
        self.refuses("".join(lines[:20] + ["gauge moved\n"] + lines[20:]), "line 21", "gauge moved")

    def test_no_header(self):
        files = {"alone": table("", VALUES), "dates": table("", DAYS, VALUES), "years": table("", YEARS, VALUES)}
        self.check_each(files, says="loaded data: n=60")

    def test_a_title_with_a_number(self):
        whole = [round(10 * v) for v in POSITIVE]
        for title, columns in [
            ("Gauge 12", [YEARS]),
            ("Gauge 12", [NAMES * 5]),
            ("Gauge 12 1931", [["A"] * N, YEARS]),
            ("12 Thames", [YEARS]),
            ("39001 Thames daily", [[m.year for m in MONTHS], [m.month for m in MONTHS]]),
            ("Thames at 39001", [[m.year for m in MONTHS], [m.month for m in MONTHS]]),
        ]:
            for values in [VALUES, whole]:
                with self.subTest(title):
                    self.check(table(title, *columns, values, sep=" "), values, says=["loaded data:", "1 line above"])
        self.check(table("Site 101 205", YEARS, VALUES, POSITIVE, sep=" "), options="column=101")
        self.check(table("", ["Gauge"] * N, whole, sep=" "), whole)
        self.check(table("Station,12\nLatitude,52.1", DAYS, VALUES), says=["loaded data:", "2 lines above"])
        self.refuses(table("", YEARS, replaced(VALUES, at0="low"), sep=" "), "line 1:")
        self.refuses(table("1646500", whole), "skip=1")
        self.check(table("-999", POSITIVE), POSITIVE, says="missing value")

    def test_units_are_no_name(self):
        for name, unit in [("flow", "Megalitres"), ("Mean rain", "millimetres")]:
            self.check(table(f"{name}\n{unit}", VALUES), says=f"loaded {name}:")
        self.check(table("#YY WSPD\n#yr m/s", YEARS, VALUES, sep=" "), says="loaded WSPD:")
        self.check(table(",rate\nDimension,one", DAYS, VALUES), says="loaded rate:")

    def test_subtotals(self):
        def with_totals(header, row, total):
            lines = [row.format(m, v) + (total.format(m) if m.month == 12 else "") for m, v in zip(MONTHS, VALUES)]
            return table(header, lines)

        files = {
            "labelled": with_totals("month,x", "{:%Y-%m},{}", "\nTotal {:%Y},3.5"),
            "bls": with_totals("year,period,x", "{0:%Y},M{0:%m},{1}", "\n{:%Y},M13,3.5"),
        }
        self.check_each(files, says=["1990-01 to 1994-12", "4 lines of totals", "line 14"])
        self.check(table("year,x\nTotal,3.5", YEARS, VALUES), says="line 2")

    def test_numbered_footnotes(self):
        self.check(table("", YEARS, VALUES, sep=" ") + "\n1 Provisional\n2 Revised in 1990\n", says="2 lines below")
        self.check(table("year,x", YEARS, VALUES) + "1,Provisional\n", says="1 line below")

    def test_marked_times(self):
        self.check(table("year,x", replaced(YEARS, at0="1931*", at9="1940e", at59="1990 (p)"), VALUES))

    def test_a_header_in_a_comment(self):
        self.check(table("# made by a script\n# year flow", YEARS, VALUES, sep=" "), says="loaded flow:")

    def test_names_of_several_words_between_spaces(self):
        self.check(table("Year Flow (m3 per s)", YEARS, VALUES, sep=" "), says="Flow (m3 per s):")
        self.check(table("Water year   Mean flow", YEARS, VALUES, sep="   "), says="Mean flow:")

    def test_a_first_line_that_may_be_a_count(self):
        content = table("600", POSITIVE)
        self.refuses(content, "line 1", "skip=1", "skip=0")
        self.check(content, POSITIVE, "skip=1")
        self.check(content, [600] + POSITIVE, "skip=0")
        self.check(table("0", VALUES), [0] + VALUES, says="skip=1")

    def test_a_spoilt_first_or_last_value_is_no_heading_or_footnote(self):
        for cell in ["about 12.5", "12.5x", "12.5 # a guess", "inf", "#REF!"]:
            self.refuses(table("x", replaced(VALUES, at0=cell)), "line 2:", cell)
            self.refuses(table("x", replaced(VALUES, at59=cell)), "line 61:", cell)
        self.refuses(table("year,x", YEARS, replaced(VALUES, at0="low")), "line 2:")
        self.refuses(table("date,x", DAYS, replaced(VALUES, at59="low")), "line 61:")

    def test_ragged_rows(self):
        self.check(table("date,flow,note", DAYS, replaced(VALUES, at4=f"{VALUES[4]},ice")))
        lines = table("year,a,b", YEARS, POSITIVE, VALUES).splitlines()
        short = table("", replaced(lines, at9="1939,5.5"))
        self.check(short, VALUES[:8] + VALUES[9:], "column=b", ["too few cells", "line 10"], warns=True)
        self.refuses(short.replace(",", " "), "line 10", "NA", options="column=a")

    def test_a_truncated_last_line(self):
        content = table("date,flow", DAYS, [f"{v:.2f}" for v in replaced(VALUES, at59=123.45)])
        self.check(content[:-2], VALUES[:-1] + [123.4], says="cut short", warns=True)
        self.check(content[:-12], VALUES[:-1], says="1 line below")


class Programs(LoadTest):
    def test_r_and_pandas(self):
        numbers = [f'"{i + 1}"' for i in range(N)]
        files = {
            "write.csv": table('"","x"', numbers, VALUES),
            "write.csv2": table('"";"x"', numbers, [str(v).replace(".", ",") for v in VALUES], sep=";"),
            "write.table": table('"x"', numbers, VALUES, sep=" "),
            "write.table with commas": table('"year","x"', numbers, YEARS, VALUES),
            "write.table unquoted": table("year x", range(1, N + 1), YEARS, VALUES, sep=" "),
            "pandas": table(",x", range(N), VALUES),
            "pandas twice": table(",Unnamed: 0,x", range(N), range(N), VALUES),
            "pandas shuffled": table(",date,x", random.Random(1).sample(range(N), N), DAYS, VALUES),
        }
        self.check_each(files, says="loaded x:")
        self.check(table(",0", range(N), VALUES))

    def test_a_vector_as_r_prints_it(self):
        lines = wrapped(VALUES, 4).splitlines()
        self.check(table("Time Series:\nStart = 1931", [f"[{4 * i + 1}]".rjust(4) for i in range(N)], lines, sep=" "))

    def test_years_as_names(self):
        self.check(table("country,2019,2020", ["a"] * N, POSITIVE, VALUES), options="column=2020")

    def test_fred(self):
        content = table("observation_date,DGS10", DAYS, replaced(POSITIVE, at0=".", at59=""))
        self.check(content, POSITIVE[1:-1], says=["loaded DGS10", "2 missing values at the ends"])

    def test_yahoo(self):
        columns = [DAYS, POSITIVE, VALUES, [1000 + i * i % 37 for i in range(N)]]
        self.check(table("Date,Open,Adj Close,Volume", *columns), options="column='adj close'")
        self.check(table("Price,Open,Close,Volume\nTicker,X,X,X\nDate,,,", *columns), options="column=close")

    def test_usgs(self):
        header = "# A survey\n#\nagency_cd\tsite_no\tdatetime\t1_00060\t1_00060_cd\n5s\t15s\t20d\t14n\t10s"
        content = table(header, ["USGS"] * N, ["01646500"] * N, DAYS, VALUES, ["A"] * N, sep="\t")
        self.check(content, says="loaded 1_00060:")

    def test_usgs_monthly(self):
        columns = [[m.year for m in MONTHS], [m.month for m in MONTHS], VALUES]
        self.check(table("year_nu\tmonth_nu\tmean_va", *columns, sep="\t"), says="1990-01 to 1994-12")

    def test_eurostat_and_stata(self):
        self.check(table("year,x", YEARS, replaced(VALUES, at0=":", at59=".a")), VALUES[1:-1])

    def test_labels_that_run_backwards(self):
        for form in ["{0:%Y}-T{1}", "Q{1}-{0:%y}", "{1}Q{0:%y}", "{0:%y}Q{1}"]:
            quarters = [form.format(DAYS[0].replace(1990 + i // 4), i % 4 + 1) for i in range(N)]
            self.check(table("période,x", quarters[::-1], VALUES[::-1]), says="1990Q1 to 2004Q4")
        halves = [f"{1990 + i // 2}-S{i % 2 + 1}" for i in range(N)]
        self.check(table("period,x", halves, VALUES))
        self.check(table("period,x", halves[::-1], VALUES), says="transform reverse", warns=True)

    def test_a_row_for_each_series(self):
        def across(names, **rows):
            lines = [["Source", "Name", *names], *(["WDI", name, *row] for name, row in rows.items())]
            return "".join(",".join(f'"{cell}"' for cell in line) + ",\n" for line in lines)

        content = '"Last Updated","2020-12-16",\n\n' + across(YEARS, Chad=POSITIVE, Total=VALUES, Mali=[""] * N)
        self.check(content, options="column=total", says="1931 to 1990")
        self.refuses(content, "Chad (1), Total (2);")
        self.check(content, [POSITIVE[0], VALUES[0]], "layout=columns column=1931")
        self.check(across([f"{y} [YR{y}]" for y in YEARS], Chad=replaced(VALUES, at0="..")), VALUES[1:])
        self.check(across([f"{m:%Y-%m}" for m in MONTHS[::-1]], Chad=VALUES[::-1]), says="1990-01 to 1994-12")
        self.refuses(across(YEARS, Chad=replaced(VALUES, at9="low")), "line 2", "1940")
        self.check(table("date," + ",".join(map(str, YEARS)), DAYS, *[VALUES] * N), options="column=1940")

    def test_noaa_columns(self):
        decimal = [f"{m.year + (m.month - 0.5) / 12:.4f}" for m in MONTHS]
        columns = [[m.year for m in MONTHS], [m.month for m in MONTHS], decimal, VALUES]
        self.check(table("year,month,decimal date,average", *columns), says="1990-01 to 1994-12")
        self.check(table("# CO2\n#", *columns, sep="   "), says="1990-01 to 1994-12")


class NotInColumns(LoadTest):
    def test_tables_of_months(self):
        german = "Jahr Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez Jahr".split()
        lines = month_table(["Year", *NAMES], BY_YEAR).splitlines()
        files = {
            "giss": "Means\n" + month_table(["Year", *NAMES, "J-D", "DJF"], BY_YEAR, ",", lambda row: [1.5, "***"]),
            "year at both ends": month_table(["Year", *NAMES, "Year"], BY_YEAR, " ", lambda row: [1990]),
            "german": month_table(german, BY_YEAR, ";", mean),
            "numbered": month_table(["year", *map(str, range(1, 13))], BY_YEAR),
            "printed by R": month_table(NAMES, BY_YEAR, "  "),
            "no header": month_table([], BY_YEAR, " "),
            "no header, annual mean": month_table([], BY_YEAR, " ", mean),
            "psl": " 1990 1994\n" + month_table([], BY_YEAR + [[-9999] * 12], " ") + " -9999\n An index\n",
            "by name": month_table(["year", *sorted(NAMES)], [[v for _, v in sorted(zip(NAMES, r))] for r in BY_YEAR]),
            "newest first": table(lines[0], lines[:0:-1]),
        }
        self.check_each(files, says="n=60, 1990-01 to 1994-12")

    def test_the_last_year_may_be_short(self):
        for rest in [["***"] * 9, [""] * 9]:
            self.check(month_table(["Year", *NAMES], BY_YEAR[:4] + [VALUES[48:51] + rest]), VALUES[:51])

    def test_between_spaces_no_other_year_may_be(self):
        self.check(month_table(NAMES, BY_YEAR[:4] + [VALUES[48:51]], " "), VALUES[:51], says="line 6", warns=True)
        self.refuses(month_table(["Year", *NAMES], [VALUES[9:12]] + BY_YEAR[1:], " "), "line 2", "NA")
        self.refuses(month_table(NAMES, [VALUES[9:12]] + BY_YEAR[1:], " "), "line 2", "NA")

    def test_empty_cells_in_fixed_columns(self):
        rows = [[""] * 3 + VALUES[3:12], *BY_YEAR[1:4], VALUES[48:57] + [""] * 3]
        content = month_table(
            ["Year", *NAMES, "win", "ann"],
            [[f"{v:>9}" for v in row] for row in rows],
            " ",
            lambda row: ["  1.5", "  2.5" if row[-1].strip() else ""],
        )
        self.check(content, VALUES[3:57], says="1990-04 to 1994-09")
        columns = [[f"{v:>9}" for v in column] for column in [replaced(POSITIVE, at0="", at7=""), VALUES]]
        self.check(table("", YEARS, *columns, sep=" "), options="column=3")

    def test_a_column_for_each_year(self):
        content = table("month,1990,1991,1992,1993,1994", NAMES, *BY_YEAR)
        self.check_each({"bare": content, "annual": content + "Annual,1,2,3,4,5\n"}, says="1990-01 to 1994-12")
        self.check(content, BY_YEAR[1], "column=1991")
        self.refuses(content.replace("Jul", "Total,1,2,3,4,5\nJul"), "other rows")

    def test_a_row_for_each_day_is_not_a_year(self):
        content = table(",".join(["Day", *NAMES]), range(1, 32), *[VALUES[i : i + 31] for i in range(12)])
        self.refuses(content, "Day", "column=")
        self.check(content, VALUES[2:33], "column=mar")

    def test_a_repeated_year_leaves_no_axis(self):
        content = month_table(["Year", *NAMES], BY_YEAR).replace("\n1992,", "\n1991,")
        self.check(content, says=["n=60 note", "repeated"], warns=True)

    def test_water_years_and_quarters(self):
        self.check(month_table(["year", *NAMES[9:], *NAMES[:9]], BY_YEAR), says="1989-10 to 1994-09")
        quarters = [VALUES[i : i + 4] for i in range(0, N, 4)]
        self.check(month_table(["year", "Q1", "Q2", "Q3", "Q4"], quarters), says="1990Q1 to 2004Q4")

    def test_one_month_of_a_table(self):
        self.check(month_table(["Year", *NAMES], BY_YEAR), VALUES[2::12], "column=mar")

    def test_bare_numbers(self):
        files = {"short last": wrapped(VALUES, 8), "commas": wrapped(VALUES, 7, ","), "one line": wrapped(VALUES, N)}
        files["ragged"] = wrapped(VALUES[:3], 3) + wrapped(VALUES[3:30], 5) + wrapped(VALUES[30:], 4)
        self.check_each({**files, "title": "Yearly flows\n" + wrapped(VALUES, 8)})
        self.check(wrapped(persistent(600, 1), 10), persistent(600, 1), says="line by line")

    def test_a_full_block_of_noise_could_be_either(self):
        generator = random.Random(3)
        noise = [round(generator.gauss(0, 1), 3) for _ in range(1200)]
        self.refuses(wrapped(noise, 3), "layout=rows", "column=")
        self.refuses(wrapped(noise, 6, ","), "layout=rows", "column=")
        self.check(wrapped(noise, 6, ","), noise, "layout=rows")
        self.check(wrapped(noise, 6), noise, says="line by line")
        self.refuses(wrapped([v * (1 + 9 * (i % 6 == 2)) for i, v in enumerate(noise)], 6), "6 columns")
        self.check(wrapped(noise, 6), noise[1::6], "column=2")

    def test_columns_with_no_header_are_not_run_together(self):
        content = table("", *[persistent(200, seed) for seed in range(5)], sep=" ")
        self.refuses(content, "5 columns")
        self.refuses(content + "0.5 0.25\n", "5 columns")
