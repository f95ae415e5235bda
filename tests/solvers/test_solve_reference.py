"""`solve` against the values of an independent solver, for a reward of 1."""

import pytest
from scipy import stats

import tscc_symbolic as tscc

CLOSED = tscc.ClosedCrowd(20, stats.uniform(0, 6))
MILLION = tscc.ClosedCrowd(10**6, stats.uniform(0, 6))
OPEN = tscc.OpenCrowd(9)
CLOSED_STEP = tscc.StepWeight([0, 1.5, 3, 6], [1, 0.6, 0.2, 0])
OPEN_STEP = tscc.StepWeight([0, 0.5, 1, 1.5], [1, 0.6, 0.2, 0])
CLOSED_POWER = tscc.PowerWeight(6, 2)
OPEN_POWER = tscc.PowerWeight(3, 3)

# The contest; efforts by time; threshold, payment, utility (to 1e-10) and efficiency (to 1e-8).
ROWS = [
    (
        (CLOSED, tscc.EarliestN(2), 0.8, "paper", CLOSED_STEP),
        {0.0: 0.078921509021, 0.1159: 0.055218781544, 0.2086: 0.012682426019},
        (0.23174241598, 0.041702460271, 0.038654682294, 0.48573325581),
    ),
    (
        (CLOSED, tscc.EarliestN(2), 0.8, "exact", CLOSED_STEP),
        {0.0: 0.078165092321, 0.1216: 0.055268209057, 0.2189: 0.013002247697},
        (0.2432408462, 0.043479707179, 0.040498093515, 0.50350193317),
    ),
    (
        (CLOSED, tscc.EarliestN(8), 0.5, "paper", CLOSED_STEP),
        {0.0: 0.076745557413, 0.8793: 0.075165782263, 1.583: 0.030337831816},
        (1.7585389449, 0.40972923272, 0.36819939034, 0.8665836613),
    ),
    (
        (CLOSED, tscc.EarliestN(8), 0.5, "exact", CLOSED_STEP),
        {0.0: 0.074461517527, 0.9163: 0.072947639885, 1.649: 0.029881551981},
        (1.8325689617, 0.412233237, 0.36905942076, 0.86527102779),
    ),
    (
        (CLOSED, tscc.EarliestN(12), 0.2, "paper", CLOSED_STEP),
        {0.0: 0.079270732042, 1.491: 0.079069505309, 2.683: 0.041882158915},
        (2.9815657728, 0.76186056358, 0.57533492784, 0.74882788684),
    ),
    (
        (CLOSED, tscc.EarliestN(12), 0.2, "exact", CLOSED_STEP),
        {0.0: 0.07706628317, 1.541: 0.076870655142, 2.774: 0.040855669294},
        (3.0818125412, 0.76142417336, 0.57247493688, 0.7466811479),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.2, "paper", OPEN_STEP),
        {0.0: 0.12014160426, 0.3468: 0.1143301228, 0.6243: 0.036342983104},
        (0.69361122139, 0.70376158348, 0.56299729803, 0.77654342764),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.2, "exact", OPEN_STEP),
        {0.0: 0.11314718961, 0.3801: 0.10724184052, 0.6842: 0.033328576753},
        (0.76021185512, 0.70426729364, 0.56367801644, 0.78487569658),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.5, "paper", OPEN_STEP),
        {0.0: 0.081034177364, 0.2987: 0.078172873637, 0.5377: 0.027762443332},
        (0.59741759854, 0.38848630029, 0.346205403, 0.84271281751),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.5, "exact", OPEN_STEP),
        {0.0: 0.07784102333, 0.3166: 0.075084424979, 0.5699: 0.026872678499},
        (0.63325155922, 0.39217196218, 0.34782094212, 0.84196642185),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.8, "paper", OPEN_STEP),
        {0.0: 0.036160415823, 0.2412: 0.035286882358, 0.4341: 0.013972272702},
        (0.48233235216, 0.13523302305, 0.13042731746, 0.92356670676),
    ),
    (
        (OPEN, tscc.EarliestN(8), 0.8, "exact", OPEN_STEP),
        {0.0: 0.035522085275, 0.2475: 0.034682041606, 0.4455: 0.013899021098},
        (0.49504875621, 0.13635281516, 0.13172779974, 0.92661323057),
    ),
    (
        (MILLION, tscc.EarliestN(100), 0.5, "paper", CLOSED_POWER),
        {0.0: 0.0064365947748, 0.0002372: 0.0064365947748, 0.0004269: 0.0060806888952},
        (0.00047434563076, 0.49333959506, 0.49013579091, 0.99030624297),
    ),
    (
        (MILLION, tscc.EarliestN(100), 0.5, "exact", CLOSED_POWER),
        {0.0: 0.0064007999594, 0.0002385: 0.0064007999594, 0.0004293: 0.0060478579347},
        (0.00047703065539, 0.49336017482, 0.49019089557, 0.99039667912),
    ),
    (
        (CLOSED, tscc.TerminationTime(1.25), 0.5, "paper", CLOSED_POWER),
        {0: 0.086077659439, 0.625: 0.086077659439},
        (1.25, 0.39767972136, 0.29681951531, 0.70674333631),
    ),
    (
        (CLOSED, tscc.LinearDecay(5), 0.2, "paper", CLOSED_STEP),
        {0.0: 0.15590128247, 0.9473: 0.081311600468, 1.705: 0.016870572741},
        (1.8945496622, 0.59827665315, 0.4972246919, 0.79778345324),
    ),
    (
        (OPEN, tscc.LinearDecay(2), 0.5, "paper", OPEN_POWER),
        {0.0: 0.11516624809, 0.2554: 0.059508764456, 0.4596: 0.012262116602},
        (0.51070656069, 0.29957639568, 0.23083878945, 0.71066844228),
    ),
    (
        (OPEN, tscc.TerminationTime(0.4), 0.2, "paper", OPEN_POWER),
        {0: 0.17216799567, 0.2: 0.17216799567},
        (0.4, 0.70331244093, 0.51471677599, 0.67626854528),
    ),
    (
        (OPEN, tscc.TerminationTime(0.4), 0.2, "exact", OPEN_POWER),
        {0: 0.14773017259, 0.2: 0.14773017259},
        (0.4, 0.67454770397, 0.44165698657, 0.60320875585),
    ),
]


@pytest.mark.parametrize(("contest", "efforts", "totals"), ROWS)
def test_reference(contest, efforts, totals):
    crowd, rule, nature, model, weight = contest
    equilibrium = tscc.solve(crowd, rule, nature=nature, reward=1, model=model)
    assert equilibrium.effort(list(efforts)) == pytest.approx(list(efforts.values()), abs=1e-10)
    ours = equilibrium.threshold, equilibrium.payment, equilibrium.utility(weight)
    assert ours == pytest.approx(totals[:3], abs=1e-10)
    assert equilibrium.efficiency(weight) == pytest.approx(totals[3], abs=1e-8)
