"""The schedule: a Gantt chart coloured by speed, and the total speed, over one axis of time."""

import math
from collections.abc import Hashable
from itertools import pairwise

import numpy as np
import pygame
from pygame import FRect

from reconfig.model.shapes import Position
from reconfig.view.drawing import theme
from reconfig.view.drawing.cameras import Span
from reconfig.view.drawing.canvas import Canvas, Layer
from reconfig.view.panels.panel import Panel
from reconfig.view.panels.tips import Tip, entry_tip
from reconfig.view.playing.lineups import Side
from reconfig.view.playing.session import Session

_AXIS, _TALLEST_ROW = 20.0, 46.0
_MOST_BARS = 700
"""With more in view, the chart is sampled pixel by pixel."""


def ticks(low: float, high: float, most: float) -> list[float]:
    """Round numbers in a range.

    >>> ticks(0, 13, 4)
    [0.0, 5.0, 10.0]
    """
    if not high > low:
        return []
    rough = (high - low) / max(most, 1)
    step = next(s for m in (1, 2, 5, 10) if (s := m * 10.0 ** math.floor(math.log10(rough))) >= rough)
    return [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def top_speed(session: Session) -> float:
    """The speed that has the darkest colour. The sides of a race share it."""
    return max((side.playback.top_speed * side.pace for side in session.sides), default=0.0) or 1.0


class Chart(Panel):
    """Something over time, of which the `times` are in view. A drag along the axis moves the clock."""

    def __init__(self, session: Session, times: Span, place: int = 0) -> None:
        super().__init__(session, place)
        self.times, self._layer, self._scrubbing = times, Layer(), False
        self._names: tuple[object, float] = None, 0.0
        self._margin = 40.0

    @property
    def plot(self) -> FRect:
        area = self.area
        return FRect(area.x + self._margin, area.y + 4, area.w - self._margin - 14, area.h - _AXIS - 4)

    def x(self, phase: float) -> float:
        return self.plot.x + self.times.share(phase) * self.plot.w

    def phase_at(self, at: Position) -> float:
        return self.times.at((at[0] - self.plot.x) / self.plot.w)

    def key(self, side: Side) -> Hashable:
        """What the painting depends on, beyond the side and the times."""
        raise NotImplementedError

    def paint(self, canvas: Canvas, side: Side) -> None:
        raise NotImplementedError

    def draw(self, canvas: Canvas) -> None:
        side, transport = self.side, self.session.transport
        if side is None or not side.playback.plan.moves:
            self.say(canvas, "Nothing moves" if side else "No plan yet")
            return
        if self._names[0] is not side.playback:
            longest = sorted(side.playback.row_of, key=len)[-5:]
            self._names = side.playback, max(canvas.width(name, 11) for name in longest)
        self._margin = min(max(self._names[1] + 30, 40), 0.3 * self.area.w)
        if transport.playing and not 0 <= self.times.share(transport.phase) <= 1:
            self.times.pan(-self.times.share(transport.phase))
        key = side, self.times.low, self.times.size, self.key(side)
        self._layer.show(canvas, self.area, key, lambda sheet: self._paint_all(sheet, side))
        if 0 <= self.times.share(transport.phase) <= 1:
            x, plot = self.x(transport.phase), self.plot
            canvas.box(FRect(x - 0.75, plot.top, 1.5, plot.h), theme.INK)
            canvas.disc((x, plot.bottom), 3.5, theme.INK)

    def _paint_all(self, canvas: Canvas, side: Side) -> None:
        plot = self.plot
        for time in ticks(self.times.at(0) * side.duration, self.times.at(1) * side.duration, plot.w / 60):
            x = self.x(time / side.duration)
            canvas.box(FRect(x, plot.top, 0, plot.h), theme.FLOOR)
            canvas.text(f"{time:.7g}", (x, plot.bottom + 12), 10.5, theme.MUTED, align="centre")
        self.paint(canvas, side)
        canvas.box(FRect(plot.x, plot.bottom, plot.w, 0), theme.HAIRLINE)

    def press(self, at: Position) -> None:
        self._scrubbing = at[1] > self.plot.bottom

    def click(self, at: Position) -> None:
        self.session.transport.seek(self.phase_at(at))

    def drag(self, at: Position, by: Position) -> None:
        if self._scrubbing or not self._zoomed():
            self.session.transport.seek(self.phase_at(at))
        else:
            self.pan(by)

    def _zoomed(self) -> bool:
        return self.times.size < 1

    def pan(self, by: Position) -> None:
        self.times.pan(by[0] / self.plot.w)

    def zoom(self, at: Position, factor: float) -> None:
        self.times.magnify(factor, min(max((at[0] - self.plot.x) / self.plot.w, 0), 1), 1e-4)

    def fit(self) -> None:
        self.times.fit()


class Gantt(Chart):
    """A row for each thing, and a bar for each move: darker and thicker the faster it is."""

    def __init__(self, session: Session, times: Span, rows: Span, place: int = 0) -> None:
        super().__init__(session, times, place)
        self.rows = rows
        self._revealed: str | None = None

    def key(self, side: Side) -> Hashable:
        if self._revealed != self.session.selected and self.session.selected in side.playback.row_of:
            self.rows.reveal((side.playback.row_of[self.session.selected] + 0.5) / len(side.playback.rows))
        self._revealed = self.session.selected
        return self.rows.low, self.rows.size, self.session.selected, top_speed(self.session)

    def _band(self, side: Side) -> tuple[float, float]:
        """Where row 0 begins, and the height of a row."""
        count, plot = len(side.playback.rows), self.plot
        height = min(plot.h / (count * self.rows.size), _TALLEST_ROW)
        return plot.centery - (self.rows.low + self.rows.size / 2) * count * height, height

    def bar(self, side: Side, index: int) -> FRect:
        playback, (top, height) = side.playback, self._band(side)
        entry = playback.bar_entries[index]
        left, right = (
            self.x(float(times[entry]) / playback.duration) for times in (playback.starts, playback.ends)
        )
        return FRect(left, top + int(playback.bar_rows[index]) * height, right - left, height)

    def paint(self, canvas: Canvas, side: Side) -> None:
        playback, plot, (top, height) = side.playback, self.plot, self._band(side)
        first = max(int((plot.top - top) / height), 0)
        last = min(int((plot.bottom - top) / height), len(playback.rows) - 1)
        window = first, last, self.times.at(0) * playback.duration, self.times.at(1) * playback.duration
        scale = side.pace / top_speed(self.session)
        with canvas.clipped(FRect(self.area.x, plot.y, self.area.w, plot.h)):
            self._label_rows(canvas, side, first, last)
        with canvas.clipped(plot):
            if height < 3 or playback.bars.count(*window) > _MOST_BARS:
                self._sample(canvas, side, scale)
            else:
                for index in playback.bars.within(*window).tolist():
                    share = min(float(playback.speeds[playback.bar_entries[index]]) * scale, 1.0)
                    bar = self.bar(side, index)
                    bar.inflate_ip(-1.5 if bar.w > 4 else 0, -height * (0.68 - 0.52 * share))
                    canvas.box(bar.clip(plot.inflate(20, 60)), theme.speed_colour(share), 2.5)
            if (row := playback.row_of.get(self.session.selected or "")) is not None and height < 9:
                for y in top + row * height - 1.5, top + (row + 1) * height + 0.5:
                    canvas.box(FRect(plot.x, y, plot.w, 1), theme.RIVAL)

    def _label_rows(self, canvas: Canvas, side: Side, first: int, last: int) -> None:
        playback, plot, (top, height) = side.playback, self.plot, self._band(side)
        chosen, every = playback.row_of.get(self.session.selected or ""), math.ceil(10.5 / height)
        rows = [row for row in range(first - first % every, last + 1, every) if row >= first]
        if chosen is not None and first <= chosen <= last:
            rows = [*(row for row in rows if abs(row - chosen) >= every), chosen]
            band = FRect(self.area.x + 4, top + chosen * height, plot.right - self.area.x - 4, height)
            canvas.box(band, theme.pale(self.session.palette[playback.rows[chosen]], 0.82), 3)
        for row in rows:
            thing, y = playback.rows[row], top + (row + 0.5) * height
            if plot.top + 4 < y < plot.bottom - 4 or row == chosen:
                canvas.disc((plot.x - 10, y), min(max(height / 2.6, 2.5), 4.5), self.session.palette[thing])
                colour, size = theme.INK if row == chosen else theme.MUTED, 11 if height > 13 else 9.5
                canvas.text(thing, (plot.x - 19, y), size, colour, align="right", room=self._margin - 24)

    def _sample(self, canvas: Canvas, side: Side, scale: float) -> None:
        playback, rect, (top, height) = side.playback, canvas.pixels(self.plot), self._band(side)
        places = (self.plot.top - top + (np.arange(rect.h) + 0.5) / canvas.scale) / height
        rows, lines = np.unique(np.floor(places).astype(np.int64), return_inverse=True)
        times = (self.times.low + self.times.size * (np.arange(rect.w) + 0.5) / rect.w) * playback.duration
        bars = playback.bars.at(rows[:, None], times)  # axes: row, pixel across
        shades = np.minimum(playback.speeds[playback.bar_entries[bars]] * (254 * scale), 254).astype(np.uint8)
        shades[bars < 0] = 255
        shades = shades[lines]
        if height * canvas.scale > 5:
            shades[np.abs(places % 1 - 0.5)[:, None] > 0.16 + 0.26 * shades / 254] = 255
        image = pygame.image.frombuffer(shades.data, rect.size, "P")
        image.set_palette([*theme.SPEEDS.tolist(), theme.CARD])
        image.set_colorkey(255)
        canvas.surface.blit(image, rect)

    def _row_at(self, side: Side, at: Position) -> int | None:
        top, height = self._band(side)
        row = math.floor((at[1] - top) / height)
        return row if 0 <= row < len(side.playback.rows) and at[1] <= self.plot.bottom else None

    def click(self, at: Position) -> None:
        side = self.side
        if side and side.playback.rows and (row := self._row_at(side, at)) is not None:
            self.session.select(side.playback.rows[row])
        else:
            super().click(at)

    def _zoomed(self) -> bool:
        return super()._zoomed() or self.rows.size < 1

    def pan(self, by: Position) -> None:
        super().pan(by)
        self.rows.pan(by[1] / self.plot.h)

    def zoom(self, at: Position, factor: float) -> None:
        """Over the names only the rows spread, and over the axis only the time."""
        side, plot = self.side, self.plot
        if at[0] >= plot.x:
            super().zoom(at, factor)
        if side and side.playback.rows and at[1] <= plot.bottom:
            self.rows.magnify(factor, (at[1] - plot.y) / plot.h, plot.h / 20 / len(side.playback.rows))

    def fit(self) -> None:
        super().fit()
        self.rows.fit()

    def tip(self, at: Position) -> Tip | None:
        side = self.side
        if (
            not (side and side.playback.rows and self.plot.collidepoint(at))
            or (row := self._row_at(side, at)) is None
        ):
            return None
        bar = int(side.playback.bars.at(row, self.phase_at(at) * side.playback.duration))
        return None if bar < 0 else entry_tip(side, int(side.playback.bar_entries[bar]))


class Speeds(Chart):
    """The total speed of both plans at one duration. The area under a curve is that plan's length."""

    def curves(self, side: Side) -> list[Side]:
        lineup, l2 = self.session.lineup, self.session.l2
        assert lineup and l2
        return [Side(playback, side.duration) for playback in (lineup.lockstep, l2)]

    def key(self, side: Side) -> Hashable:
        return self.session.l2

    def paint(self, canvas: Canvas, side: Side) -> None:
        plot, curves = self.plot, self.curves(side)
        top = 1.12 * max(float(curve.playback.total_speeds.max(initial=0)) * curve.pace for curve in curves)
        for speed in ticks(0, top, plot.h / 26):
            y = plot.bottom - plot.h * speed / top
            canvas.box(FRect(plot.x, y, plot.w, 0), theme.FLOOR)
            canvas.text(f"{speed:.4g}", (plot.x - 8, max(y, plot.y + 2)), 10.5, theme.MUTED, align="right")
        xs = np.arange(math.ceil(plot.w) + 1.0)
        phases = (self.times.low + self.times.size * xs / plot.w).clip(1e-6, 1 - 1e-6)
        # The first is the thicker, so that it shows where the second lies on it.
        for curve, pen in zip(curves, (3.0, 2.0), strict=True):
            playback = curve.playback
            gaps = np.searchsorted(playback.times, phases * playback.duration, "right") - 1
            speeds = np.append(playback.total_speeds, 0.0)[gaps] * curve.pace
            ys = np.round(plot.bottom - plot.h * speeds / top).tolist()
            changes = [0, *(np.flatnonzero(np.diff(ys)) + 1).tolist(), len(ys) - 1]
            for left, right in pairwise(changes):
                y, rise = ys[left], ys[right] - ys[left]
                for stroke in (left, y, right - left, 0), (right, y + min(rise, 0), 0, abs(rise)):
                    canvas.box(FRect(stroke).move(plot.x, 0).inflate(pen, pen), curve.colour)
