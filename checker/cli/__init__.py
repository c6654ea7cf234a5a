"""The command line. Each command parses its options, calls the API and shows the result."""

import gc
import signal
import sys
from typing import Annotated

import typer

from ...specs.errors import LidarcheckError
from . import cache_command, checking, debugging, report_command, rule_set_commands, template_commands
from .options import COULD_NOT_RUN, say

app = typer.Typer(
    help="Check airborne LiDAR deliveries against standards.\n\n"
    "A check exits with 0 if it conforms, 1 if it fails, 2 if it cannot run and 3 if it is incomplete.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command()(checking.check)
app.command()(checking.evaluate)
app.command()(checking.demo)
app.command()(report_command.report)
app.command("standards")(rule_set_commands.list_standards)
app.command()(rule_set_commands.show)
app.command()(rule_set_commands.diff)
app.command()(template_commands.init)
app.command()(template_commands.form)
app.command()(rule_set_commands.lint)
app.command()(cache_command.cache)
for _command in app.registered_commands:
    assert _command.callback
    _command.callback = debugging.with_debug_option(_command.callback)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"lidarcheck {version('lidarcheck')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
    debug: debugging.Debug = False,
) -> None: ...


def main() -> None:
    gc.set_threshold(100_000)  # little here forms a cycle, and searching for them slows the imports
    # A job scheduler's request to stop cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    debugging.hide_tracebacks()
    try:
        # On Windows the parser would expand patterns even in quotes, and so break `--set name=a*`.
        app(prog_name="lidarcheck", windows_expand_args=False)
    except LidarcheckError as error:
        debugging.log_stop(error)
        say(f"lidarcheck: {error.for_command_line()}", error=True)
        sys.exit(COULD_NOT_RUN)
    except Exception as error:
        debugging.log_stop(error)
        log = "the log above" if debugging.is_on() else "what a run with --debug prints"
        say(f"lidarcheck: an internal fault stopped the run ({error!r}). Please report {log}.", error=True)
        sys.exit(COULD_NOT_RUN)  # status 1 would tell a script that the delivery fails
    finally:
        gc.freeze()  # or Python spends half a second on its way out, taking the libraries apart
