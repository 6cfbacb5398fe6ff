"""What lies over the views and takes the keyboard: the list of keys, a line to type, and the picker."""

import math
from collections.abc import Callable
from functools import cache

from pygame import FRect

from reconfig.formats.scenarios import bundled, load
from reconfig.model.shapes import Position
from reconfig.view.controls.keys import GESTURES, KEYS
from reconfig.view.drawing import theme
from reconfig.view.drawing.brush import Brush
from reconfig.view.drawing.cameras import Camera
from reconfig.view.drawing.canvas import Canvas, Layer
from reconfig.view.drawing.cast import Palette, natural
from reconfig.view.panels.stage import fitting
from reconfig.view.playing.session import Problem, posed
from reconfig.view.playing.workshop import Workshop


class Dialog:
    closed = False

    def draw(self, canvas: Canvas, area: FRect) -> None:
        raise NotImplementedError

    def key(self, name: str) -> bool:
        """Answer a key, and say whether it is used up."""
        self.closed = True
        return name in ("escape", "?", "f1")

    def write(self, text: str) -> None: ...

    def point(self, at: Position) -> None: ...

    def click(self, at: Position) -> None:
        self.closed = True


class KeyList(Dialog):
    def draw(self, canvas: Canvas, area: FRect) -> None:
        groups = {title: [(b.shown, b.meaning) for b in group] for title, group in KEYS.items()}
        groups["Pointer"] = list(GESTURES)
        sheet = FRect(0, 0, 780, 452)
        sheet.center = area.center
        canvas.veil(area, theme.INK, 0.4)
        canvas.box(sheet, theme.CARD, 12)
        canvas.text("Keys", (sheet.x + 20, sheet.y + 30), 19, bold=True)
        for column, titles in enumerate((("Play", "Window"), ("Look", "Complex"), ("Change", "Pointer"))):
            x, y = sheet.x + 20 + (0, 250, 492)[column], sheet.y + 68
            for title in titles:
                canvas.text(title, (x, y), 13, theme.ACCENT, bold=True)
                for keys, meaning in groups[title]:
                    y += 21
                    canvas.text(keys, (x, y), 12, bold=True)
                    canvas.text(meaning, (x + (68, 56, 74)[column], y), 12, theme.MUTED)
                y += 36


class Prompt(Dialog):
    """A line of text. `remark` comments on it, and `accept` takes it and says whether that is the end."""

    def __init__(
        self, title: str, text: str, remark: Callable[[str], str], accept: Callable[[str], bool]
    ) -> None:
        self.title, self.text, self.remark, self._accept = title, text, remark, accept
        self.marked = bool(text)
        """Whether the text is only a proposal, which typing replaces."""

    def draw(self, canvas: Canvas, area: FRect) -> None:
        sheet = FRect(area.centerx - 230, area.y + 96, 460, 112)
        canvas.veil(area, theme.INK, 0.25)
        canvas.box(sheet, theme.CARD, 12)
        canvas.text(self.title, (sheet.x + 18, sheet.y + 22), 14, bold=True)
        field = FRect(sheet.x + 16, sheet.y + 40, sheet.w - 32, 34)
        canvas.box(field, theme.CARD, 7, theme.ACCENT)
        text = self.text[-80:]
        width = canvas.width(text, 15)
        left = min(field.x + 10, field.right - 12 - width)
        with canvas.clipped(field.inflate(-8, -2)):
            if self.marked:
                canvas.box(FRect(left, field.y + 7, width, 20), theme.pale(theme.ACCENT))
            canvas.text(text, (left, field.centery), 15)
            canvas.box(FRect(left + width + 1, field.y + 8, 1.5, 18), theme.ACCENT)
        canvas.text(self.remark(self.text), (sheet.x + 18, sheet.bottom - 19), 12, theme.MUTED, room=field.w)

    def key(self, name: str) -> bool:
        if name == "backspace":
            self.text = "" if self.marked else self.text[:-1]
        elif name == "return" and self.text.strip():
            self.closed = self._accept(self.text.strip())
        elif name == "escape":
            self.closed = True
        self.marked = self.marked and name not in ("backspace", "right", "end")
        return True

    def write(self, text: str) -> None:
        self.text, self.marked = (text if self.marked else self.text + text), False


class Picker(Dialog):
    """The bundled scenarios, of which the one at `index` is lit. It stays until one has opened."""

    def __init__(self, workshop: Workshop, choose: Callable[[str], None]) -> None:
        self.names, self.index = bundled(), 0
        self.cards: list[FRect] = []
        self._workshop, self._choose, self._layers = workshop, choose, [Layer() for _ in self.names]
        self._columns = 4

    @property
    def problems(self) -> list[Problem] | None:
        return self._workshop.later(Picker, _bundled_problems)

    def draw(self, canvas: Canvas, area: FRect) -> None:
        canvas.box(area, theme.PAGE)
        width = canvas.text("reconfig", (24, 32), 22, theme.ACCENT, bold=True)
        canvas.text("Choose a scenario, or drop a file on this window.", (38 + width, 35), 14, theme.MUTED)
        grid = FRect(18, 60, area.w - 36, area.h - 76)
        self._columns = max(round(math.sqrt(len(self.names) * grid.w / grid.h / 1.35)), 1)
        across, down = grid.w / self._columns, grid.h / math.ceil(len(self.names) / self._columns)
        self.cards = [
            FRect(
                grid.x + index % self._columns * across + 5,
                grid.y + index // self._columns * down + 5,
                across - 10,
                down - 10,
            )
            for index in range(len(self.names))
        ]
        problems = self.problems
        for index, card in enumerate(self.cards):
            if index == self.index:
                canvas.box(card.inflate(2, 2), theme.ACCENT, 10)
            canvas.box(card, theme.CARD, 9, theme.ACCENT if index == self.index else theme.HAIRLINE)
            if problems:
                self._draw_card(canvas, card.inflate(-20, -16), problems[index], self._layers[index])
            else:
                canvas.text(self.names[index], card.center, 14, theme.MUTED, align="centre")

    def _draw_card(self, canvas: Canvas, card: FRect, problem: Problem, layer: Layer) -> None:
        lines = 2 if card.w > 270 else 3
        place = FRect(card.topleft, (card.w, card.h - 24 - 15 * lines))

        def paint(sheet: Canvas) -> None:
            picture, scale, palette = problem.picture, fitting(problem.picture, place), Palette()
            palette.kin = picture.kin
            palette.include(sorted(picture.things(problem.tokens), key=natural))
            brush = Brush(sheet, place, Camera().lens(picture.bounds, place, (scale, scale)), palette, False)
            brush.scenery(picture)
            brush.shapes(picture.figures(picture.start), problem.tokens)
            sheet.text(problem.scenario.name, (card.x + 2, place.bottom + 12), 14, bold=True, room=card.w - 4)
            for row, line in enumerate(sheet.wrapped(problem.scenario.description, card.w - 4, 11, lines)):
                sheet.text(line, (card.x + 2, place.bottom + 31 + 15 * row), 11, theme.MUTED, room=card.w - 4)

        layer.show(canvas, card, problem.picture, paint)

    def key(self, name: str) -> bool:
        by = {"left": -1, "right": 1, "tab": 1, "up": -self._columns, "down": self._columns}.get(name, 0)
        if 0 <= self.index + by < len(self.names):
            self.index += by
        if name in ("return", "space"):
            self._choose(self.names[self.index])
        self.closed = name in ("escape", "o")
        return name not in ("q", "ctrl+q", "f11", "?", "f1")

    def point(self, at: Position) -> None:
        self.index = next(
            (index for index, card in enumerate(self.cards) if card.collidepoint(at)), self.index
        )

    def click(self, at: Position) -> None:
        self.point(at)
        if self.cards and self.cards[self.index].collidepoint(at):
            self.key("return")


@cache
def _bundled_problems() -> list[Problem]:
    return [posed(load(name)) for name in bundled()]
