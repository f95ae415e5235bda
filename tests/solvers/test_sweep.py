import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from scipy import stats

import tscc_symbolic as tscc
from tscc_symbolic.solvers import progress

CLOSED = tscc.ClosedCrowd(6, stats.uniform(0, 2))
WEIGHT = tscc.PowerWeight(3, 3)
RULES = [tscc.EarliestN(3), tscc.EarliestN(8), tscc.TerminationTime(0.5), tscc.LinearDecay(2)]


def grid(**options):
    crowds = [CLOSED, tscc.OpenCrowd(9)]
    return tscc.sweep(crowds, RULES, WEIGHT, nature=np.array([0.2, 0.5]), budget=2, **options)


def test_a_row_is_its_solve():
    row = grid(model=["paper", "exact"]).iloc[1]
    solved = tscc.solve(CLOSED, RULES[0], nature=0.2, budget=2, model="exact")
    assert (row.rule, row.parameter, row.nature, row.model) == ("EarliestN", 3, 0.2, "exact")
    assert (row.reward, row.threshold) == (solved.reward, solved.threshold)
    assert (row.utility, row.efficiency) == (solved.utility(WEIGHT), solved.efficiency(WEIGHT))


def test_a_failed_point_loses_no_others():
    table = grid()
    failed = table.failure.notna()
    assert table.index[failed].tolist() == [2, 3]  # n = 8 in a crowd of 6
    assert table.failure[2].startswith("InputError: n must be")
    assert (table.efficiency.isna() == failed).all()


def test_the_table_survives_csv_and_text_stays_text(tmp_path):
    table = tscc.sweep(CLOSED, RULES[0], [lambda t: 1, lambda t: 2], model=["paper", "=1+1"])
    table.to_csv(tmp_path / "grid.csv", index=False)
    saved = pd.read_csv(tmp_path / "grid.csv")
    assert saved.efficiency.tolist() == pytest.approx(table.efficiency.tolist(), nan_ok=True)
    assert saved.model.tolist() == ["paper", "'=1+1"] * 2
    assert saved.weight.unique().tolist() == ["<lambda>", "<lambda> #2"]


def test_a_grid_that_fails_throughout_says_so():
    with pytest.warns(UserWarning, match="Every point failed.*model must be"):
        assert grid(model="exct").failure.notna().all()


def test_numbers_of_any_type_make_a_numeric_column():
    table = tscc.sweep(
        CLOSED, RULES[0], WEIGHT, nature=[Fraction(1, 4), Decimal("0.5"), np.array(0.75)]
    )
    assert (table.nature.dtype, table.nature.tolist()) == (float, [0.25, 0.5, 0.75])


def test_threads_give_the_serial_table():
    with ThreadPoolExecutor(2) as executor:
        pd.testing.assert_frame_equal(grid(executor=executor), grid(), check_exact=True)


def test_a_point_that_cannot_reach_its_process_fails_alone():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        table = tscc.sweep(CLOSED, RULES[0], [lambda t: 1, WEIGHT], executor=executor)
    assert "pickle" in table.failure[0].lower() and "<lambda>" in table.failure[0]
    assert table.efficiency[1] == tscc.sweep(CLOSED, RULES[0], WEIGHT).efficiency[0]


def test_dask_gives_the_serial_table():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        table = grid(executor=client.get_executor())
    pd.testing.assert_frame_equal(table, grid(), check_exact=True)


@pytest.mark.parametrize(("patience", "shown"), [(0, True), (1000, False)])
def test_only_long_work_shows_progress(monkeypatch, capsys, patience, shown):
    monkeypatch.setattr(progress, "_PATIENCE", patience)
    grid()
    printed = capsys.readouterr()
    assert ("16/16" in printed.err, printed.out) == (shown, "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": 1, "reward": 1}, "budget or reward"),
        ({"nature": []}, "nature must have at least one value"),
        ({"nature": None}, "nature must be one value or a list"),
        ({"nature": {0.2: "low"}}, "nature must be one value or a list"),
        ({"executor": 4}, "executor must be"),
        ({"nature": range(2000), "budget": range(2000)}, "at most 1,000,000 points"),
    ],
)
def test_a_bad_grid_is_refused(options, message):
    with pytest.raises(tscc.InputError, match=message):
        tscc.sweep(CLOSED, RULES, WEIGHT, **options)
