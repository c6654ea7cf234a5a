"""The commands that need no data."""

from rich.console import Console

from ...reports import terminal
from ..engine.library import shipped
from ..engine.loading import load


def list_standards() -> None:
    """List the shipped standards and their profiles."""
    rows = []
    for name, versions in shipped().items():
        for rule_set in (load(f"{name}@{version}") for version in versions):
            default = rule_set.default_profile
            profiles = ", ".join(f"{p} (default)" if p == default else p for p in rule_set.profiles)
            rows.append(
                (
                    f"{name}@{rule_set.version}",
                    str(len(rule_set.rules)),
                    f"{rule_set.title}\nProfiles: {profiles}",
                )
            )
    terminal.print_table(Console(), "Standards", ("Name", "Rules", "Title"), rows)
