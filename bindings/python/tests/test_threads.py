"""Nothing here measures speed. A drawing that would take minutes is ended by what is tested."""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import FIGURE, HUGE, endless

import webcgm


def test_a_timeout_is_for_each_call_and_spoils_no_later_one():
    document = endless()
    with pytest.raises(webcgm.Error, match="timeout") as caught:
        document.to_png(timeout=0.05, **HUGE)
    assert caught.value.kind == "cancelled"
    assert document.to_png(region=(-9, -9, -8, -8), width=1)
    with pytest.raises(webcgm.Error, match="timeout"):
        webcgm.open(FIGURE, timeout=1e-9)


def test_the_timeout_of_opening_does_not_run_on():
    document = webcgm.open(FIGURE, timeout=2)
    time.sleep(2)
    assert document["square"].extent


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_drawing_while_other_threads_use_the_document(threads):
    document, seen = endless(), []

    def interrupt():
        # This runs only if the drawing has given up the GIL and the document's lock.
        seen.append(document.labels())
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, interrupt)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt) as caught:
            document.to_png(threads=threads, timeout=60, **HUGE)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert (seen, caught.value.__context__) == ([[]], None)
    assert document.picture.id == "p"


def test_a_handler_that_does_not_raise_lets_the_call_go_on():
    document, ticks = endless(), []

    def tick(*_):
        ticks.append(document.picture.id)
        if len(ticks) == 3:
            raise InterruptedError

    previous = signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, 0.15, 0.15)
    try:
        with pytest.raises(InterruptedError):
            document.to_png(timeout=60, **HUGE)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert ticks[:3] == ["p"] * 3


def test_threads_share_one_document(figure):
    expected = figure.to_png(width=60)

    def work(number):
        figure["bar"].screentip = str(number)
        return figure.to_png(width=60), len(figure.search("plug"))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(40))) == {(expected, 1)}
