import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
import sympy

import numerics
from numerics.compiling import compiled, inlined, pasted

_FIRST_RUN = "import numerics; numerics.Replicator([[0, 1], [1, 0]]).simulate([0.9, 0.1], [1], rk2_step=0.1)"


@pytest.fixture
def unwritable_install(tmp_path):
    """A file stands where each cache folder would go, which stops even root."""
    package = tmp_path / "numerics"
    shutil.copytree(Path(numerics.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    for module in package.rglob("__init__.py"):
        (module.parent / "__pycache__").touch()
    return tmp_path


def notices(install, user_cache):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    environment |= {"PYTHONPATH": str(install), "XDG_CACHE_HOME": str(user_cache)}
    run = subprocess.run(
        [sys.executable, "-c", _FIRST_RUN], cwd=install, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's cache folder as Linux does")
def test_a_read_only_install_compiles_once_for_each_version_and_says_so(unwritable_install):
    user_cache = unwritable_install / "cache"
    assert "later runs reuse it" in notices(unwritable_install, user_cache)
    assert notices(unwritable_install, user_cache) == ""
    with (unwritable_install / "numerics/integration/runs.py").open("a") as upgraded:
        upgraded.write("# a file that the kernel only calls into\n")
    assert "Compiling" in notices(unwritable_install, user_cache)


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's cache folder as Linux does")
def test_with_nowhere_to_write_it_still_runs(unwritable_install):
    assert "set NUMBA_CACHE_DIR" in notices(unwritable_install, unwritable_install / "numerics/__pycache__")


@pytest.mark.parametrize("mark", [inlined, pasted])
def test_an_inner_function_refuses_a_call_from_python_and_serves_compiled_code(mark):
    double = mark(lambda x: 2 * x)
    assert numba.njit(lambda x: double(x) + 1)(1.5) == 4
    with pytest.raises(TypeError, match="only compiled code"):
        double(1.5)


def test_a_users_function_that_has_no_module_compiles():
    x = sympy.Symbol("x")
    assert numba.njit(sympy.lambdify(x, x**2))(3.0) == 9


@pytest.mark.parametrize("kept", [0, 30], ids=["emptied", "truncated"])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_file_is_compiled_again_and_mended(tmp_path, monkeypatch, suffix, kept):
    def is_read_from_the_cache():
        def double(x):
            return 2 * x

        dispatcher = compiled(double)
        assert dispatcher(2) == 4
        return bool(dispatcher.stats.cache_hits)

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]
    (file,) = tmp_path.rglob(f"*.{suffix}")
    os.truncate(file, kept)
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]
