import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy import stats

import tscc_symbolic as tscc
from tscc_symbolic import plots

CLOSED = tscc.ClosedCrowd(6, stats.uniform(0, 2))
OPEN = tscc.OpenCrowd(9)
WEIGHT = tscc.PowerWeight(3, 3)


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_joining_times_of_both_crowds(ax):
    assert plots.joining_times(CLOSED, ax=ax) is ax
    plots.joining_times(OPEN, density=True, ax=ax)
    (t, chance), (_, rate) = (line.get_data() for line in ax.lines)
    assert (t[-1], *chance) == pytest.approx((2, *(t / 2)))
    assert rate == pytest.approx(9)


def test_without_axes_a_figure_is_made():
    ax = plots.joining_times(tscc.ClosedCrowd(3, stats.expon()))
    assert ax.lines[0].get_ydata()[-1] == pytest.approx(0.99)
    pyplot.close(ax.figure)


def test_effort_drops_straight_down_at_a_deadline(ax):
    solved = [tscc.solve(OPEN, tscc.TerminationTime(0.5), model=m) for m in ("paper", "exact")]
    t, effort = plots.effort(solved, ax=ax).lines[1].get_data()
    assert effort[t <= 0.5] == pytest.approx(solved[1].effort(0))
    assert t[effort == 0][0] == pytest.approx(0.5)
    assert ax.lines[1].get_label() == "deadline = 0.5, exact model"


def test_efficiency_of_a_sweep_has_a_curve_per_setting(ax):
    table = tscc.sweep(CLOSED, map(tscc.EarliestN, (3, 1, 2)), WEIGHT, nature=[0.2, 0.8])
    line = plots.efficiency(table, ax=ax).lines[1]
    solved = [tscc.solve(CLOSED, tscc.EarliestN(n), nature=0.8) for n in (1, 2, 3)]
    assert line.get_ydata() == pytest.approx([each.efficiency(WEIGHT) for each in solved])
    assert (line.get_label(), ax.get_xlabel()) == ("e0/b = 0.8", "n")


def test_efficiency_of_a_design_peaks_at_its_best_rule(ax):
    plan = tscc.design(CLOSED, WEIGHT)
    assert plots.efficiency(plan, ax=ax).lines[0].get_ydata().max() == plan.efficiency
    assert plots.efficiency(plan, rule=tscc.LinearDecay, ax=ax).get_xlabel() == "horizon"
    assert plots.efficiency(plan, rule="EarliestN", ax=ax).get_xlabel() == "n"


def test_a_setting_that_failed_throughout_has_no_curve(ax):
    table = tscc.sweep(CLOSED, map(tscc.EarliestN, (1, 2)), WEIGHT, nature=[0.2, "half", 0.8])
    assert len(plots.efficiency(table, ax=ax).lines) == 2


def test_each_point_of_a_contour_spends_the_budget(ax):
    plots.budget_contours(OPEN, map(tscc.EarliestN, (2, 5)), budgets=[3], ax=ax)
    for n, reward in ax.lines[0].get_xydata():
        assert tscc.solve(OPEN, tscc.EarliestN(n), reward=reward).payment == pytest.approx(3)


def test_two_player_curves(ax):
    plots.two_player_gain(u=[1e9], max_beta=2, ax=ax)
    plots.two_player_efficiency(u=[1], v=0.4, ax=ax)
    (beta, gain), (_, efficiency) = (line.get_data() for line in ax.lines)
    assert beta[np.argmax(gain)] == pytest.approx(1.5214, abs=0.005)
    assert efficiency[0] == pytest.approx(0.4 / 2)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.joining_times([1, 2]), "crowd must be"),
        (lambda: plots.joining_times(OPEN, ax=Figure()), "ax must be"),
        (lambda: plots.effort([]), "equilibria must"),
        (lambda: plots.efficiency(OPEN), "results must"),
        (lambda: plots.budget_contours(OPEN, [tscc.EarliestN(1), tscc.LinearDecay(1)]), "rules"),
        (lambda: plots.two_player_gain(v=2), "v"),
    ],
)
def test_bad_input_is_named_before_a_figure_is_opened(draw, message):
    figures = pyplot.get_fignums()
    with pytest.raises(tscc.InputError, match=message):
        draw()
    assert pyplot.get_fignums() == figures
