import pandas as pd
import pytest

from tscc_symbolic import read_arrivals

pytestmark = pytest.mark.filterwarnings("error", "ignore:Too little data")


def read(users="ann", times="2024-03-04 10:30"):
    return read_arrivals(pd.DataFrame({"time": times, "user": users}))


@pytest.mark.parametrize(
    "pair",
    [("Ann", "ann"), ("Ann  Lee", "Ann Lee"), ("007", "7"), ("7", "7.0"), ("a", "a\u200b")],
)
def test_two_spellings_are_two_users_with_a_warning(pair):
    with pytest.warns(UserWarning, match="spelled almost alike") as caught:
        assert read([*pair, "bob"]).users == 3
    assert f"{pair[0]!r} and {pair[1]!r}" in str(caught[0].message)


def test_ids_that_plainly_differ_or_agree_need_no_warning():
    assert read(["7", "70", "7.5", "0", "1e10", " ann", "ann\xa0"]).users == 6


@pytest.mark.parametrize(
    ("users", "words"),
    [
        (["1.23457E+11", "ann"], "rounded long ids"),
        (["N/A", "N/A", "ann"], "'N/A' counts as one person, in 2 row"),
        (range(30), "No user appears twice"),
    ],
)
def test_doubtful_users(users, words):
    with pytest.warns(UserWarning, match=words):
        read(users)


def test_a_clock_without_am_and_pm():
    times = pd.date_range("2024-03-04 09:00", "2024-03-04 16:00", freq="10min")
    read(times=times.strftime("%Y-%m-%d %I:%M %p"))
    with pytest.warns(UserWarning, match="lost its AM and PM"):
        read(times=times.strftime("%Y-%m-%d %I:%M"))


def test_a_placeholder_date():
    with pytest.warns(UserWarning, match="jump from 1970-01-01 to 2024-03-04"):
        read(times=["2024-03-04 10:30", "1970-01-01 00:00", "2024-03-05 10:30"])
