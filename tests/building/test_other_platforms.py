"""Outputs under Git and on Windows, whose errors are imitated."""

import io
import os
import re
import shutil
import stat
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

import linkcad
from linkcad.building import folder
from linkcad.export.archive import zipped
from linkcad.starters import template_paths
from tests.support.programs import program
from tests.support.reading import example, snapshot
from tests.support.tiers import slow, tiered

GROUPS = "cut,drawings,tables,report"


@pytest.mark.parametrize(("committed", "cloned"), [("false", "true"), slow("true", "false")])
def test_outputs_stay_up_to_date_when_git_changes_their_line_ends(command, one_core, tmp_path, committed, cloned):
    def git(setting, *arguments):
        who = "-c", "user.name=linkcad", "-c", "user.email=", "-c", "commit.gpgsign=false"
        subprocess.run(
            [program("git"), *who, "-c", f"core.autocrlf={setting}", *arguments], check=True, capture_output=True
        )

    linkcad.build(example("sprocket"), "first", only=f"step,{GROUPS}")
    for arguments in (("init",), ("add", "."), ("commit", "-m", "Outputs")):
        git(committed, "-C", "first", *arguments)
    git(cloned, "clone", "first", "second")
    for name in ("first", "second"):
        shutil.rmtree(tmp_path / name / ".git")
    first, second = snapshot(tmp_path / "first"), snapshot(tmp_path / "second")
    assert first != second and first["drawings.pdf"] == second["drawings.pdf"]
    assert command("build", "second", "--check")[0] == 0
    assert command("build", "second", "--set", "teeth=19")[0] == 0
    with (tmp_path / "second/bom.csv").open("ab") as file:
        file.write(b"mine\r\n")
    assert "bom.csv was edited" in command("build", "second", "--set", "teeth=21")[2]


@pytest.mark.parametrize("refused", ["reading", "writing", "replacing"])
@pytest.mark.parametrize("name", tiered(["drawings.pdf", "bills.xlsx"], quick=["drawings.pdf"]))
def test_a_file_that_is_open_in_a_windows_program_is_named(command, one_core, tmp_path, monkeypatch, name, refused):
    """Some programs let others read the file, and one may open it at the last moment."""
    linkcad.build(example("sprocket"), "out", only=GROUPS)
    before, opened, replace = snapshot(tmp_path / "out"), Path.open, os.replace

    def in_use(path):
        error = PermissionError(13, "The process cannot access the file", str(path))
        error.winerror = 32
        return error

    def open_unless_in_use(path, mode="r", *arguments, **keywords):
        if path.name == name and (refused == "reading" or (refused == "writing" and "+" in mode)):
            raise in_use(path)
        return opened(path, mode, *arguments, **keywords)

    def replace_unless_in_use(source, target):
        if Path(target).name == name:
            raise in_use(source)
        replace(source, target)

    with monkeypatch.context() as windows:
        windows.setattr(Path, "open", open_unless_in_use)
        windows.setattr(os, "replace", replace_unless_in_use)
        windows.setattr(folder, "sys", SimpleNamespace(platform="win32"))
        status, _, error = command("build", "out", "--set", "teeth=19")
    assert status == 2 and f"{name} is open in another program. Close it" in error
    assert snapshot(tmp_path / "out") == before and not (tmp_path / "out" / folder.STAGING).exists()


@pytest.fixture
def windows_attributes(monkeypatch):
    """As on Windows, a read-only file can be neither replaced nor deleted."""

    def guarded(call, place):
        def refuse_if_read_only(*paths, **keywords):
            with suppress(FileNotFoundError):
                if not os.stat(paths[place], **keywords).st_mode & stat.S_IWRITE:
                    error = PermissionError(13, "Access is denied", str(paths[0]))
                    error.winerror = 5
                    raise error
            call(*paths, **keywords)

        return refuse_if_read_only

    monkeypatch.setattr(os, "replace", guarded(os.replace, 1))
    monkeypatch.setattr(os, "unlink", guarded(os.unlink, 0))
    monkeypatch.setattr(folder, "sys", SimpleNamespace(platform="win32"))


def test_read_only_outputs_on_windows_are_named_all_at_once(command, one_core, tmp_path, windows_attributes):
    linkcad.build(example("sprocket"), "out", only="report")
    before = snapshot(tmp_path / "out")
    for path in (tmp_path / "out").iterdir():
        path.chmod(stat.S_IREAD)
    assert command("build", "out")[0] == 0
    status, _, error = command("build", "out", "--set", "teeth=19")
    assert status == 2 and "report.html, manifest.json are read-only" in error
    assert snapshot(tmp_path / "out") == before and not (tmp_path / "out" / folder.STAGING).exists()


def test_a_staging_folder_with_read_only_copies_is_cleared(tmp_path, windows_attributes):
    (tmp_path / folder.STAGING).mkdir()
    (tmp_path / folder.STAGING / "0.old").touch(stat.S_IREAD)
    assert "report.html" in linkcad.build(example("sprocket"), tmp_path, only="report").written
    assert not (tmp_path / folder.STAGING).exists()


def test_an_archive_has_the_same_bytes_on_windows(monkeypatch):
    here = zipped({"a.xml": b"<a/>"})
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        assert zipped({"a.xml": b"<a/>"}) == here
    assert zipfile.ZipFile(io.BytesIO(here)).read("a.xml") == b"<a/>"


@pytest.mark.parametrize("name", ["sprocket", slow("cam")])
def test_no_solid_or_picture_has_a_negative_zero(built, name):
    """Python 3.14 gives some zeros of complex arithmetic the other sign."""
    files = snapshot(built(template_paths()[name]).directory)
    checked = {name: data for name, data in files.items() if name.endswith((".step", ".dxf", ".svg", ".html"))}
    assert {name.rpartition(".")[2] for name in checked} >= {"step", "dxf", "html"}
    zero = (
        rb"(?<![\w.])(?<! 44\n)-0\.0*(?![\d.])"  # Group 44 is in ezdxf's own hatch pattern, which it turns in floats.
    )
    assert [name for name, data in checked.items() if re.search(zero, data)] == []
