# shellcheck shell=bash
# Sourced by the scripts that need packages or a build. All messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build="$root/build"

build_packages=(g++ cmake ninja-build libboost-dev libmpfr-dev libgmp-dev libeigen3-dev libflint-dev
  libflint-arb-dev libceres-dev libnlopt-dev libnlopt-cxx-dev libcli11-dev nlohmann-json3-dev
  libfmt-dev gnuplot-nox)
# shellcheck disable=SC2034
test_packages=(doctest-dev librapidcheck-dev clang gfortran git file dpkg-dev python3 python3-numpy
  python3-dev python3-venv python3-matplotlib pybind11-dev pkg-config groff-base texlive-latex-base)

die() {
  echo "sdckit: error: $*" >&2
  exit 2
}

is_installed() {
  # Any flavour of gnuplot will do.
  [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null && return
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "sdckit: no apt here. If the build fails, install what Debian calls: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    # FLINT 3 contains Arb.
    [[ $package == libflint-arb-dev && -e /usr/include/flint/arb.h ]] && continue
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || die "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "sdckit: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || echo "sdckit: apt-get update failed; going on" >&2
  if ! apt-cache show libflint-arb-dev 2>/dev/null | grep '^Version' >/dev/null; then
    read -ra missing <<<"${missing[*]/libflint-arb-dev/}"
  fi
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-remove \
    --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    die "could not install: ${missing[*]}"
}

# build_target TARGET [CMAKE OPTION...]. Concurrent calls take turns.
build_target() {
  local target=$1 generator=()
  shift
  command -v cmake >/dev/null || die "cmake is missing; install what Debian calls: ${build_packages[*]}"
  mkdir -p "$build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    # Tests are off until tools/test has installed their packages.
    if [[ ! -e $build/CMakeCache.txt ]]; then
      set -- -DSDCKIT_TESTS=OFF "$@"
      if command -v ninja >/dev/null; then generator=(-G Ninja); fi
    fi
    cmake -S "$root" -B "$build" --log-level=WARNING "${generator[@]}" "$@" &&
      cmake --build "$build" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"
  ) 9>"$build/.lock" >&2 </dev/null || die "the build failed"
}
