import warnings

import pytest
from conftest import BLUE, FIGURE, GREEN, MODULES, PUMP, RED, WHITE, colour_at

import webcgm


def ids(structures):
    return [it.id for it in structures]


def test_the_tree(figure):
    assert ids(figure.picture.children) == ["shapes", "note"]
    assert ids(figure.structures()) == ["shapes", "square", "bar", "note"]
    assert list(figure.picture.descendants()) == figure.structures()
    assert ids(figure.structures_by_name("part")) == ids(figure.hotspots()) == ["square", "bar"]
    square = figure["square"]
    assert (square.type, square.parent.id, square.parent.parent) == ("grobject", "shapes", None)
    assert (square.names, square.screentip) == (("part",), "A red square")
    assert square.links == (webcgm.Link("#id(bar,zoom)", "To the bar"),)
    assert square.extent == square.target_rect == pytest.approx((20, 30, 40, 50))
    assert len({square, figure["square"], figure.copy()["square"]}) == 2
    assert ("bar" in figure, "gone" in figure, figure.structure_by_id("gone")) == (
        True,
        False,
        None,
    )
    with pytest.raises(KeyError):
        figure["gone"]
    square.set_attribute("region", "1 0 0 5 6")
    assert square.region == (webcgm.Subregion("rectangle", ((0, 0), (5, 6))),)


def test_text_and_picking(figure):
    (label,), (match,) = figure.labels(), figure.search("DRAINPLUG")
    assert figure.text() == [label.text] == [match.text] == [figure["note"].text] == ["Drain plug"]
    assert label.structure == match.structure == figure.pick(*label.extent.centre) == figure["note"]
    assert (label.extent.xll, label.rotation, label.visible) == (pytest.approx(100), 0, True)
    assert figure.info()["pictures"][0]["text"] == ["Drain plug"]
    assert (figure.pick(43, 40), figure.pick(43, 40, tolerance=4)) == (None, figure["square"])
    figure["square"].interactive = False
    assert figure.pick(30, 40) is None


def test_styles_are_set_together_or_not_at_all(figure):
    square = figure["square"]
    square.set_style(fill_colour="#00ff00", edge_visibility=False)
    assert (colour_at(figure, 30, 40), square.style("edge-visibility")) == (GREEN, "off")
    for wrong in ({"intensity": "bright"}, {"background_color": "#000000"}, {"gloss": 1}):
        with pytest.raises(webcgm.Error):
            square.set_style(fill_color="#0000ff", **wrong)
    assert colour_at(figure, 30, 40) == GREEN
    square.set_style(fill_color=None)
    figure.picture.set_style(background_color="#00ff00")
    assert (colour_at(figure, 30, 40), colour_at(figure, 1, 1)) == (RED, GREEN)


def test_attributes_layers_and_transforms(figure):
    bar, untouched = figure["bar"], figure.copy()
    bar.screentip, bar.links = "<Läufer>", ["a.cgm", webcgm.Link("b.cgm", 'it\'s "b"')]
    assert (bar.screentip, bar.links[1].title) == ("<Läufer>", 'it\'s "b"')
    assert "&lt;Läufer" in figure.to_svg()
    bar.screentip, bar.links, bar.transform = None, [], webcgm.Matrix(f=-60)
    assert (bar.screentip, bar.links, colour_at(figure, 170, 15)) == (None, (), BLUE)
    figure.set_layer_visibility("Shapes", False)
    assert [(it.name, it.visible) for it in figure.layers()] == [("Shapes", False)]
    with pytest.raises(TypeError):
        bar.visible = "off"
    bar.visible = True
    assert (colour_at(figure, 30, 40), colour_at(figure, 170, 15)) == (WHITE, BLUE)
    with pytest.raises(KeyError):
        figure.set_layer_visibility("Other", True)
    assert colour_at(untouched, 30, 40) == RED
    figure.reload_picture()
    assert figure.to_svg() == untouched.to_svg()


def test_highlights_and_fragments(figure):
    figure.set_highlight_colour("lime")
    figure.highlight("bar")
    assert (colour_at(figure, 140, 75) != BLUE, colour_at(figure, 30, 40)) == (True, RED)
    figure.highlight([figure["square"]], add=True)
    assert ids(figure.highlighted) == ["square", "bar"]
    with pytest.raises(webcgm.Error, match="another document"):
        figure.highlight(figure.copy()["bar"])
    figure.clear_highlight()
    assert figure.highlighted == []

    figure.navigate(figure["square"].links[0].uri)
    assert figure.view.centre == pytest.approx((140, 75))
    figure.view = None
    assert figure.view == (0, 0, 200, 100)
    with pytest.warns(webcgm.Warning, match="gone"):
        figure.navigate("id(gone)")
    with pytest.raises(webcgm.Error, match="view"):
        figure.view = (9, 9, 0, 0)


XCF = b"""<webcgm xmlns:m="urn:m"><grobject apsid="bar" screentip="Bar" m:part="7">
<m:note m:by="works">Oil <m:b>daily</m:b>.</m:note></grobject></webcgm>"""


def test_a_companion_file_adds_attributes_and_elements(figure):
    figure.apply_companion(XCF)
    bar = figure["bar"]
    assert (bar.screentip, bar.metadata, bar.children) == ("Bar", {"m:part": "7"}, [])
    (note,) = bar.metadata_elements
    assert (note.tag, note.get("{urn:m}by")) == ("{urn:m}note", "works")
    assert "".join(note.itertext()) == "Oil daily."
    with pytest.raises(webcgm.Error, match=r"^the companion file: line 2") as caught:
        figure.apply_companion(b"<webcgm>\n<a></b>")
    assert caught.value.kind == "malformed"


def test_a_fragment_reads_a_companion_only_from_beside_the_figure(tmp_path):
    (folder := tmp_path / "figures").mkdir()
    for path in (folder / "a b.xcf", tmp_path / "outside.xcf"):
        path.write_bytes(XCF)
    (folder / "figure.cgm").write_bytes(FIGURE.read_bytes())
    document = webcgm.open(folder / "figure.cgm")
    (folder / "link.xcf").symlink_to(tmp_path / "outside.xcf")
    for address in (
        "link.xcf",
        "a%00",
        "../outside.xcf",
        "%2e%2e/outside.xcf",
        tmp_path / "outside.xcf",
        "file:a",
    ):
        with pytest.raises(webcgm.Error, match="not beside the figure"):
            document.navigate(f"xcf({address})")
    document.navigate("#xcf(a%20b.xcf)")
    assert document["bar"].screentip == "Bar"


def test_callouts_get_their_parts_from_s1000d():
    assert webcgm.open(PUMP).hotspots() == []
    assert [it.names for it in webcgm.open(PUMP, callout_pattern="[37]").hotspots()] == [
        ("3",),
        ("7",),
    ]
    document = webcgm.open(PUMP, callouts=True, s1000d=MODULES / "catalogue.xml")
    (three,), part = document.structures_by_name("3"), document.parts()[2]
    assert three.screentip == "CP-1210: Impeller"
    assert (part.item, part.number, part.objects) == ("003", "CP-1210", (three,))
    assert "CP-1210" in three.metadata.values()
    with pytest.raises(webcgm.Error, match="s1000d"):
        webcgm.open(PUMP).parts()


def test_a_data_set_skips_in_a_folder_what_it_refuses_by_name(tmp_path):
    (tmp_path / "catalogue.XML").write_bytes((MODULES / "catalogue.xml").read_bytes())
    (tmp_path / "other.xml").write_text("<a/>")
    (tmp_path / "broken.xml").write_text("<dmodule><a>")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        modules = webcgm.DataSet(tmp_path)
    assert modules.modules == [str(tmp_path / "catalogue.XML")]
    assert ["broken.xml" in str(it.message) for it in caught] == [True]
    document = webcgm.open(PUMP.read_bytes(), file=PUMP.name, callouts=True, s1000d=modules)
    assert len(document.parts()) >= 8
    for name in ("other.xml", "broken.xml"):
        with pytest.raises(webcgm.Error, match=name):
            webcgm.DataSet(tmp_path / name)
