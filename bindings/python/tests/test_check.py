import pickle
import shutil

import pytest
from conftest import MODULES, PUMP, SAMPLE, metafile

import webcgm


def test_a_report_has_a_verdict_and_findings():
    report = webcgm.check(SAMPLE)
    assert (report.conforms, report.subject, report.edition) == (True, "metafile", "2.1")
    assert str(report).startswith(f"{SAMPLE}: ")

    report = webcgm.check(data := metafile("CIRCLE 1;"))
    (finding,) = [it for it in report.findings if it.element == "CIRCLE"]
    assert (report.conforms, finding.severity, finding.location.line) == (False, "error", 2)
    assert pickle.loads(pickle.dumps(report)) == report
    assert (bool(report), webcgm.check(data, file="a.cgm").file) == (False, "a.cgm")
    quiet = webcgm.check(data, ignore=finding.clause)
    assert (finding in quiet.findings, quiet.ignored > 0) == (False, True)
    assert not webcgm.check(data, profile="declared").judged_by_webcgm
    assert webcgm.check(b"<webcgm/>").subject == "companion file"


def test_what_cannot_be_checked_raises(tmp_path):
    with pytest.raises(webcgm.Error, match="not a CGM"):
        webcgm.check(b"words")
    with pytest.raises(FileNotFoundError):
        webcgm.check(tmp_path / "missing.cgm")
    with pytest.raises(webcgm.Error, match="check_delivery"):
        webcgm.check(tmp_path)
    with pytest.raises(webcgm.Error, match="profile"):
        webcgm.check(SAMPLE, profile="ata")
    with pytest.raises(TypeError, match="strict"):
        webcgm.check(SAMPLE, strict=True)


def test_a_delivery_goes_on_after_a_bad_file_and_misses_a_figure(tmp_path):
    (tmp_path / "a.cgm").write_text("words")
    shutil.copy(SAMPLE, tmp_path / "b.CGM")
    catalogue = shutil.copy(MODULES / "catalogue.xml", tmp_path)
    bad, good, gone, module = webcgm.check_delivery([tmp_path, "gone.cgm"], s1000d=catalogue)
    assert (bad.conforms, bad.error.kind, gone.error.kind) == (False, "not-cgm", "io")
    assert (good.file, good.error) == (str(tmp_path / "b.CGM"), None)
    assert (module.subject, module.conforms) == ("S1000D module", False)

    shutil.copy(PUMP, tmp_path)
    reports = webcgm.check_delivery(tmp_path, s1000d=catalogue, callouts=True)
    assert [it.subject for it in reports] == ["metafile", None, "metafile"]
