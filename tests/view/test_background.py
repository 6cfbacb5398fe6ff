"""Work in the background: what is shown meanwhile, and how the window makes room for it."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import pygame
import pytest

import reconfig
from reconfig.planning.jobs import Progress
from reconfig.view.controls import pacing
from reconfig.view.playing import solving
from reconfig.view.playing.lineups import Lineup
from tests.view.users import lanes, room


@pytest.fixture
def clock(monkeypatch):
    """A time that passes only in sleep. `spent` is the processor time of the window's thread."""
    clock = SimpleNamespace(now=0.0, spent=0.0)
    clock.perf_counter, clock.thread_time = lambda: clock.now, lambda: clock.spent
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    monkeypatch.setattr(pacing, "time", clock)
    return clock


def test_a_playing_window_draws_sixty_frames_a_second(user, clock):
    pacer = pacing.Pacer(user(lanes()).session)
    assert sum(pacer.wait() for _ in range(60)) == pytest.approx(1) == clock.now


def test_a_paused_window_rests_until_there_is_an_event(user, clock):
    me = user(lanes())
    me.press("space")
    pacer = pacing.Pacer(me.session)
    assert pacer.wait() == 0 and (rested := clock.now) > 0.25
    me.post(pygame.MOUSEMOTION, pos=(5, 5))
    assert pacer.wait() == 0 and clock.now - rested == pytest.approx(1 / 60)


def test_dear_frames_leave_half_of_the_time_to_the_planner(user, clock):
    me, gate = user(lanes()), threading.Event()
    me.session.workshop.start("Planning", lambda task: gate.wait())
    pacer = pacing.Pacer(me.session)
    clock.now = clock.spent = 0.03
    shown = pacer.wait()
    gate.set()
    assert shown == pytest.approx(0.06)


@pytest.mark.parametrize("fixed", [False, True])
def test_the_best_plan_so_far_plays_only_if_a_search_may_change_it(user, monkeypatch, fixed):
    problem, reported, ended = room(), threading.Event(), threading.Event()
    found = reconfig.plan(problem.system, problem.start, problem.goal)

    def search(scenario, names, progress, stop):
        progress(Progress("improving the length", 5.0, found.length, 1.5, lambda: found))
        reported.set()
        ended.wait()
        return Lineup(found)

    monkeypatch.setattr(solving, "raced", search)
    route = tuple(entry.move for entry in found.schedule) if fixed else None
    me = user(replace(problem, route=route), patient=False)
    reported.wait()
    me.wait()
    task, playing = me.session.workshop.task, bool(me.session.sides)
    me.press("escape")
    ended.set()
    assert task.status == ("Timing the route" if fixed else "Improving the length: 2, bound 1.5")
    assert playing != fixed and task.hurried and task.abandoned == fixed
