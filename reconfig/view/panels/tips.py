"""What is said of a move when the pointer rests on it."""

from collections.abc import Sequence

from reconfig.model.moves import Move
from reconfig.view.playing.lineups import Side

Tip = list[tuple[str, str]]
"""Captions and values. The first row is the title, and has no value."""


def move_tip(move: Move) -> Tip:
    trace = [f"{site}: {before} → {after}" for site, (before, after) in move.trace.items()]
    support = [f"{site}: {label}" for site, label in move.support.items()]
    return [(move.name, ""), *_listed("trace", trace), *_listed("support", support)]


def entry_tip(side: Side, index: int) -> Tip:
    playback = side.playback
    entry, pace = playback.plan.schedule[index], side.pace
    part = f", from {entry.from_:.0%} to {entry.to:.0%} of it" if entry.to - entry.from_ < 1 else ""
    awaited = [
        f"{playback.plan.schedule[low].move.name}, ends {playback.ends[low] / pace:.4g}"
        for low in playback.awaited(index)
    ]
    return [
        *move_tip(entry.move),
        ("time", f"{entry.start / pace:.4g} to {entry.end / pace:.4g}{part}"),
        ("speed", f"{entry.speed * pace:.3g}"),
        *_listed("waits for", awaited),
    ]


def _listed(caption: str, values: Sequence[str]) -> Tip:
    shown = [*values[:3], f"and {len(values) - 3:,} more"] if len(values) > 4 else values or ["nothing"]
    return [("" if index else caption, value) for index, value in enumerate(shown)]
