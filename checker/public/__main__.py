"""`python -m lidarcheck` is the command `lidarcheck`."""

from lidarcheck.checker.cli import main

if __name__ == "__main__":
    main()
