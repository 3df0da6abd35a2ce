import gzip
import io
import itertools
import os
import pickle
import random
import warnings
import zipfile

import pytest
from conftest import FIGURE, ROOT, SAMPLE, metafile

import webcgm


def test_every_kind_of_source_gives_the_same_picture(figure):
    data, archive = FIGURE.read_bytes(), io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("inner.cgm", data)
    with FIGURE.open("rb") as file, zipfile.ZipFile(archive).open("inner.cgm") as member:
        sources = [str(FIGURE), data, bytearray(data), memoryview(data), gzip.compress(data)]
        documents = [webcgm.open(it) for it in [*sources, io.BytesIO(data), file, member]]
        assert not file.closed
    assert {it.to_svg() for it in documents} == {figure.to_svg()}
    assert [it.file for it in documents[-3:]] == [None, str(FIGURE), "inner.cgm"]


def test_it_tells_what_the_file_says(figure):
    assert (figure.id, figure.version) == ("figure", 4)
    assert (figure.profile, figure.profile_edition) == ("WebCGM", "2.1")
    sizes = [(it.index, it.id, it.width, it.height) for it in figure.pictures]
    assert sizes == [(0, "first", 200, 100), (1, "second", 50, 50)]
    assert "200 by 100 mm" in repr(figure)


def test_wrong_sources_raise_what_python_would(tmp_path):
    with pytest.raises(FileNotFoundError):
        webcgm.open(tmp_path / "missing.cgm")
    with pytest.raises(TypeError, match="not int"):
        webcgm.open(3)
    with FIGURE.open() as text, pytest.raises(TypeError, match="binary mode"):
        webcgm.open(text)


def test_an_error_has_its_kind_its_file_and_its_place():
    with pytest.raises(webcgm.Error, match=r"^photo\.png: not a CGM file: .*PNG") as caught:
        webcgm.open(b"\x89PNG\r\n\x1a\n", file="photo.png")
    assert caught.value.kind is webcgm.ErrorKind.NOT_CGM
    assert caught.value.kind == str(caught.value.kind) == "not-cgm"

    with pytest.raises(webcgm.Error, match=r"limits=\{'nesting': N\}") as caught:
        webcgm.open(SAMPLE, limits={"nesting": 1})
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.kind, error.limit, error.file) == ("limit-exceeded", "nesting", str(SAMPLE))
        assert f"{error.element} at byte {error.location.offset}: " in str(error)
        # BEGIN APPLICATION STRUCTURE has class 0 and id 21 in the first eleven bits of its header.
        header = SAMPLE.read_bytes()[error.location.offset :][:2]
        assert int.from_bytes(header, "big") >> 5 == 21


def test_a_warning_points_at_the_caller_and_at_the_file():
    with pytest.warns(webcgm.Warning, match=r"^a\.cgm: CIRCLE at line 2.*\(2 times\)") as caught:
        document = webcgm.open(metafile("CIRCLE 1; CIRCLE 1;"), file="a.cgm")
    (warning,) = document.warnings
    assert (caught[0].filename, caught[0].message) == (__file__, warning)
    assert (warning.kind, warning.element, warning.count) == ("bad-element", "CIRCLE", 2)
    assert (warning.location.offset, warning.location.line) == (None, 2)
    assert str(pickle.loads(pickle.dumps(warning))) == str(warning)
    assert document.info()["warnings"] == [str(warning).removeprefix("a.cgm: ")]


def test_limits_hold_for_reading_and_for_later_calls():
    class Endless:
        def read(self, size):
            return bytes(size)

    for source in (Endless(), FIGURE, bytes(101)):
        with pytest.raises(webcgm.Error, match="input-bytes limit of 100;"):
            webcgm.open(source, limits={"input_bytes": 100})
    with pytest.raises(webcgm.Error, match="output-pixels"):
        webcgm.open(FIGURE, untrusted=True).render(width=20000)
    with pytest.raises(webcgm.Error, match="memory-bytes"):
        webcgm.open(FIGURE, limits={"memory-bytes": "16M"}).render(width=3000)


@pytest.mark.parametrize(
    "options",
    [
        {"limits": {"elephants": 1}},
        {"limits": {"nesting": -1}},
        {"timeout": 0},
        {"timeout": float("nan")},
        {"callout_pattern": "("},
    ],
)
def test_a_wrong_option_is_an_error(options):
    with pytest.raises(webcgm.Error) as caught:
        webcgm.open(FIGURE, **options)
    assert caught.value.kind == "invalid-argument"


def test_a_closed_document_says_so():
    with webcgm.open(FIGURE) as document:
        square = document["square"]
    for call in (document.to_png, document.copy, lambda: square.id, lambda: pickle.dumps(document)):
        with pytest.raises(webcgm.Error, match="closed"):
            call()
    assert "closed" in repr(document)
    assert "closed" in repr(square)


def test_fonts_and_a_configuration_change_the_text(tmp_path):
    def drawn(**options):
        return webcgm.open(FIGURE, **options).to_png(width=200)

    aci = b"""<webcgmConfig><fontMap>
        <mapList cgmFont="Helvetica" substitutionList="Courier" forceSubstitution="yes"/>
        </fontMap></webcgmConfig>"""
    fonts = webcgm.Fonts(ROOT / "fonts", ROOT / "fonts/cursive.otf", system=False)
    assert drawn(fonts=pickle.loads(pickle.dumps(fonts))) == drawn(fonts=fonts) != drawn(aci=aci)
    with pytest.raises(webcgm.Error, match=r"figure\.cgm"):
        webcgm.Fonts(FIGURE)
    with pytest.raises(webcgm.Error, match=r"^the ACI file: "):
        drawn(aci=b"<")


def test_a_name_need_not_be_utf_8(tmp_path):
    path = tmp_path / os.fsdecode(b"L\xe4ufer.cgm")
    path.write_bytes(FIGURE.read_bytes())
    assert webcgm.open(path).file == webcgm.check(path).file == str(path)


def test_damaged_files_give_a_picture_or_an_error():
    rng, outcomes = random.Random(22), set()
    for _, path in itertools.product(range(40), (FIGURE, SAMPLE)):
        data = bytearray(path.read_bytes()[: rng.randrange(3000)] + b" ")
        for _ in range(8):
            data[rng.randrange(len(data))] = rng.randrange(256)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                document = webcgm.open(data, untrusted=True, callouts=True)
                outcomes.add(document.info() and document.to_png(width=30)[1:4])
            except webcgm.Error as error:
                outcomes.add(type(error))
    assert outcomes == {b"PNG", webcgm.Error}
