"""The command line. The numerical packages load only once the arguments have been parsed."""

import io
import sys
import warnings
from collections.abc import Sequence

from brinflation.errors import InputError
from brinflation.language import say, speaking

from .arguments import METHODS, parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, or 2 for bad input, or 1 if an update failed."""
    arguments = parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        language = arguments.language if arguments.command in (*METHODS, "now") else "en"
        with warnings.catch_warnings(), speaking(language):
            note = say("Note:")
            warnings.showwarning = lambda message, *_: print(note, message, file=sys.stderr)
            return arguments.run(arguments)
    except BrokenPipeError:
        return 0
    except (InputError, OSError) as error:
        print(f"brinflation: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
