#!/usr/bin/env bash
# Runs each command once, and then pytest with the given arguments, on Windows Python under Wine.
# It needs Debian or Ubuntu on x86-64, and micromamba. All that it sets up stays in build/wine.
set -euo pipefail
cd "$(dirname "$0")/.."

version=${WINDOWS_PYTHON:-3.12}
export WINEPREFIX=${WINE_FOLDER:-$PWD/build/wine}/$version
drive=$WINEPREFIX/drive_c
export LC_ALL=C.UTF-8 WINEDEBUG=-all
# A call that Wine lacks should end the process, and not wait for a debugger.
export WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe="

install_wine() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq -y --no-install-recommends wine wine64
}

install_python() {
    wineboot --init
    wine winecfg -v win10
    # Without this drive, Linux's own files are out of reach, as they are on Windows.
    rm -f "$WINEPREFIX/dosdevices/z:"
    micromamba create --quiet --yes --prefix "$drive/python" --platform win-64 \
        --channel conda-forge "python=$version"
    # A lower-case lib would hide Lib. And Wine 8 lacks the system calls behind the other two.
    rm -rf "$drive/python/lib" "$drive/python/DLLs/_wmi.pyd"
    sed -i 's/hasattr(_winapi, "CopyFile2")/False/' "$drive/python/Lib/shutil.py"
    python3 -m pip install --quiet --no-compile --target "$drive/python/Lib/site-packages" \
        --platform win_amd64 --python-version "$version" --only-binary :all: \
        ply==3.11 'bitarray<4' tqdm 'numpy<3' pytest pytest-xdist hypothesis colorama exceptiongroup tomli
    touch "$drive/python/ready"
}

# Under Wine, Python's standard streams must be pipes.
python() { true | wine 'C:\python\python.exe' "$@" 2>&1 | cat; }

irlive() {
    echo "irlive $*"
    python -m irlive "$@" >"$drive/output.txt" || { cat "$drive/output.txt" && exit 1; }
}

command -v micromamba >/dev/null || { echo "This needs micromamba on the PATH." >&2 && exit 2; }
command -v wine >/dev/null || install_wine
mkdir -p "$WINEPREFIX"
wineserver --persistent </dev/null &>/dev/null
trap 'wineserver --kill' EXIT
[[ -e $drive/python/ready ]] || install_python </dev/null
wineboot </dev/null &>/dev/null

rm -rf "$drive/irlive"
mkdir "$drive/irlive"
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$drive/irlive"
cd "$drive/irlive"
export PYTHONPATH='C:\irlive' WINEPATH='C:\python'
# NumPy, which one test uses, needs Microsoft's C library, which comes with this Python.
export WINEDLLOVERRIDES="$WINEDLLOVERRIDES;ucrtbase=n,b"

python -VV
for command in table summary ranges interference check report lower allocate run; do
    irlive "$command" 'examples\sum.spg'
done
irlive why 'examples\sum.spg' --pos 5 --var 1
irlive blocks 'examples\loop.blocks'
irlive classify 'examples\branches.classify'
irlive verify 'examples\sum.spg' 'examples\sum_mended.kg'
irlive test --count 2 --as spiglet -- python 'examples\linear_scan.py'
irlive bench --sizes 100
irlive generate --shape many --size 70000 -o 'C:\large.spg'
irlive table 'C:\large.spg' --jobs 2 --format csv -o 'C:\large.csv'
irlive diff 'C:\large.spg' 'C:\large.csv'
python -m pytest "$@"
