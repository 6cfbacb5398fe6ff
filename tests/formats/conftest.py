"""Files for the readers to read, in a folder of their own."""

from pathlib import Path

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """A function that writes text or bytes to a file in the working folder, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def written(name, content):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return written
