import pygame
import pytest

from tests.view.users import User


@pytest.fixture
def user(monkeypatch, tmp_path):
    """Opens a headless window on a scenario, in an empty folder."""
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.chdir(tmp_path)
    pygame.display.init()
    yield User
    pygame.display.quit()
