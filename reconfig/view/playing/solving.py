"""Planning a session's problem in the background, and showing the best plan so far meanwhile."""

import math
import time

from reconfig.model.plans import Plan
from reconfig.planning.comparison import Comparison
from reconfig.planning.jobs import Progress
from reconfig.view.playing.lineups import Lineup, has_one_route, lineup_of, raced
from reconfig.view.playing.session import Session
from reconfig.view.playing.workshop import Task

PATIENCE = 1.0
"""After so many seconds of search the best plan so far is shown. After an edit, it is also taken."""


def solve(session: Session, given: Plan | Comparison | None = None) -> None:
    """Plan the problem, or only find the rivals of a given plan."""
    problem, edited = session.problem, bool(session.history)
    assert problem
    searching = not has_one_route(problem.scenario, session.options)

    def publish(task: Task, lineup: Lineup) -> None:
        for title in "l2", "lockstep":
            getattr(lineup, title)
            task.report(task.status)
        solved = problem.solved(lineup)
        task.post(lambda: session.update(solved))

    def work(task: Task) -> None:
        previewed = edited

        def progress(report: Progress) -> None:
            nonlocal previewed
            task.report(_status(report) if searching else "Timing the route")
            if searching and report.plan:
                task.promising = True
                if report.elapsed > PATIENCE and not (previewed or task.hurried):
                    previewed = True
                    publish(task, Lineup(report.plan(), problem.tokens))

        def stop() -> bool:
            return task.hurried or (edited and task.promising and time.monotonic() > task.began + PATIENCE)

        options = session.options | {"progress": progress, "stop": stop}
        publish(task, lineup_of(given) if given else raced(problem.scenario, problem.tokens, **options))

    session.workshop.start("Preparing the plan" if given else "Planning", work)


def cancel(session: Session) -> None:
    """End the search with the best plan so far. With none, or if asked again, give it up."""
    task = session.workshop.task
    if task and task.promising and not task.hurried:
        task.hurried = True
    elif task:
        session.workshop.abandon()
        session.tell("Cancelled. R plans again.")


def _status(report: Progress) -> str:
    if not math.isfinite(report.cost):
        return report.stage.capitalize()
    bound = f", bound {min(report.bound, report.cost):.5g}" if report.bound else ""
    return f"{report.stage.capitalize()}: {report.cost:.5g}{bound}"
