import datetime

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # test_accounting reads the notes

CLEAN = """series,time,species,abundance
solé,0,A,2
solé,1.5,A,14.5
both,1.5,A,3
both,3,A,1200.5
both,1.5,B,4
both,3,B,0
"""
WIDE = "Culture,Day (d),A,B\nsolé,0,2,{0}\nsolé,1.5,14.5,{0}\nboth,3,1200.5,0\nboth,1.5,3,4\n"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace(",", " "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        "Counts, 1934\n\n" + CLEAN.replace("\nboth", "\n,,,\n# note\nboth"),
        CLEAN.replace("time", " TIME ").replace("both,3,A", " Both. , 3 , a "),
        CLEAN + "both,4,A,NA\nsolé,0,B,0\nsolé,1.5,B,\n",
        CLEAN.replace("1200.5", '"1,200.5"'),
        *(WIDE.format(absent) for absent in ("", "0", "NA")),
    ],
)
def test_other_spellings_give_the_clean_result(read, content):
    pd.testing.assert_frame_equal(read(content), read(CLEAN))


def test_the_clean_result(read):
    frame = read(CLEAN, species=["b", "A"])
    assert list(frame.species.cat.categories) == ["B", "A"]
    assert frame.abundance.tolist() == [4, 0, 3, 1200.5, 2, 14.5]


@given(st.permutations(CLEAN.splitlines()[1:]))
def test_the_order_of_rows_does_not_matter(tmp_path_factory, rows):
    folder = tmp_path_factory.mktemp("rows")
    for name, text in ("a", CLEAN), ("b", "\n".join([CLEAN.splitlines()[0], *rows])):
        (folder / name).write_text(text, encoding="utf-8")
    pd.testing.assert_frame_equal(*(cc.read_series(folder / n, species=["A", "B"]) for n in "ab"))


def test_a_workbook_with_a_title_and_dates(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("counts")
    for row in (
        ["Flask counts"],
        [],
        ["Date", "A"],
        [datetime.date(2024, 2, 28), 2],
        [datetime.datetime(2024, 3, 1, 12), 1.234],
    ):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert cc.read_series(tmp_path / "book.xlsx")[["time", "abundance"]].values.tolist() == [
        [0, 2],
        [2.5, 1.234],
    ]


@pytest.mark.parametrize(
    "dates",
    [
        "2024-01-30 2024-02-02",
        "30/01/2024 02/02/2024",
        "1/30/24 2/2/24",
        "30.1.2024 2.2.2024",
        "20240130 20240202",
        "30-Jan-24 02-Feb-24",
    ],
)
def test_calendar_dates(read, dates):
    assert read("date,A\n{},1\n{},5\n".format(*dates.split())).time.tolist() == [0, 3]


def test_monocultures_are_never_taken_for_a_mixture(read):
    long = read("treatment,time,species,n\nAlone,0,A,1\nAlone,0,B,2\nMixed,0,A,3\nMixed,0,B,4\n")
    wide = read("time,A alone,B alone,A mixed,B mixed\n0,1,2,3,4\n1,2,3,4,5\n")
    for frame in long, wide[wide.time == 0]:
        assert frame.groupby("series").abundance.apply(list).tolist() == [[1], [2], [3, 4]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("14.5", "14,5"), "row 3: it has more cells"),
        (CLEAN.replace("14.5", "many"), "row 3: 'many' under 'abundance'"),
        (CLEAN.replace("14.5", "-999"), "row 3: 'abundance' is -999"),
        (CLEAN.replace("14.5", '"14,5"'), "row 3: .* differ in their decimal mark"),
        (CLEAN.replace("both,3,A", ",3,A"), "row 5: 'series' is blank"),
        (CLEAN.replace("both,3,A", "both,,A"), "row 5: the value under 'time' is missing"),
        (CLEAN.replace("both,1.5,A", '"both,1.5,A'), "row 4: a quotation mark"),
        (CLEAN.replace("time", "when"), "no header row names the time"),
        ("time;A\n0;2\n1;1.234\n", "row 3: '1.234' may be a decimal"),
        ("date,A\n01/02/2024,1\n03/02/2024,2\n", "row 2: .* day or the month first"),
        ("time,species,count,density\n0,A,1,2\n1,A,2,3\n", "may be density or count"),
        (
            "regime,time,species,n\nlow,0,A,1\nlow,1,A,2\nhigh,0,A,1\nhigh,1,A,5\n",
            "row 2: .* another 'regime'",
        ),
        (CLEAN.replace("solé", "проба").encode("cp1251"), "Save it as UTF-8"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
        (b"PK\x03\x04broken", "not a readable .xlsx"),
        pytest.param("time,A\n" + "1,1\n" * 300_000, "limit of 200,000 rows", id="long"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_place(read, content, message):
    with pytest.raises(cc.InputError, match=f"data.csv: .*{message}"):
        read(content)


def test_options_settle_what_is_ambiguous(read):
    frame = read(
        "when;A;food\n01/02/2024;1.234;x\n03/02/2024;5;x\n04/02/2024;6;y\n",
        decimal=",",
        date_format="%d/%m/%Y",
        columns={"time": "When"},
        where={"food": "X"},
    )
    assert frame[["time", "abundance"]].values.tolist() == [[0, 1234], [2, 5]]


def test_more_eaten_than_offered_names_the_row(read):
    with pytest.raises(cc.InputError, match="row 3: 6 eaten of 5"):
        read("Initial,Killed\n5,1\n5,6\n", cc.read_trials)
