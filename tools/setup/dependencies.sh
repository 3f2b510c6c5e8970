# shellcheck shell=bash
# Finds the dependencies in environment.yml, or installs them: with apt where that is allowed, and
# otherwise from conda-forge into build/env. Sourced by setup.sh. Keep to bash 3.2, which macOS has.
# shellcheck disable=SC2154,SC2086,SC2046 # setup.sh sets the variables; lists are split at spaces.

# Tests that need these are skipped without them, and conda-forge is not asked for them.
# shellcheck disable=SC2034
debian_test_tools=(clang file dpkg-dev groff-base texlive-latex-base texlive-pictures poppler-utils)

# needs PART...: a line "CONDA-NAME CHECK DEBIAN-NAME..." for each dependency of those parts.
needs() {
  awk -v parts=" $* " '$1 == "-" && $3 == "#" && index(parts, " " $4 " ") {
    $1 = $3 = $4 = ""; $0 = $0; $1 = $1; print }' "$root/tools/setup/environment.yml"
}
conda_names() { awk 'NF && !seen[$1]++ {printf "%s ", $1}'; }
debian_names() { awk '{for (i = 3; i <= NF; i++) if (!seen[$i]++) printf "%s ", $i}'; }

# Prints those of its arguments, the checks of environment.yml, that need CMake and fail. Without a
# working CMake and compiler nothing can be looked for, so all count as failed.
failed_in_cmake() {
  local probe="$build/probe" IFS=';'
  rm -rf "$probe"
  choose_generator
  cmake -S "$root/tools/setup" -B "$probe" ${generator:+-G"$generator"} "-DCHECKS=$*" &>"$probe.log" || true
  cat "$probe/failed.txt" 2>/dev/null || printf '%s\n' "$@"
  if grep -q 'or higher is required' "$probe.log"; then echo program:cmake; fi
}

# The lines of `needs PART...` that are not met.
unmet() {
  local failed="" checks name check debian program
  checks=$(needs "$@" | awk '$2 !~ /^program:/ {print $2}')
  [[ -z $checks ]] || failed=$(failed_in_cmake $checks)
  needs "$@" | while read -r name check debian; do
    if [[ $check == program:* ]] && ! grep -qxF "$check" <<<"$failed"; then
      for program in $(tr , ' ' <<<"${check#program:}"); do has "$program" && continue 2; done
    elif ! grep -qxF "$check" <<<"$failed"; then
      continue
    fi
    echo "$name $check $debian"
  done
}

# The installers of these programs often define a shell function only, and name the file in a variable.
conda_program() {
  local program
  for program in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    command -v "$program" && return
  done
}

# install_with_conda PREFIX PACKAGE...: creates that environment, or adds to it.
install_with_conda() {
  local prefix=$1 action=create program
  shift
  program=$(conda_program) || return
  if [[ -s $prefix/conda-meta/history ]]; then action=install; else rm -rf "$prefix"; fi
  say "installing from conda-forge into $prefix: $*"
  "$program" "$action" --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2 </dev/null
}

# Builds with the compilers and libraries of that environment alone.
use_environment() {
  export PATH="$1/bin:$PATH" CMAKE_PREFIX_PATH="$1" CXX="$1/bin/c++"
  # On Linux, ar and the other tools have a prefix, which CMake learns from the compiler's name.
  local prefixed
  prefixed="$1/bin/$(uname -m)-conda-linux-gnu-c++"
  [[ ! -x $prefixed ]] || CXX=$prefixed
  export PKG_CONFIG_PATH="$1/lib/pkgconfig:$1/share/pkgconfig"
  unset CMAKE_INCLUDE_PATH CMAKE_LIBRARY_PATH CPATH LIBRARY_PATH LD_LIBRARY_PATH CPPFLAGS CXXFLAGS LDFLAGS
}

use_what_was_installed() {
  [[ ! -s $build/env/conda-meta/history ]] || use_environment "$build/env"
  # Only gnuplot is wanted from its environment, so that comes last.
  [[ ! -d $build/gnuplot/bin ]] || export PATH="$PATH:$build/gnuplot/bin"
}

report_unmet() {
  local caveat=""
  [[ -e $build/probe/failed.txt ]] ||
    caveat="
CMake 3.22 and a C++20 compiler are needed to look for the libraries, so some of those may be there."
  die "these dependencies are missing or too old, and neither apt nor micromamba, mamba or conda could install them.
  In Debian:      $(debian_names <<<"$1")
  In conda-forge: $(conda_names <<<"$1")$caveat
Put micromamba on the PATH, which needs no root, or name their folders in CMAKE_PREFIX_PATH."
}

# provide PART...: ends the script unless all dependencies of those parts are there afterwards.
provide() {
  local missing
  missing=$(unmet "$@")
  if [[ -n $missing && ! -d $build/env ]]; then
    install_with_apt $(debian_names <<<"$missing") || true
    missing=$(unmet "$@")
  fi
  # The environment gets everything, since its libraries need its compiler.
  if [[ -n $missing ]] && conda_program >/dev/null; then
    [[ -s $build/env/conda-meta/history ]] || rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
    if install_with_conda "$build/env" $(needs build header "$@" | conda_names); then
      use_environment "$build/env"
      missing=$(unmet "$@")
    fi
  fi
  [[ -z $missing ]] || report_unmet "$missing"
}

# Only pictures need gnuplot, so it is no error when this fails. conda-forge's build brings Qt, and
# is fetched only with the argument "now".
provide_gnuplot() {
  has gnuplot || install_with_apt $(needs pictures | debian_names) || [[ ${1:-} != now ]] ||
    install_with_conda "$build/gnuplot" $(needs pictures | conda_names) || true
  [[ ! -d $build/gnuplot/bin ]] || export PATH="$PATH:$build/gnuplot/bin"
}
