"""Markdown tables, printed a row at a time."""


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def seconds(time: float) -> str:
    """Three significant digits, in the unit that suits."""
    return f"{1000 * time:.3g} ms" if time < 0.9995 else f"{time:.3g} s"


def verdict(measure: str, target: str, found: str, met: bool) -> None:
    """A row of a table that sets measurements against their targets."""
    row(measure, target, found, "yes" if met else "**no**")


def verdicts_header() -> None:
    print()
    header("measure", "target", "measured", "met")
