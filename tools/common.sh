# shellcheck shell=bash
# What the scripts in tools/tasks share. They run from the top of the checkout.

# Debian's modules belong to this interpreter, whichever python3 comes first on PATH.
export PYTHON=/usr/bin/python3

# Each module as one translation unit: much quicker for builds that are made whole and seldom.
UNITY=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# need LIST...: installs what is missing of the named lists in tools/packages.
need() {
    local list package missing=()
    for list in "$@"; do
        while read -r package; do
            [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == *installed* &&
                $(dpkg-query -W -f '${db:Status-Status}\n' "$package") != *not-installed* ]] ||
                missing+=("$package")
        done <"tools/packages/$list"
    done
    ((${#missing[@]})) || return 0
    echo "Installing: ${missing[*]}" >&2
    as_root apt-get update -qq >&2 || echo "Could not refresh every package list; trying anyway." >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# configure FOLDER [CMAKE OPTION...]. A folder that plain cmake made keeps its generator.
configure() {
    local folder=$1 generator=(-G Ninja)
    shift
    [[ -f $folder/CMakeCache.txt ]] && generator=()
    cmake -S . -B "$folder" "${generator[@]}" -DMULTIDROP_WERROR=ON --log-level=WARNING "$@" >&2
}

# compile FOLDER [TARGET...]
compile() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "${JOBS:-$(nproc)}" ${1:+--target "$@"} >&2
}

# test_build FOLDER [PYTEST ARGUMENT...]: the unit tests, then the end-to-end tests, of one build.
test_build() {
    local folder=$1
    shift
    ctest --test-dir "$folder" --output-on-failure --no-tests=error --parallel "$(nproc)"
    MULTIDROP="$PWD/$folder/multidrop" "$PYTHON" -m pytest tests/e2e -n "${TEST_JOBS:-3}" "$@"
}

# test_sanitized FOLDER SANITIZERS [PYTEST ARGUMENT...]
test_sanitized() {
    local folder=$1 sanitizers=$2
    shift 2
    need build demo unit e2e
    configure "$folder" "${UNITY[@]}" -DMULTIDROP_TESTS=ON -DCMAKE_BUILD_TYPE=None -DMULTIDROP_SANITIZE="$sanitizers"
    compile "$folder"
    test_build "$folder" "$@"
}
