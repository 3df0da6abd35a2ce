from pathlib import Path

import pytest

import webcgm

ROOT = Path(__file__).parents[3]
# 200 by 100 mm: a red square from (20, 30) to (40, 50), and a blue bar from (100, 70) to (180, 80).
FIGURE = ROOT / "bindings/figure.cgm"
SAMPLE = ROOT / "examples/sample.cgm"
MODULES = ROOT / "examples/s1000d"
PUMP = MODULES / "ICN-PUMP0-00002-001-01.CGM"

RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
WHITE = (255, 255, 255, 255)


@pytest.fixture
def figure():
    return webcgm.open(FIGURE)


def colour_at(document, x, y):
    """The colour of the square millimetre to the upper right of a point."""
    return tuple(document.render(region=(x, y, x + 1, y + 1), width=1).pixels.tobytes())


def metafile(body):
    return f"BEGMF 'm'; BEGPIC 'p'; BEGPICBODY;\n{body} ENDPIC; ENDMF;".encode()


def endless():
    """A document whose drawing takes minutes."""
    zigzag = " ".join(f"{i * 16},{i % 2 * 32767}" for i in range(2000))
    limits = {"overdraw": "1G", "detail": "1G"}
    return webcgm.open(metafile(f"LINE {zigzag};" * 50), limits=limits)


HUGE = {"width": 16000, "height": 16000}
