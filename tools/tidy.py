"""Runs clang-tidy on source files, passing over those that it has already found clean as they stand.

Usage: tidy.py BUILD_FOLDER FILE...
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY = "clang-tidy-19"
ROOT = Path(__file__).resolve().parent.parent
CLEAN = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "multidrop" / "tidy"


def fingerprint(entry: dict[str, str], tool: str) -> str:
    """Covers the tool, its settings, the flags, and the source with every project header it includes."""
    command = shlex.split(entry["command"])
    output = command.index("-o")
    del command[output:output + 2]
    rule = subprocess.run([*command, "-MM"], cwd=entry["directory"], check=True, text=True,
                          stdout=subprocess.PIPE).stdout
    digest = hashlib.sha256((tool + " ".join(command).replace(str(ROOT), "")).encode())
    for name in [str(ROOT / ".clang-tidy"), *shlex.split(rule.replace("\\\n", " "))[1:]]:
        digest.update(Path(entry["directory"], name).read_bytes())
    return digest.hexdigest()


def main(build: str, files: list[str]) -> int:
    entries = {Path(e["file"]): e for e in json.loads(Path(build, "compile_commands.json").read_text())}
    tool = subprocess.run([TIDY, "--version"], check=True, text=True, stdout=subprocess.PIPE).stdout
    CLEAN.mkdir(parents=True, exist_ok=True)

    def check(name: str) -> bool:
        entry = entries.get(Path(name).resolve())
        if entry is None:
            print(f"{name}: no target builds this file")
            return False
        mark = CLEAN / fingerprint(entry, tool)
        if mark.exists():
            return True
        command = [TIDY, "-p", build, "--quiet", "--extra-arg=-Wno-unknown-warning-option", name]
        result = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if result.returncode != 0:
            print(result.stdout, flush=True)
            return False
        mark.touch()
        return True

    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
        results = list(pool.map(check, files))
    print(f"clang-tidy: {sum(results)} of {len(results)} files clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
