"""The `safemerge` command. Each subcommand's module is imported only when it is run."""

import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from importlib import import_module

from game.cli.output import PipeAware, spell_out_symbols
from game.cli.parser import build_parser
from game.errors import InputError, described

_INTERRUPTED = 130  # as shells report Ctrl-C


def main(arguments: Sequence[str] | None = None) -> int:
    """Return the exit status: 0 done, 1 a check failed or something broke, 2 bad arguments or input."""
    # Our matrices are tiny. A pool of BLAS threads would only fight the workers for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    spell_out_symbols()
    status = 0
    try:
        with redirect_stdout(PipeAware(sys.stdout)):
            status = _run(arguments)
            sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        print("safemerge: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:  # As in `safemerge simulate ... | head`.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return status
    except Exception as error:
        if os.environ.get("SAFEMERGE_TRACEBACK"):
            raise
        print(f"safemerge: {described(error)}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1


def _run(arguments: Sequence[str] | None) -> int:
    try:
        args = build_parser().parse_args(arguments)
        module, function = args.run
        module = "challenges" if args.challenge else "traffic" if args.traffic else "search" if args.search else module
        module = "sides" if args.side in ("merger", "both") and not args.challenge else module
        status: int = getattr(import_module(f"game.cli.{module}"), function)(args)
    except SystemExit as leaving:  # --help, --version and argparse's own errors
        return int(leaving.code or 0)
    return status
