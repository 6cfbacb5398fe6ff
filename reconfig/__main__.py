"""`python -m reconfig` is the `reconfig` command."""

from reconfig.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
