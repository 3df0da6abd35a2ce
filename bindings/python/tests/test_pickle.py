import copy
import multiprocessing
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest
from conftest import FIGURE, GREEN, MODULES, PUMP, ROOT, SAMPLE, colour_at, metafile

import webcgm


def changed(document):
    document.apply_companion(b'<webcgm><grobject apsid="bar" screentip="Bar"/></webcgm>')
    document["square"].set_style(fill_color="#00ff00")
    document["square"].transform = (1, 0, 0, 1, 5, 0)
    document["bar"].links = ["a.cgm"]
    document["note"].visible = False
    document.set_highlight_colour("orange")
    document.navigate("id(bar,zoom+newHighlight)")
    with pytest.raises(webcgm.Error):
        document.navigate("id((")
    return document


def test_a_pickle_has_the_changes_and_needs_no_file(tmp_path):
    document = changed(webcgm.open(path := shutil.copy(FIGURE, tmp_path)))
    data = pickle.dumps(document["bar"])
    (tmp_path / "figure.cgm").unlink()
    bar = pickle.loads(data)
    assert (bar.screentip, bar.document.file) == ("Bar", path)
    for other in (bar.document, pickle.loads(pickle.dumps(bar.document)), copy.deepcopy(document)):
        assert (other.to_svg(), other.info()) == (document.to_svg(), document.info())


def test_a_pickle_keeps_what_it_was_opened_with_and_does_not_warn_again():
    options = {"callouts": True, "s1000d": MODULES / "catalogue.xml"}
    document = webcgm.open(PUMP, limits={"output-pixels": 99}, **options)
    again = pickle.loads(pickle.dumps(document))
    assert again.parts()[2].objects[0].screentip == "CP-1210: Impeller"
    with pytest.raises(webcgm.Error, match="output-pixels"):
        again.render()
    with pytest.warns(webcgm.Warning):
        damaged = webcgm.open(metafile("CIRCLE 1;"))
    assert len(pickle.loads(pickle.dumps(damaged)).warnings) == 1


def test_a_loop_of_highlights_does_not_lengthen_a_pickle():
    document = webcgm.open(SAMPLE)
    document.highlight("gasket")
    length = len(pickle.dumps(document))
    for id in ["shaft", "gasket"] * 20:
        document.highlight(id)
    assert len(pickle.dumps(document)) == length
    document.highlight("shaft", add=True)
    assert {it.id for it in pickle.loads(pickle.dumps(document)).highlighted} == {"gasket", "shaft"}


def test_the_first_form_of_a_pickle_still_opens():
    recipe = {
        "data": FIGURE.read_bytes(),
        "file": "a.cgm",
        "path": None,
        "fonts": None,
        "aci": None,
    }
    recipe |= {"callouts": False, "callout_pattern": None, "terms": (False, "", None)}
    square, bar = 8589934593, 8589934594
    journal = [
        ("reload_picture", ()),
        ("select_picture", (0,)),
        ("apply_companion", (b"<webcgm/>",)),
        ("navigate", ("bar",)),
        ("set_view", ((0.0, 0.0, 9.0, 9.0),)),
        ("set_layer_visibility", ("Shapes", True)),
        ("set_styles", (square, [("fill-color", "#00ff00")])),
        ("set_transform", (square, (1.0, 0.0, 0.0, 1.0, 30.0, 0.0))),
        ("set_attribute", (bar, "screentip", "Bar")),
        ("set_links", (bar, [("b.cgm", "", "")])),
        ("set_highlight_colour", ("orange",)),
        ("highlight", ([bar], False)),
    ]
    document = webcgm.Document.__new__(webcgm.Document)
    document.__setstate__((1, recipe, journal))
    assert (colour_at(document, 60, 40), document.view) == (GREEN, (0, 0, 9, 9))
    assert [(it.id, it.screentip) for it in document.highlighted] == [("bar", "Bar")]
    with pytest.raises(webcgm.Error, match="later version"):
        document.__setstate__((2,))


def test_another_process_draws_a_document(figure):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(changed(figure).to_svg).result() == figure.to_svg()
        with pytest.raises(webcgm.Error, match="width"):
            pool.submit(figure.to_png, width=0).result()


def test_the_example_converts_a_folder_on_a_dask_cluster(tmp_path):
    (folder := tmp_path / "in/deep").mkdir(parents=True)
    names = [f"{number}.CGM" for number in range(34)]
    for name in [*names, "twin.cgm", "twin.cgz"]:
        (folder / name).write_bytes(metafile("LINE 0,0 32767,32767;"))
    (folder / "bad.cgm").write_text("words")
    (folder / "odd.cgm").write_bytes(metafile("CIRCLE 1; LINE 0,0 32767,32767; " * 9))
    example = ROOT / "bindings/python/examples/convert_folder.py"
    command = [sys.executable, example, tmp_path / "in", tmp_path / "out", "--format", "svg"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (run.returncode, run.stdout) == (1, "37 converted, 1 failed\n"), run.stderr
    assert "bad.cgm: not a CGM file" in run.stderr
    assert "odd.cgm: CIRCLE at line 2" in run.stderr
    made = {it.name: it for it in (tmp_path / "out/deep").iterdir()}
    assert {"33.svg", "twin.cgm.svg", "twin.cgz.svg", "odd.svg"} < made.keys()
    assert made["0.svg"].read_text() == webcgm.open(folder / "0.CGM").to_svg()
    assert len(made) == 37
