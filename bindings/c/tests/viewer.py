"""Runs the example viewer on the X display, and holds its window to the figure's geometry.

Usage: viewer.py PROGRAM
"""

import subprocess
import sys
import time
from pathlib import Path

from PIL import ImageGrab

FIGURE = Path(__file__).parents[2] / "figure.cgm"
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)
# The screen is the window's size, and the picture of 200 by 100 mm is centred in it.
WIDTH, HEIGHT, SCALE = 980, 630, 4.9


def pixel(x, y):
    return round(x * SCALE), round(HEIGHT / 2 - (y - 50) * SCALE)


def xdotool(*arguments):
    command = ["xdotool", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout


def wait_for(what, condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"it never came about that {what}"
        time.sleep(0.1)


def shows(*expected):
    screen = ImageGrab.grab()
    return all(screen.getpixel(place) == colour for place, colour in expected)


def drive(viewer):
    square, bar = pixel(30, 40), pixel(140, 75)
    wait_for("it shows the figure", lambda: shows((square, RED), (bar, BLUE), ((5, 5), WHITE)))

    xdotool("mousemove", *square)
    wait_for("the title is the screentip", lambda: xdotool("search", "--name", "A red square"))

    # Four steps of the wheel magnify 2.4 times, so the square reaches 24 mm from its middle.
    xdotool("click", "--repeat", 4, 4)
    wait_for("it zooms", lambda: shows((pixel(52, 40), RED), (pixel(56, 40), WHITE)))
    xdotool("key", "Home")
    wait_for("Home shows all", lambda: shows((pixel(52, 40), WHITE), (bar, BLUE)))

    # The link zooms to the bar, which is highlighted since it has the square's name.
    xdotool("click", 1)
    ends = (100, HEIGHT // 2), (WIDTH - 100, HEIGHT // 2)
    wait_for("the link is followed", lambda: not any(shows((end, WHITE)) for end in ends))
    assert not shows((ends[1], BLUE))

    xdotool("key", "Escape")
    output, _ = viewer.communicate(timeout=60)
    assert (viewer.returncode, output) == (0, "click square\nlink #id(bar,zoom)\n")


with subprocess.Popen([sys.argv[1], FIGURE], stdout=subprocess.PIPE, text=True) as program:
    try:
        drive(program)
    finally:
        program.kill()
print("The example viewer works.")
