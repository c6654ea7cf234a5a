"""The pages that are written by hand keep up with the product."""

import re

import typer

from docs.generate import REFERENCE
from lidarcheck.checker.cli import app
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.projects import read_project
from lidarcheck.specs.project import Attestation, CheckpointSource, Project, Waiver

COMMANDS, PROJECT = ((REFERENCE / name).read_text("utf-8") for name in ("commands.md", "project-file.md"))


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def test_each_option_is_listed_with_the_commands_that_have_it():
    rows = (line.split("|")[1:3] for line in COMMANDS.splitlines() if line.startswith("| `-"))
    listed = {
        (c.strip(), o) for options, of in rows for o in re.findall("`(.*?)`", options) for c in of.split(",")
    }
    commands = typer.main.get_command(app).commands
    real = {(name, o) for name, c in commands.items() for p in c.params for o in p.opts if o.startswith("-")}
    assert listed - {("every command", "--debug")} | {(name, "--debug") for name in commands} == real
    assert [name for name in commands if f"| `{name}" not in COMMANDS] == []


def test_every_key_of_the_project_file_is_explained():
    keys = [key for model in (Project, CheckpointSource, Attestation, Waiver) for key in model.model_fields]
    assert [key for key in keys if f"`{key}`" not in PROJECT] == []


def test_the_example_project_files_load(tmp_path):
    for text in reversed(examples(PROJECT, "yaml")):
        (tmp_path / "project.yaml").write_text(text, "utf-8")
        project = read_project(tmp_path / "project.yaml")
    (standard,), unused = select(project)
    assert (standard.terms.value("rmse_z"), unused) == (0.05, [])
