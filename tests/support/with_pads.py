"""The real command, with virtual pads, which exist only inside its process. Each line of stdin works one:

plug | PAD unplug | PAD button NUMBER DOWN | PAD axis NUMBER LEVEL
"""

import sys
import threading
from queue import SimpleQueue

from game.cli import main
from game.ui.app import App

# isort: split
from virtual_pad import VirtualPad

lines, pads, poll = SimpleQueue(), [], App.poll


def poll_with_pads(app):
    """SDL is only touched from the main thread, and sees each change before the next."""
    if not lines.empty():
        match lines.get().split():
            case ["plug"]:
                pads.append(VirtualPad())
            case [pad, "unplug"]:
                pads[int(pad)].unplug()
            case [pad, "button", number, down]:
                pads[int(pad)].button(int(number), int(down))
            case [pad, "axis", number, level]:
                pads[int(pad)].axis(int(number), float(level))
    poll(app)


if __name__ == "__main__":
    App.poll = poll_with_pads
    threading.Thread(target=lambda: [*map(lines.put, open(0, closefd=False))], daemon=True).start()  # noqa: SIM115
    sys.exit(main())
