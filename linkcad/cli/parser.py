"""The argument parser of the command line: its subcommands and options."""

import argparse

from linkcad._version import __version__
from linkcad.cli import commands


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="linkcad",
        description="Turn a few design numbers into a mechanism that a workshop can make.",
        epilog="Exit status: 0 done; 1 stale, with --check; 2 invalid input or unwritable output; "
        "3 no working mechanism has those numbers.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"linkcad {__version__}")
    verbs = top.add_subparsers(required=True, metavar="COMMAND")

    def verb(name: str, purpose: str, *, spec: bool = True) -> argparse.ArgumentParser:
        sub = verbs.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(command=getattr(commands, name))
        if spec:
            sub.add_argument("spec", metavar="SPEC", help="a design file, or the folder or manifest.json of a build")
            sub.add_argument(
                "--set", action="append", default=[], metavar="KEY=VALUE", help="override a key; may be repeated"
            )
        return sub

    new = verb("new", "copy a template; with no argument, list them", spec=False)
    new.add_argument("template", nargs="?", metavar="TEMPLATE")
    new.add_argument("file", nargs="?", metavar="FILE", help="default: TEMPLATE.toml")

    solve = verb("solve", "show dimensions and checks; write nothing")
    solve.add_argument("--json", action="store_true", help="print what parameters.json holds")

    build = verb("build", "write the files of a design")
    batch = verb("batch", "build each row of a design table")
    batch.add_argument("table", metavar="TABLE", help="CSV or .xlsx; its columns are spec keys")
    for sub in (build, batch):
        sub.add_argument("-o", "--output", metavar="DIR", help="default: outputs/<spec name>")
        sub.add_argument("--only", metavar="GROUPS", help="some of step,cut,drawings,tables,report,mesh")
        sub.add_argument("--force", action="store_true", help="build in spite of failed checks; overwrite edited files")
        sub.add_argument(
            "--fresh", action="store_true", help="search again for the linkage and sizes of an earlier build"
        )
    build.add_argument("--at", type=float, metavar="DEGREES", help="pose the assembly at this angle of the input shaft")
    mode = build.add_mutually_exclusive_group()
    mode.add_argument("--watch", action="store_true", help="build again whenever the spec or its table is saved")
    mode.add_argument("--check", action="store_true", help="write nothing; exit 1 if the outputs are stale")

    freeze = verb("freeze", "write a design file in which the linkage and all sizes are pinned")
    freeze.add_argument("-o", "--output", metavar="FILE", help="default: <spec name>-frozen.toml")

    verb("schema", "print the JSON Schema of a design file, for editors", spec=False)
    freecad = verb("freecad", "add the workbench to FreeCAD", spec=False)
    freecad.add_argument("action", choices=["install"])
    freecad.add_argument(
        "--directory", metavar="MOD", help="FreeCAD's Mod folder; default: that of every profile of this user"
    )
    return top
