"""The `linkcad` command."""

import gc
import io
import os
import sys
from collections.abc import Sequence

from linkcad.cli.commands import show_error
from linkcad.cli.parser import parser
from linkcad.errors import LinkcadError

INTERNAL_ERROR = 4


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # The matrices are small, so idle threads would only spin. Few objects are in cycles, so those are seldom looked for.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    options = parser().parse_args(arguments)
    try:
        status: int = options.command(options)
        sys.stdout.flush()
    except LinkcadError as error:
        show_error(error)
        return error.exit_status
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("LINKCAD_DEBUG"):
            raise
        print(
            f"error: a fault in linkcad itself ({type(error).__name__}: {error}). "
            "Please report it with your design file; LINKCAD_DEBUG=1 shows where it happened.",
            file=sys.stderr,
        )
        return INTERNAL_ERROR
    return status
