"""Each column, row and series is used, or is named with the reason. All tables are synthetic."""

import datetime
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc

TABLES = Path(__file__).with_name("synthetic")
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def cultures(frame):
    return sorted(sorted(set(rows.species)) for _, rows in frame.groupby("series"))


def notes(frame):
    return " ".join(frame.attrs["notes"])


def workbook(*rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "held", "counts", "said"),
    [
        ("band_above_header.csv", [["Aaa"], ["Bbb"]], 12, ""),
        ("below_detection.csv", [["Aaa", "Bbb"]], 12, "3 counts of 'Bbb' are only below 1"),
        ("initials_monoculture.csv", [["C"], ["C", "T"], ["T"]], 24, ""),
        ("log10_cfu.csv", [["A", "B"]], 18, "logarithms"),
        ("mean_and_sd.csv", [["density"]], 9, "'SD'"),
        ("mean_rows.csv", [["Aaa"], ["Aaa"]], 12, "rows 14-19"),
        ("merged_header.csv", [["Aaa", "Bbb"]], 20, "repeated counts"),
        ("partner_not_counted.csv", [["Yeast one"]] * 2, 18, "not counted in 'Mixture'"),
        ("plate_reader.xlsx", [["population"]] * 2, 12, "Time runs along row 9"),
        ("serial_transfer_within.csv", [["A", "B"]] * 4, 48, ""),
        ("subsample_long.csv", [["A", "B"]], 18, "divided by 'volume_ml'"),
        ("time_of_day.csv", [["Aaa", "Bbb"]], 24, "the time is 'hours'"),
        ("total_only_long.csv", [["G"], ["G + R"], ["R"]], 27, "'RG' is read as the total"),
        ("total_only_wide.csv", [["A"], ["A + B"], ["B"]], 27, "'A+B' is read as the total"),
    ],
)
def test_shapes_of_real_files(name, held, counts, said):
    frame = cc.read_series(TABLES / name)
    assert (cultures(frame), len(frame)) == (held, counts)
    assert said in notes(frame) and bool(said) == bool(notes(frame))


def test_a_series_with_a_third_species_is_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="Series not used .*'Ccc'.*'Aaa_Ccc'"):
        frame = cc.read_series(
            TABLES / "three_species_wide.csv",
            species=["Aaa", "Bbb"],
            columns={"series": "community"},
        )
    assert cultures(frame) == [["Aaa"], ["Aaa", "Bbb"]]


def test_the_values_that_interpreted_columns_give():
    def first(name, column, **options):
        return cc.read_series(TABLES / name, **options)[column].tolist()[:4]

    assert first("subsample_long.csv", "abundance") == [5.4, 27.6, 122, 168]
    assert first("time_of_day.csv", "time") == [0, 7, 24, 31]
    together = first("time_of_day.csv", "time", columns={"time": ["date", "time"]})
    assert together == pytest.approx(np.array([0, 7, 24, 31]) / 24)
    assert first("log10_cfu.csv", "abundance")[0] == pytest.approx(10**6.73)
    assert first("mean_rows.csv", "abundance", where={"culture": "Mean"})[0] == 5.2
    assert first("plate_reader.xlsx", "time") == [0, 3600, 7200, 10800]


@pytest.mark.parametrize(
    ("content", "held"),
    [
        ("day,A,,,B,,\n0,5,6,5,4,4,5\n2,27,25,29,18,17,19\n", [["A", "B"]]),
        ("day,A,,B,\n,rep1,rep2,rep1,rep2\n0,5,6,4,5\n2,27,25,18,17\n", [["A", "B"]] * 2),
        (",alone,,mixed,\nday,A,B,A,B\n0,5,6,4,5\n2,27,25,18,17\n", [["A"], ["A", "B"], ["B"]]),
        ("day,A_1,A_2,B_1,B_2\n0,5,6,4,5\n2,27,25,18,17\n", [["A", "B"]] * 2),
        ("day,Arc1A,Arc1B,Arc2A\n0,5,6,4\n2,27,25,18\n", [["Arc"]] * 3),
        ("flask,day,A,B,Total\nx,0,5,,5\nx,2,9,,9\ny,0,5,6,11\ny,2,9,8,17\n", [["A"], ["A", "B"]]),
        ("species,X0,X2,X4\nA,5,27,99\nB,4,18,50\n", [["A", "B"]]),
        (
            "kind,alone,,mixed,\nspecies,A,B,A,B\nday,,,,\n0,5,6,4,5\n2,27,25,18,17\n",
            [["A"], ["A", "B"], ["B"]],
        ),
        (
            "Time,A1,A2,A3\n0,1,2,3\n1,2,3,4\n\nTime,B1,B2,B3\n0,1,2,3\n1,2,3,4\n",
            [["population"]] * 6,
        ),
        ("day,A\n0,5 ± 1\n2,27 ± 3\n", [["A"]]),
        ("day,N_1,N_2\n0,5,6\n2,27,25\n", [["N_1", "N_2"]]),
        ("day,x,y\n0,5,6\n2,27,25\n", [["x", "y"]]),
        ("day,A mean,A SD,B mean,B SD\n0,5,1,4,2\n2,27,3,18,4\n", [["A", "B"]]),
        ("day,A,B,total\n0,5,6,11\n2,27,25,52\n", [["A", "B"]]),
        ("day,A,B,A+B\n0,5,6,7\n2,27,25,31\n", [["A"], ["A + B"], ["B"]]),
        ("day,0,2,4\nA,5,27,99\nB,4,18,50\n", [["A", "B"]]),
        ("species,flask,Day 0,Day 2,Day 4\nA,1,5,27,99\nB,2,4,18,50\n", [["A"], ["B"]]),
        (
            "Alone\nday,A,B\n0,5,6\n2,27,25\n\nMixed\nday,A,B\n0,5,6\n2,20,15\n",
            [["A"], ["A", "B"], ["B"]],
        ),
        ("flask,day,A\nx,0,5\n,2,27\ny,0,6\n,2,25\n", [["A"], ["A"]]),
        ("day,A,temperature\n0,5,20.1\n2,27,20.4\n", [["A"]]),
        (
            "day,species,competitor,n\n0,A,none,5\n2,A,none,9\n0,A,B,5\n0,B,A,4\n",
            [["A"], ["A", "B"]],
        ),
    ],
)
def test_layouts(read, content, held):
    assert cultures(read(content)) == held


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["0:00:00", "1:30:00", "26:15:00"], [0, 1.5, 26.25]),
        (["0", "90 min", "1d 2h"], [0, 1.5, 26]),
        (["T0", "T2", "T10"], [0, 2, 10]),
        ([datetime.time(0), datetime.time(1, 30), datetime.timedelta(hours=26)], [0, 1.5, 26]),
    ],
)
def test_clocks_and_durations(read, times, hours):
    assert read(workbook(["Time", "A"], *zip(times, [1, 2, 4], strict=True))).time.tolist() == hours


def test_a_date_and_a_clock_go_together(read):
    frame = read("date,time,A\n2021-05-10,09:00,1\n2021-05-10,21:00,2\n2021-05-11,09:00,4\n")
    assert frame.time.tolist() == [0, 0.5, 1]


def test_limits(read):
    frame = read("day,A\n0,n.d.\n1,3\n2,40\n3,ND\n4,200\n5,>300\n6,TNTC\n")
    rows = [[0, 3, -1], [1, 3, 0], [2, 40, 0], [4, 200, 0], [5, 300, 1], [6, 300, 1]]
    assert frame[["time", "abundance", "censored"]].values.tolist() == rows
    assert "not determined): 'A' at time 3" in notes(frame)


@pytest.mark.parametrize("folds", [("1", "100"), ("1", "0.01"), ("0", "-2"), ("1:1", "1:100")])
def test_dilutions(read, folds):
    frame = read("day,species,colonies,dilution\n0,A,50,{}\n1,A,30,{}\n".format(*folds))
    assert frame.abundance.tolist() == pytest.approx([50, 3000])


def test_wells_with_a_layout_and_blanks(read):
    plate = "Time,A1,A2,A3,A4,A5\n0,.11,.12,.13,.1,9\n1,.31,.22,.43,.11,8\n"
    frame = read(plate, wells={"A1": "G", "A2": "R", "A3": "G+R", "A4": "blank"})
    assert cultures(frame) == [["G"], ["G + R"], ["R"]] and "'A5'" in notes(frame)
    assert frame.abundance.tolist()[:2] == pytest.approx([0.01, 0.2])


def test_readings_in_the_shape_of_the_plate(read):
    def reading(clock, value):
        return f"Date:,2021-05-10\nTime:,{clock}\n<>,1,2,3\nA,{value},0.2,0.3\nB,0.4,0.5,0.6\n\n"

    frame = read(reading("09:00:00", 0.1) + reading("10:30:00", 0.15), wells={"A1": "G"})
    assert frame[["time", "abundance"]].values.tolist() == [[0, 0.1], [1.5, 0.15]]
    single = read(reading("09:00:00", 0.1))
    assert "one reading of a plate of 6 wells" in notes(single)
    with pytest.raises(cc.InputError, match="a fit needs several"):
        cc.fit("classical", single)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("day,A,B,C\n0,5,6,7\n2,27,25,90\n", {"species": ["A", "B"]}, "--ignore C"),
        ("day,A,volume\n0,5.5,1\n2,27.1,2\n", {}, "--column effort=volume"),
        ("day,species,n,dilution\n0,A,5,2\n2,A,27,3\n", {}, "folds, or powers of ten"),
        (
            "date,time,A\n2021-05-10,9,1\n2021-05-10,16,2\n2021-05-11,9,3\n",
            {},
            "time=date --column time=time",
        ),
        ("time,A\n09:00,1\n21:00,2\n09:00,4\n", {}, "row 4: the clock goes back"),
        ("day,transfer,A\n0,0,5\n2,1,27\n4,2,30\n", {}, "--transfer-every"),
        ("day,A,unit\n0,5,cells/mL\n2,7,cells/uL\n", {}, "unlike 'unit'"),
        ("day,A,exclude\n0,5,no\n2,9999,yes\n", {}, "--where exclude=no"),
        ("date,A\n230120,5\n230209,7\n", {}, "--date-format"),
        ("date,A\n20-Dec,5\n09-Jan,7\n", {"date_format": "%d-%b"}, "over a new year"),
        ("time,A\n20:00,1\n22:00,2\n00:00,4\n02:00,5\n", {}, "the clock goes back"),
        ("day,total,% A\n0,50,40\n2,90,55\n", {}, "seems to hold shares"),
        (
            "day,species,n\n" + "".join(f"{k},Daphnia,{k}\n" for k in range(9)) + "9,Dapnia,9",
            {},
            "looks like 'Daphnia'",
        ),
        ("day,log A\n0,1.2\n2,2.7\n", {}, "--scale log10"),
        ("day,A,B\n0,.5,.5\n1,.6,.4\n2,.7,.3\n3,.8,.2\n", {}, "shares"),
        (
            workbook(["day", "A", "B"], [0, 5, "=B2*2"], [2, 9, "=B3*2"]),
            {},
            "row 2: the formula under 'B'",
        ),
    ],
)
def test_what_could_change_the_meaning_is_refused_with_the_option(read, content, options, message):
    with pytest.raises(cc.InputError, match=message):
        read(content, **options)


@given(st.data())
def test_a_damaged_workbook_is_read_or_refused(tmp_path_factory, data):
    source, saved = zipfile.ZipFile(TABLES / "plate_reader.xlsx"), io.BytesIO()
    victim = data.draw(st.sampled_from([n for n in source.namelist() if n.startswith("xl/w")]))
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            text = source.read(name)
            cut = data.draw(st.integers(0, len(text))) if name == victim else len(text)
            archive.writestr(name, text[:cut] + b"x" * (name == victim) + text[cut + 3 :])
    path = tmp_path_factory.mktemp("damaged") / "book.xlsx"
    path.write_bytes(saved.getvalue())
    try:
        assert len(cc.read_series(path))
    except cc.InputError as error:
        assert "book.xlsx" in str(error)


@given(st.lists(st.sampled_from(["notes", "pH", "id", "SD", "observer", "temp"]), unique=True))
def test_every_column_that_is_not_used_is_named(tmp_path_factory, extras):
    cells = {"notes": "ok", "pH": "7.{}", "id": "1{}", "SD": "0.{}", "observer": "x", "temp": "2{}"}
    rows = [[str(k), str(3**k), *(cells[name].format(k) for name in extras)] for k in range(5)]
    path = tmp_path_factory.mktemp("extras") / "data.csv"
    path.write_text("\n".join(map(",".join, [["day", "Aaa", *extras], *rows])))
    frame = cc.read_series(path)
    assert cultures(frame) == [["Aaa"]] and all(repr(name) in notes(frame) for name in extras)


def test_rows_and_encodings_are_accounted_for(read):
    text = "Counts of 1934\n\nday,Aé\n0,5\n# spilt\n1,NA\n2,9\nMean,7\n"
    said = notes(read(text.encode("cp1252")))
    assert all(part in said for part in ("row 1,", "row 5,", "row 6.", "row 8,", "Windows-1252"))


def test_columns_that_change_another(read):
    assert read("time,unit,A\n12,h,1\n2,d,3\n").time.tolist() == [12, 48]
    plates = read("day,species,colonies,Dilution (10^-x)\n0,A,50,1\n1,A,30,2\n")
    assert plates.abundance.tolist() == pytest.approx([500, 3000])
    rows = "".join(f"{t},{dose},{t + dose + 1},d{dose}\n" for dose in (0, 5) for t in range(4))
    dosed = read("time,dosage,value,variable\n" + rows, columns={"series": "variable"})
    assert cultures(dosed) == [["value"]] * 2 and "'dosage'" in notes(dosed)


def test_a_sheet_for_each_treatment(tmp_path):
    book = openpyxl.Workbook()
    for name in "alone", "mixed":
        sheet = book.create_sheet(name)
        for row in ["day", "A", "B"], [0, 5, 6], [2, 9, 8]:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert cultures(cc.read_series(tmp_path / "book.xlsx", sheet="*")) == [["A"], ["A", "B"], ["B"]]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("proportion eaten", ("0.67", "0.5")),
        ("% eaten", ("66.7", "50")),
        ("not eaten", ("2", "10")),
        ("eaten per predator", ("2", "5")),
        ("eaten (mean ± SE)", ("4 ± 0.3", "10 ± 1")),
    ],
)
def test_other_ways_to_write_the_number_eaten(read, header, cells):
    text = "offered,predators,{}\n6,2,{}\n20,2,{}\n".format(header, *cells)
    assert read(text, cc.read_trials).eaten.tolist() == [4, 10]


def test_feeding_columns(read):
    sizes = cc.read_trials(TABLES / "feeding_prey_size.csv")
    assert sizes.group.value_counts().to_dict() == {"large": 10, "small": 10}
    means = read("Nprey,Nconsumed.mean,Nconsumed.sd,n\n5,2.5,1,4\n10,4.5,3,9\n", cc.read_trials)
    assert means[["offered", "eaten", "error"]].values.tolist() == [[5, 2.5, 0.5], [10, 4.5, 1]]
    assert read("density,alive\n5,2\n10,6\n", cc.read_trials).eaten.tolist() == [3, 4]
    rows = "".join(f"{n},1,{k}\n" for n in (5, 10, 20) for k in (1, 4))
    with pytest.raises(cc.InputError, match="--column predators=P"):
        read("offered,eaten,P\n" + rows, cc.read_trials)
