import pickle

import pytest

from reconfig import InputError, Move, Point, State

DRIVE = Move({"dock": ("cart", "empty"), "yard": ("empty", "cart")}, {"gate": "open"}, "drive", 2)


@pytest.mark.parametrize(
    ("other", "commutes"),
    [
        (Move({"lamp": ("off", "on")}), True),
        (Move({"lamp": ("off", "on")}, {"gate": "open"}), True),
        (Move({"lamp": ("off", "on")}, {"yard": "empty"}), False),
        (Move({"gate": ("open", "shut")}), False),
        (Move({"yard": ("empty", "goat")}), False),
        (DRIVE.inverse, False),
    ],
)
def test_moves_commute_unless_one_writes_what_the_other_uses(other, commutes):
    assert DRIVE.commutes(other) == other.commutes(DRIVE) == commutes


def test_moves_with_one_effect_and_different_supports_differ():
    assert Move(DRIVE.trace, DRIVE.support, "another name") == DRIVE
    assert len({DRIVE, DRIVE.inverse, DRIVE.inverse.inverse, Move(DRIVE.trace)}) == 3


def test_numbers_are_names_as_their_text_is():
    assert Move({1: (0, 1)}, {2: 3}) == Move({"1": ("0", "1")}, {"2": "3"})
    assert State({1: 0, 2: "empty"}) == State({"1": "0"})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (({"a": "xy"},), "two labels"),
        (({"a": ("x", "x")},), "must change"),
        (({"a": ("x", "y")}, {"a": "x"}), "in the trace already"),
        *(
            (({"a": ("x", "y")}, {}, "", weight), "weight")
            for weight in (0, -1, float("nan"), 1e60, True, "2")
        ),
    ],
)
def test_a_malformed_move_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Move(*arguments)


def test_a_state_cannot_be_changed():
    state = State({"dock": "cart"})
    for change in state.clear, lambda: state.update(yard="cart"), lambda: state.pop("dock"):
        with pytest.raises(TypeError, match="immutable"):
            change()
    assert state == {"dock": "cart"}


def test_points_survive_pickling_as_keys():
    point = Point(State({"dock": "cart", "gate": "open"}), {DRIVE: 0.5})
    assert pickle.loads(pickle.dumps({point: 1}))[point] == 1
    assert point != point.state == Point(point.state)
