import pytest

from thermaudit.thermo.reduce.solubility import COLUMNS
from thermaudit.units import InputError
from thermaudit.validation.data.tables import Hints, read_data


@pytest.fixture
def read(tmp_path):
    def reader(content, **hints):
        (tmp_path / "data.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_data(tmp_path / "data.csv", COLUMNS, (), Hints(**hints))

    return reader


@pytest.mark.parametrize(
    "content",
    [
        "T/K,x1,P/kPa\n263.15,0.25,132.5\n",
        "t (°C);x₁;p [bar]\n−10;0,25;1,325\n".encode("utf-16"),
        "t (°C);x1;p [bar]\n-10;0,25;1,325\n".encode("cp1252"),
        "Т, К;х;Р, кПа\n263,15;0,25;132,5\n".encode("cp1251"),
        "A title\n\nP·10⁻⁵, Pa\tT, K\tx / mol %\tRemarks\n1.325\t263.15\t25\tfine\n",
        "T/K,x1,P/10^5 Pa\n263.15,0.25,1.325",
        "TEMPERATURE,X1,PRESSURE\nK,-,MPA\n263.15,0.25,0.1325\n",
        "# a remark\nT (K)   x1   P / kPa\n263.15  0.25 132.5\n",
    ],
)
def test_one_table_in_many_forms(read, content):
    found = {name: column.m[0] for name, column in read(content).columns.items()}
    assert found == pytest.approx({"T": 263.15, "x1": 0.25, "P": 132500})


def test_errors_are_stated_or_come_from_the_rounding(read):
    table = read("T/degC,u(T)/degC,x1,P/kPa\n25,0.1,0.25,132.5\n")
    assert (table.errors["T"].m[0], table.errors["P"].m[0]) == pytest.approx((0.1, 100 / 12**0.5))


@pytest.mark.parametrize(
    ("content", "message", "remedy"),
    [
        ("T,x1,P/Pa\n300,0.5,1234", "column 'T': it states no unit.*--unit T=K", {"units": {"T": "K"}}),
        ("T/K,x1,total/Pa\n300,0.5,1234", "no column for P.*--column P=", {"headings": {"P": "total/Pa"}}),
        ("T/K;x1;P/Pa\n300;0.5;1,234", "line 2, column 'P/Pa'.*--decimal-comma", {"decimal_comma": False}),
        ("T/K,x1,P/Pa,p/bar\n300,0.5,1234,1", "could each be P", {"headings": {"P": "P/Pa"}}),
        ("T/K,x1,P/Pa\n300,50,1234", "line 2, column 'x1': 50 is impossible", {"units": {"x1": "%"}}),
    ],
)
def test_a_doubt_is_named_with_the_option_that_settles_it(read, content, message, remedy):
    with pytest.raises(InputError, match=message):
        read(content)
    assert [column.m[0] for column in read(content, **remedy).columns.values()] == pytest.approx([300, 0.5, 1234])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("300,0.5,1\n300,,1", "line 3.*missing"),
        ("300,0,5,1", "more entries"),
        ("300,0.5,abc", "not a number"),
        ("", "no rows"),
    ],
)
def test_no_row_is_dropped_silently(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"T/K,x1,P/Pa\n{rows}")
