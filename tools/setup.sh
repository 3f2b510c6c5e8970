# shellcheck shell=bash
# Sourced by the scripts that need packages or a build. All messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build="$root/build"

say() { echo "sdckit: $*" >&2; }
die() {
  say "error: $*"
  exit 2
}
has() { command -v "$1" >/dev/null; }
job_count() { "$root/tools/setup/jobs"; }

choose_generator() {
  generator=""
  if has ninja; then generator=Ninja; fi
}

# Scripts that install or build take turns, from this call until end_turn.
take_turn() {
  mkdir -p "$build" || die "cannot write to $build"
  exec 9>"$build/.lock"
  # Some file systems of clusters have no locks.
  if has flock; then flock 9 2>/dev/null || true; fi
  use_what_was_installed
}
end_turn() { exec 9>&-; }

# build_target TARGET [CMAKE OPTION...]
build_target() {
  local target=$1
  shift
  # Tests are off until tools/test has installed their packages.
  if [[ ! -e $build/CMakeCache.txt ]]; then
    choose_generator
    set -- ${generator:+-G"$generator"} -DSDCKIT_TESTS=OFF "$@"
  fi
  {
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" &&
      cmake --build "$build" --target "$target" --parallel "$(job_count)"
  } >&2 </dev/null || die "the build failed"
}

# shellcheck source=tools/setup/apt.sh
source "$root/tools/setup/apt.sh"
# shellcheck source=tools/setup/dependencies.sh
source "$root/tools/setup/dependencies.sh"
