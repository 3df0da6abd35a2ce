import gzip
import io
import pickle

import numpy as np
import pytest
from conftest import FIGURE, GREEN, RED, SAMPLE, metafile
from PIL import Image, ImageFile, ImageSequence, UnidentifiedImageError

import webcgm.pillow


def test_pillow_opens_every_encoding_by_its_content():
    for data in (SAMPLE.read_bytes(), gzip.compress(FIGURE.read_bytes()), FIGURE.read_bytes()):
        image = Image.open(io.BytesIO(data))
        assert (image.format, image.mode, image.width) == ("CGM", "RGB", 1600)
    assert image.getpixel((240, 480)) == RED[:3]
    assert image.info["dpi"] == pytest.approx((203.2, 203.2))
    image.save(io.BytesIO(), "JPEG")
    assert pickle.loads(pickle.dumps(image)).getpixel((240, 480)) == RED[:3]


def test_it_is_drawn_at_the_size_that_is_asked_for(figure):
    with Image.open(FIGURE) as image:
        image.load(width=200)
        assert (np.asarray(image) == np.asarray(figure.render(width=200))[..., :3]).all()
        image.load(width=20, background="none")
        assert (image.size, image.mode, image.getpixel((0, 0))[3]) == ((20, 10), "RGBA", 0)
    with Image.open(FIGURE) as image:
        image.thumbnail((100, 100))
        assert (image.size, image.getpixel((15, 30))) == ((100, 50), RED[:3])


def test_pictures_are_frames():
    with Image.open(FIGURE) as image:
        image.load(height=10)
        frames = [(it.size, it.getpixel((0, 0))) for it in ImageSequence.Iterator(image)]
    assert frames == [((20, 10), (255, 255, 255)), ((10, 10), GREEN[:3])]


def test_a_failed_load_leaves_the_image_as_it_was():
    with Image.open(FIGURE) as image:
        image.load(width=100)
        with pytest.raises(OSError, match="timeout"):
            image.load(timeout=1e-9)
        assert np.asarray(image).shape == (50, 100, 3)
        assert [it.size for it in ImageSequence.Iterator(pickle.loads(pickle.dumps(image)))] == [
            (100, 50)
        ]


def test_a_truncated_file_is_refused_as_other_formats_are(monkeypatch):
    with pytest.warns(webcgm.Warning):
        image = Image.open(io.BytesIO(SAMPLE.read_bytes()[:20000]))
    for call in (image.verify, image.load):
        with pytest.raises(OSError, match="truncated"):
            call()
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    assert image.load(width=280)[0, 0] == (255, 255, 255)


def test_other_files_fare_as_without_the_plug_in():
    Image.new("RGB", (1, 1)).save(file := io.BytesIO(), "TGA")
    assert Image.open(file).format == "TGA"
    for data in (b"words", b"\x1f\x8b\x08" + bytes(range(100))):
        with pytest.raises(UnidentifiedImageError):
            Image.open(io.BytesIO(data))
    with pytest.raises(OSError, match="picture"):
        Image.open(io.BytesIO(b"BEGMF 'm'; ENDMF;"))
    with pytest.warns(webcgm.Warning):
        damaged = Image.open(io.BytesIO(metafile("CIRCLE 1;")))
    with pytest.raises(OSError, match="CIRCLE"):
        damaged.load(width=9)
