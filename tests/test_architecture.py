import ast
import subprocess
import sys
from pathlib import Path

import pytest

import tscc_symbolic

PACKAGE = Path(tscc_symbolic.__file__).parent
LOWER = {"symbolic", "prover", "formulas", "claims", "contests", "solvers"}
MAY_IMPORT = {
    "symbolic": set(),
    "prover": {"symbolic"},
    "formulas": {"symbolic"},
    "claims": {"symbolic", "formulas", "prover"},
    "contests": {"formulas"},
    "solvers": {"formulas", "contests"},
    "reports": LOWER,
    "cli": LOWER | {"reports"},
}


def imported_parts(path):
    """The top-level parts of the package that a module imports, inside functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for name in names:
            package, _, rest = name.partition(".")
            if package == "tscc_symbolic":
                yield rest.partition(".")[0]


def test_every_folder_has_a_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(MAY_IMPORT)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_point_one_way(folder):
    allowed = MAY_IMPORT[folder] | {folder, "errors"}
    for path in (PACKAGE / folder).rglob("*.py"):
        assert set(imported_parts(path)) <= allowed, path


@pytest.mark.parametrize(
    "code", ["import tscc_symbolic", "from tscc_symbolic.formulas import discrimination_gain"]
)
def test_importing_loads_no_heavy_library(code):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"z3", "scipy.stats", "matplotlib", "pandas"} & set(loaded)
