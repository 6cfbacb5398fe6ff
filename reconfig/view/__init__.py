"""The window and the films. Both draw a `Session` on a `Board`, which is made of panels."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
