# shellcheck shell=bash
# Installs Debian's packages, and leaves those that the machine has as they are. Sourced by setup.sh.
# shellcheck disable=SC2086 # Lists are split at spaces.

apt_install=(install --yes --quiet=2 --no-install-recommends --no-remove --no-upgrade)

is_root() { (($(id -u) == 0)); }
is_on_terminal() { [[ -t 2 ]] && { : </dev/tty; } 2>/dev/null; }

# may_run_apt ARGUMENT...: sudo's rules can differ for each command. It lists them without a password
# only for some users, so on a terminal the groups of administrators count too.
may_run_apt() {
  is_root || sudo -n -l apt-get "$@" &>/dev/null ||
    { has sudo && is_on_terminal && id -Gn | grep -qwE 'sudo|admin|wheel'; }
}

# run_apt ARGUMENT...: as root. Off a terminal, sudo may not ask for a password.
run_apt() {
  local as_root="sudo -n"
  may_run_apt "$@" || return
  if is_on_terminal; then as_root=sudo; fi
  if is_root; then as_root=""; fi
  DEBIAN_FRONTEND=noninteractive $as_root apt-get "$@" >&2 </dev/null
}

# user_agrees PACKAGE...: on a terminal, asks before sudo is used. A no holds until the script ends.
user_agrees() {
  local answer
  if is_root || ! is_on_terminal; then return 0; fi
  [[ -z ${sudo_declined:-} ]] || return
  printf 'sdckit: run "sudo apt-get update", and install these with "sudo apt-get install"?\n  %s\n[y/N] ' "$*" >&2
  read -r answer </dev/tty || true
  [[ $answer =~ ^([yY]|[yY][eE][sS])$ ]] && return
  sudo_declined=yes
  return 1
}

# What apt would do. "Inst NAME [OLD] (NEW ..." is an upgrade, and "Inst NAME (NEW ..." is not.
apt_plan() { LC_ALL=C apt-get --simulate "${apt_install[@]}" "$@" 2>/dev/null; }

# Prints a request for these packages that upgrades nothing, or fails. --no-upgrade protects only
# the packages that are named, and a new one may need the exact version of an installed sibling.
# So the newcomers that share a version with an upgrade are asked for in the installed version.
request_without_upgrade() {
  local plan older
  plan=$(apt_plan "$@") || return
  older=$(awk '$1 == "Inst" && $3 ~ /^\[/ { installed[$4] = substr($3, 2, length($3) - 2) }
    $1 == "Inst" && $3 ~ /^\(/ { offered[$2] = $3 }
    END { for (name in offered) if (offered[name] in installed) print name "=" installed[offered[name]] }' <<<"$plan")
  if [[ -n $older ]]; then plan=$(apt_plan "$@" $older) || return; fi
  ! grep -qE '^(Inst [^ ]+ \[|Remv )' <<<"$plan" && echo "$@" $older
}

# install_with_apt PACKAGE...: leaves out those that would upgrade or remove another package, and
# then fails. It also fails where apt may not be used.
install_with_apt() {
  local package absent="" known="" harmless="" request
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      absent="$absent $package"
  done
  [[ -n $absent ]] || return 0
  has apt-get && may_run_apt "${apt_install[@]}" $absent && user_agrees $absent || return
  run_apt update --quiet=2 || say "apt-get update failed; going on"

  # Later releases have merged some packages: FLINT 3 contains Arb.
  for package in $absent; do
    if apt-cache show "$package" 2>/dev/null | grep '^Version' >/dev/null; then known="$known $package"; fi
  done
  [[ -n $known ]] || return 0
  if request=$(request_without_upgrade $known); then
    harmless=$known
  else
    for package in $known; do
      if request_without_upgrade $harmless "$package" >/dev/null; then
        harmless="$harmless $package"
      else
        say "apt cannot install $package without changing a package that you have"
      fi
    done
    [[ -n $harmless ]] && request=$(request_without_upgrade $harmless) || return
  fi
  say "installing with apt: $request"
  run_apt "${apt_install[@]}" $request && [[ $harmless == "$known" ]]
}
