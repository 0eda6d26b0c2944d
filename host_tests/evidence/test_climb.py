"""The edges between CO that climbs and CO that is level, against docs/verdicts.md."""

import pytest

from fluegas.jobs.climb import Climb


def course(blocks_ppm):
    """Of blocks of 3 s."""
    climb = Climb()
    for ppm in blocks_ppm:
        for _ in range(15):
            climb.add(round(10 * ppm))
    return climb.course()


def test_under_30_s_nothing_is_known():
    assert course([100] * 9) == (0, False)


def test_a_straight_climb_is_given_exactly():
    assert course([100 + 10 * block for block in range(10)]) == (200, False)


@pytest.mark.parametrize(("step_ppm", "is_jump"), [(4.9, False), (5.2, True)])
@pytest.mark.parametrize("blocks", [1, 3])
def test_a_jump_is_3_ppm_and_2_percent_in_the_last_9_s(step_ppm, is_jump, blocks):
    rise_ppm, is_level = course([100] * 40 + [100 + step_ppm] * blocks)
    assert (rise_ppm >= 5) == is_jump
    assert not (is_jump and is_level)


def test_a_step_that_is_12_s_old_is_no_jump():
    assert course([100] * 40 + [106] * 4)[0] == 0


@pytest.mark.parametrize(("last_ppm", "is_jump"), [(134, False), (137, True)])
def test_a_jump_must_also_clear_twice_the_scatter(last_ppm, is_jump):
    """110 at most, 5 ppm as before, and a scatter of 10."""
    assert bool(course([90, 110] * 20 + [90, 110, last_ppm])[0]) == is_jump


@pytest.mark.parametrize(("per_block", "is_level"), [(0.45, True), (0.55, False)])
def test_one_mean_is_level_within_a_tenth_a_minute(per_block, is_level):
    assert course([102 - per_block * block for block in range(11)]) == (0, is_level)


@pytest.mark.parametrize(
    ("per_block", "gust_ppm", "is_level"),
    [(-0.3, 0.6, True), (0.3, 0.6, False), (-0.3, 1.2, False)],
)
def test_the_margin_is_added_to_a_rise_but_not_to_a_fall(per_block, gust_ppm, is_level):
    """6 ppm a minute, with a margin of 6 or 12, against a tenth of 100 ppm."""
    gusts = [1, -1, -1, 1, 0, 0, 1, -1, -1, 1]
    blocks = [100 + per_block * at + 1.12 * gust_ppm * gust for at, gust in enumerate(gusts)]
    assert course(blocks) == (0, is_level)


def test_a_fall_that_has_lasted_over_45_s_is_level():
    assert course([200 - 3 * block for block in range(15)]) == (0, False)
    assert course([200 - 3 * block for block in range(16)]) == (0, True)


def test_what_lies_over_150_s_back_is_forgotten():
    climb_then_gusts = [2 * block for block in range(50)] + [95, 105] * 25
    assert course(climb_then_gusts)[0] == 0


@pytest.mark.parametrize(("gust_ppm", "has_ended"), [(0.4, True), (0.7, False)])
def test_a_climb_has_ended_if_what_follows_is_eight_times_calmer(gust_ppm, has_ended):
    """The bend leaves a scatter of 4.6 ppm about the whole line."""
    blocks = [100 + 2 * block for block in range(30)] + [160 - gust_ppm, 160 + gust_ppm] * 5
    assert course(blocks)[1] == has_ended
