import copy
import gc
import io
import os
import pickle
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from conftest import BLUE, FIGURE, GREEN, RED, WHITE, colour_at
from IPython.core.formatters import DisplayFormatter
from PIL import Image

import webcgm


def test_sizes(figure):
    for options, size in [
        ({}, (1600, 800)),
        ({"width": np.int64(50), "height": None}, (50, 25)),
        ({"width": 50.0, "height": 70}, (50, 70)),
        ({"dpi": 25.4}, (200, 100)),
        ({"region": (0, 0, 10, 30), "height": 60}, (20, 60)),
    ]:
        png = Image.open(io.BytesIO(figure.to_png(**options)))
        assert png.size == figure.image_size(**options) == size


def test_numpy_and_pillow_share_the_memory_of_an_image(figure):
    image = figure.render(width=200)
    view, array, pillow = memoryview(image), np.asarray(image), Image.fromarray(image)
    assert (view.shape, array.shape, array.dtype) == ((100, 200, 4), (100, 200, 4), np.uint8)
    assert (array[50:70, 20:40] == RED).all()
    assert (array == RED).all(axis=2).sum() == 400
    array[0, 0] = GREEN
    assert pillow.getpixel((0, 0)) == image.to_pillow().getpixel((0, 0)) == GREEN
    assert (image.pixels[0, 0, 0], view.tobytes()[:4]) == (0, bytes(GREEN))
    assert (isinstance(image, webcgm.Image), bool(image), view[0, 0, 1]) == (True, True, 255)
    assert not np.shares_memory(array, np.asarray(copy.copy(image)))
    del image, view, pillow
    gc.collect()
    assert tuple(array[25, 140]) == BLUE


def test_a_crop_maps_between_pixels_and_nvdc(figure):
    figure.navigate("id(bar,zoom)")
    square = figure["square"]
    crop = figure.render(region=square.extent.inflate(5), width=300)
    assert crop.size == (300, 300)
    assert crop.visible_rect == pytest.approx((15, 25, 45, 55))
    assert crop.to_box(square.extent) == pytest.approx((50, 50, 250, 250))
    assert crop.to_nvdc(*crop.to_pixel(21, 33)) == pytest.approx((21, 33))
    assert [tuple(np.asarray(crop)[50, x]) for x in (49, 50, 249, 250)] == [WHITE, RED, RED, WHITE]
    assert figure.pick(*crop.to_nvdc(51, 51), tolerance=0) == square

    # Another shape shows more beside the region.
    wide = figure.render(region=square.extent, width=40, height=20)
    assert wide.visible_rect == pytest.approx((10, 30, 50, 50))
    again = pickle.loads(pickle.dumps(wide))
    assert (again.pixels, again.view_matrix) == (wide.pixels, wide.view_matrix)


def test_each_format_has_the_picture(figure):
    for data in (figure.to_png(dpi=25.4), figure.to_tiff(dpi=25.4), figure.to_jpeg(dpi=25.4)):
        pixel = Image.open(io.BytesIO(data)).convert("RGBA").getpixel((30, 60))
        assert pixel == pytest.approx(RED, abs=8)
    assert Image.open(io.BytesIO(figure.to_tiff(width=50, bitonal=True))).mode == "1"
    svg = ET.fromstring(figure.to_svg())
    assert (svg.get("width"), svg.find(".//*[@id='square']") is None) == ("200mm", False)
    # A4 is 842 points long.
    assert b"/MediaBox[0 0 841." in figure.to_pdf(page="a4-landscape")
    assert figure.render(width=2, background="none").pixels[0, 0, 3] < 255


def test_wrong_options_say_what_is_wrong(figure):
    with pytest.raises(TypeError, match="'page' is not an option of png"):
        figure.to_png(page="a4")
    with pytest.raises(TypeError, match="region must be 4 numbers"):
        figure.render(region=figure["square"])
    for options in ({"width": "30"}, {"width": True}, {"crop": "false"}, {"background": (0, 0, 0)}):
        with pytest.raises(TypeError, match=next(iter(options))):
            figure.to_png(**options)
    for options in ({"width": 0}, {"width": 1.5}, {"dpi": -1}, {"region": (5, 5, 5, 9)}):
        with pytest.raises(webcgm.Error) as caught:
            figure.to_png(**options)
        assert (caught.value.kind, caught.value.file) == ("invalid-argument", str(FIGURE))


def test_save_goes_by_the_extension_or_the_format(figure, tmp_path):
    for name, expected in [("a.PNG", figure.to_png), ("a.pdf", figure.to_pdf)]:
        figure.save(tmp_path / name, width=20)
        assert (tmp_path / name).read_bytes() == expected(width=20)
    figure.save(file := io.BytesIO(), "svg")
    assert file.getvalue().decode() == figure.to_svg()
    (tmp_path / "link.png").symlink_to("a.PNG")
    figure.save(tmp_path / "link.png", width=10)
    assert Image.open(tmp_path / "a.PNG").width == 10


def test_save_writes_all_to_a_stream_that_takes_little_at_a_time(figure):
    class Narrow(io.RawIOBase):
        taken = b""

        def write(self, data):
            self.taken += bytes(data[:10])
            return len(data[:10])

    figure.save(stream := Narrow(), "png", width=20)
    assert stream.taken == figure.to_png(width=20)


def test_a_failed_save_leaves_all_as_it_was(tmp_path, monkeypatch):
    source, target = tmp_path / "figure.png", tmp_path / "old.jpg"
    source.write_bytes(FIGURE.read_bytes())
    target.write_bytes(b"old")
    document = webcgm.open(source)
    with pytest.raises(webcgm.Error, match="it is the input"):
        document.save(source, width=9)
    with pytest.raises(webcgm.Error, match="'gif' is none of"):
        document.save(tmp_path / "a.gif")
    with pytest.raises(FileNotFoundError, match=r"missing/a\.png"):
        document.save(tmp_path / "missing/a.png", width=9)
    with pytest.raises(IsADirectoryError):
        document.save(f"{tmp_path}/new/", "png", width=9)
    # These tests have warnings raised, as a strict pipeline would.
    with pytest.raises(webcgm.Warning, match="no transparency"):
        document.save(target, width=9, background="none")

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(OSError, match="No space"):
        document.save(target, width=9)
    left = {it: it.read_bytes() for it in tmp_path.iterdir()}
    assert left == {source: FIGURE.read_bytes(), target: b"old"}


def test_another_picture_is_drawn_once_it_is_selected(figure):
    figure.select_picture(-1)
    assert (colour_at(figure, 30, 40), figure.structures()) == (GREEN, [])
    figure.select_picture(figure.pictures[0])
    assert colour_at(figure, 30, 40) == RED
    with pytest.raises(IndexError):
        figure.select_picture(2)


def test_jupyter_shows_documents_and_images(figure):
    data, metadata = DisplayFormatter().format(figure)
    assert metadata["image/png"] == {"width": 800, "height": 400}
    assert Image.open(io.BytesIO(data["image/png"])).convert("RGBA").getpixel((240, 480)) == RED
    data, _ = DisplayFormatter().format(figure.render(width=200))
    assert Image.open(io.BytesIO(data["image/png"])).getpixel((30, 60)) == RED
