"""The check of the folders' order in ci/lint, on small trees with one fault each."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[2] / "ci/lib/check_layers.py"


def check(root, files):
    for name, text in files.items():
        source = root / "src" / name
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(text + "\n")
    for source in root.glob("src/*/*.c"):
        objects = root / "build/src" / source.parent.name / "CMakeFiles/layer.dir"
        objects.mkdir(parents=True, exist_ok=True)
        target = objects / f"{source.name}.o"
        subprocess.run(["cc", "-c", f"-I{root / 'src'}", source, "-o", target], check=True)
    command = [sys.executable, CHECK, root / "src", root / "build"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_tree_in_order_passes(tmp_path):
    files = {
        "base/a.h": "int a(void);",
        "base/a.c": '#include "base/a.h"\nint a(void) { return 1; }',
        "sweep/sweep.h": '#include "base/a.h"',
        "output/b.c": '#include "sweep/sweep.h"\nint b(void) { return a(); }',
    }
    assert check(tmp_path, files).returncode == 0


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"model/a.h": '#include "case/b.h"'}, "model/a may not include case/b.h"),
        ({"output/a.h": '#include "sweep/layout.h"'}, "may not include sweep/layout.h"),
        ({"extras/a.h": ""}, "extras has no place"),
        ({"case/a.h": '#include "case/b.h"', "case/b.h": '#include "case/a.h"'}, "a circle"),
        (
            {
                "case/all.h": "int a(void), b(void);",
                "case/a.c": '#include "case/all.h"\nint a(void) { return b(); }',
                "case/b.c": '#include "case/all.h"\nint b(void) { return a(); }',
            },
            "case/a uses case/b",
        ),
    ],
)
def test_a_fault_is_named(tmp_path, files, complaint):
    result = check(tmp_path, files)
    assert result.returncode == 1
    assert complaint in result.stderr
