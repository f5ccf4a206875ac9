"""`compcore explore`."""

import logging
import signal
import threading
from argparse import Namespace
from contextlib import suppress
from typing import Any

from compcore.cli.options import count


def add_commands(commands: Any) -> None:
    explore = commands.add_parser("explore", help="open a live map of outcomes in the browser")
    explore.add_argument("model", help="a built-in name, a name in config/models, or a file")
    explore.add_argument(
        "settings",
        nargs="*",
        metavar="NAME=VALUE",
        help="a number, a tie such as c21=c12, or an axis such as c12=0:2 or g1=0.1:10:log",
    )
    explore.add_argument(
        "--no-cycles", action="store_true", help="map only the equilibria, which can be much faster"
    )
    explore.add_argument("--port", type=count, help="by default 8417, or else a free one")
    explore.add_argument("--no-browser", action="store_true", help="only print the address")
    explore.set_defaults(run=_explore)


def _explore(options: Namespace) -> None:
    import webbrowser

    from compcore.explorer.entry import start

    logging.getLogger("bokeh").setLevel(logging.ERROR)  # it warns of each page that is closed
    arguments = options.model, options.settings, not options.no_cycles, options.port
    with start(*arguments, False) as explorer, suppress(KeyboardInterrupt):
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        print(f"The explorer is at {explorer.url} until you press Ctrl-C.", flush=True)
        if not options.no_browser:
            webbrowser.open(explorer.url)
        threading.Event().wait()
