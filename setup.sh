#!/bin/bash
# Sets yacc-fill up on Debian or Ubuntu, installing the packages that are missing.
#   ./setup.sh        builds build/bin/yacc-fill and fills an example
#   ./setup.sh test   builds with -Werror in build-test/, and runs every test and check
#   ./setup.sh llvm N builds with LLVM N in build-llvm-N/, and runs the tests
#   ./setup.sh sanitize  builds the tool with ASan and UBSan, and has it fill random cuts of examples
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

# LLVM's CMake package needs zlib1g-dev and libzstd-dev, but does not depend on them.
build_packages=(g++ make cmake ninja-build bison flex cvc5 libpugixml-dev zlib1g-dev libzstd-dev)
test_packages=(libgtest-dev libgmock-dev libfl-dev python3 git patch file dpkg-dev procps byacc lcov)
# Other versions format and warn differently.
lint_packages=(clang-format-14 clang-tidy-14 shellcheck flake8 mypy)

is_installed() {
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# The oldest LLVM that is installed with libclang's headers, as CMakeLists.txt finds it; else nothing.
installed_llvm() {
    local version
    for version in {14..40}; do
        if is_installed "llvm-$version-dev" && is_installed "libclang-$version-dev"; then
            echo "$version"
            return
        fi
    done
}

# Takes the system's default LLVM, unless one is there already.
install_for_build() {
    local llvm=()
    [ -n "$(installed_llvm)" ] || llvm=(llvm-dev libclang-dev)
    install_missing "${build_packages[@]}" "${llvm[@]}" "$@"
}

install_missing() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "setup.sh: no apt-get here, so these or their equivalents must be installed: $*" >&2
        return
    fi
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ]; then
        as_root=(sudo)
        if ! command -v sudo >/dev/null; then
            echo "setup.sh: have root run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
    fi
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}"
}

# usage: configure DIRECTORY OPTION...
configure() {
    local generator=(-G Ninja)
    [ ! -f "$1/CMakeCache.txt" ] || generator=()
    cmake -S . -B "$@" "${generator[@]}" --log-level=WARNING
}

# usage: build DIRECTORY OPTION...
build() { cmake --build "$@" --parallel "$(nproc)"; }

fill_an_example() {
    local example=examples/b05-calculator
    configure build
    build build
    build/bin/yacc-fill $example/parser.y -e $example/examples.txt --diff
    echo "The tool is at build/bin/yacc-fill."
}

# usage: sources PATTERN COMMAND...   Runs the command on the matching files, on every core.
sources() {
    find setup.sh .ci tool runtime test -type f -regextype posix-extended -regex "$1" -print0 |
        xargs --null --max-procs "$(nproc)" --max-args 4 "${@:2}"
}

check_format() { sources '.*\.(cpp|h)' clang-format-14 --dry-run --Werror; }
# The build has one file for each folder, which includes that folder's sources.
check_tidy() {
    find build-test -path '*/Unity/*.cxx' -print0 |
        xargs --null --max-procs "$(nproc)" --max-args 1 clang-tidy-14 -p build-test --quiet
}
check_shell() { sources '.*\.(sh|bash)|\.ci/run|test/tools/[^.]*' shellcheck; }
check_python_style() { flake8 test; }
check_python_types() { mypy; }

# In the unity build, a file can lean on its neighbour's includes. This compiles each by itself.
check_separate_files() {
    configure build-separate -DCMAKE_UNITY_BUILD=OFF -DYACC_FILL_WERROR=ON &&
        python3 test/tools/check_separately.py build-separate
}

check_sanitized_readers() {
    local reader readers=(grammar-tests spec-tests dsl-tests)
    configure build-sanitized -DYACC_FILL_TESTS=ON -DCMAKE_BUILD_TYPE=None \
        -DCMAKE_CXX_FLAGS='-g1 -fsanitize=address,undefined -fno-sanitize-recover=all' &&
        build build-sanitized --target "${readers[@]}" || return
    for reader in "${readers[@]}"; do
        "build-sanitized/test/unit/$reader" --gtest_filter='*Mutated*' || return
    done
}

fill_random_cuts() {
    local top=$PWD work=build-sanitized-tool/cuts
    configure build-sanitized-tool -DCMAKE_BUILD_TYPE=None \
        -DCMAKE_CXX_FLAGS='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all'
    build build-sanitized-tool
    rm -rf $work && mkdir $work && cd $work
    python3 "$top/test/lit/robustness/Inputs/cut.py" "$PWD/../bin/yacc-fill" "$top/examples" 40 10
}

# usage: count_results CODE|CODE...   Counts in lit's report.
count_results() { grep -cE "\"code\": \"($1)\"" build-test/test/results.json || true; }

run_tests() {
    local check started passed failed skipped lit_status=0
    configure build-test -DYACC_FILL_TESTS=ON -DYACC_FILL_WERROR=ON
    build build-test
    : >build-test/test/results.json
    build build-test --target check || lit_status=$?
    passed=$(count_results 'PASS|XFAIL')
    failed=$(count_results 'FAIL|XPASS|UNRESOLVED|TIMEOUT')
    skipped=$(count_results 'UNSUPPORTED|SKIPPED')
    # lit can also fail before it runs a test.
    [ "$lit_status" -eq 0 ] || [ "$failed" -gt 0 ] || failed=1

    for check in format shell python_style python_types separate_files sanitized_readers tidy; do
        started=$SECONDS
        if "check_$check"; then
            passed=$((passed + 1))
            echo "ok: $check ($((SECONDS - started)) s)"
        else
            failed=$((failed + 1))
            echo "FAILED: $check"
        fi
    done
    [ "$skipped" -eq 0 ] || echo "Tests that this machine cannot run: $skipped"
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}

case "$*" in
"")
    install_for_build
    fill_an_example
    ;;
test)
    install_for_build "${test_packages[@]}" "${lint_packages[@]}"
    install_missing "llvm-$(installed_llvm)-tools"
    run_tests
    ;;
"llvm "[1-9][0-9])
    install_missing "${build_packages[@]}" "${test_packages[@]}" \
        "llvm-$2-dev" "libclang-$2-dev" "llvm-$2-tools"
    configure "build-llvm-$2" -DLLVM_DIR="/usr/lib/llvm-$2/cmake" -DYACC_FILL_TESTS=ON
    build "build-llvm-$2" --target check
    ;;
sanitize)
    install_for_build python3
    fill_random_cuts
    ;;
*)
    echo "usage: ./setup.sh [test | llvm VERSION | sanitize]" >&2
    exit 2
    ;;
esac
