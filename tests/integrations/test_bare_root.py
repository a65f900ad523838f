"""The checkout installs all that it needs."""

from harness.gateway import CHECKOUT
from harness.machine import DEBIAN_ROOT, run


def test_run_test_passes_on_a_debian_that_has_only_apt(bare_root, tmp_path):
    run("sh", "-ec", "git ls-files -z --cached --others --exclude-standard | "
        f"xargs -0 cp --parents --no-dereference --preserve=mode --target-directory={tmp_path}", cwd=CHECKOUT)
    run(DEBIAN_ROOT, "run", bare_root, tmp_path, "./run", "test", timeout=2 * 3600)
