"""What `pip install` gives: the command, the types, and a package that the manual is true of."""

import http.client
import importlib.metadata
import json
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import FIGURE, MODULES, ROOT, SAMPLE

import webcgm

COMMAND = Path(sys.executable).with_name("webcgm")


def run(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, timeout=300)


def test_it_is_one_typed_abi3_wheel_with_the_librarys_version():
    package = importlib.metadata.distribution("webcgm")
    assert "Tag: cp310-abi3-" in package.read_text("WHEEL")
    names = {it.name for it in package.files}
    assert {"py.typed", "_native.pyi", "LICENSE-MIT", "GUST-FONT-LICENSE.txt"} <= names
    assert ROOT / "bindings" not in Path(webcgm.__file__).parents
    assert package.version == webcgm.__version__
    assert f'\nversion = "{webcgm.__version__}"\n' in (ROOT / "Cargo.toml").read_text()


def test_the_command_gives_what_the_package_does(figure):
    assert run("--version").stdout.decode() == f"webcgm {webcgm.__version__}\n"
    assert run("render", FIGURE, "--width", "90", "-o", "-").stdout == figure.to_png(width=90)
    assert json.loads(run("info", FIGURE, "--json").stdout) == figure.info()
    assert run("check", FIGURE).stdout.decode() == f"{webcgm.check(FIGURE)}\n"
    assert [run(*it).returncode for it in (["info", "missing.cgm"], ["--nonsense"])] == [1, 2]


def test_ctrl_c_ends_the_command():
    def default_signals():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [sys.executable, "-m", "webcgm", "info", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, preexec_fn=default_signals) as process:
        # More than a pipe holds, so the command is reading once this has been written.
        process.stdin.write(bytes(1 << 21))
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT


def test_the_command_serves():
    command = [COMMAND, "serve", FIGURE.parent, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            port = re.search(rb"127\.0\.0\.1:(\d+)", server.stdout.readline())[1]
            connection = http.client.HTTPConnection("127.0.0.1", int(port), timeout=60)
            connection.request("GET", "/figure.cgm?format=png&width=20")
            assert connection.getresponse().read().startswith(b"\x89PNG")
        finally:
            server.terminate()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual_run(page, tmp_path, monkeypatch):
    shutil.copytree(MODULES, tmp_path / "examples/s1000d")
    shutil.copy(SAMPLE, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    exec("\n".join(examples), {})
    assert list(tmp_path.glob("*.png"))
