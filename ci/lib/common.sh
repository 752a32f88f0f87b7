# shellcheck shell=bash
# What every script in ci/ needs: places, progress messages and Debian packages.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${SHOAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/shoal}
jobs=$(nproc)
export root cache jobs

say() { printf '==> %s\n' "$*" >&2; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# long_step TITLE LOG COMMAND...: keep the command's output in LOG, report every half minute that
# it is still running, and show the end of the log if it fails.
long_step() {
  local title=$1 log=$2 start=$SECONDS next=30 worker
  shift 2
  say "$title"
  mkdir -p "$(dirname "$log")"
  "$@" >"$log" 2>&1 &
  worker=$!
  # A background job ignores the terminal's interrupt, so pass it on.
  trap 'pkill -TERM -P "$worker"; kill "$worker"; exit 130' INT TERM
  while kill -0 "$worker" 2>/dev/null; do
    sleep 0.2
    if ((SECONDS - start >= next)); then
      printf '    still at it after %d s (log: %s)\n' "$next" "$log" >&2
      next=$((next + 30))
    fi
  done
  trap - INT TERM
  if ! wait "$worker"; then
    tail -n 40 "$log" >&2
    printf 'error: "%s" failed; the whole log is %s\n' "$title" "$log" >&2
    return 1
  fi
}

is_installed() { [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

refresh_lists() { as_root apt-get update; }

# need_packages NAME...: install those that are missing, through sudo where not root.
need_packages() {
  local name missing=()
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian; assuming that the equivalents of these are installed: $*"
    return
  fi
  for name in "$@"; do is_installed "$name" || missing+=("$name"); done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    say "Installing packages needs sudo"
    sudo true || die "cannot use sudo; ask for these packages: ${missing[*]}"
  fi
  long_step "Refreshing the package lists" "$cache/logs/apt-update.log" refresh_lists ||
    say "Going on with the lists that are there"
  long_step "Installing ${missing[*]}" "$cache/logs/apt-install.log" \
    as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"
}

# need_python_tools NAME PACKAGE...: a cached virtual environment that also sees Debian's Python
# packages. Prints its bin directory.
need_python_tools() {
  local venv=$cache/venv-$1
  shift
  if [[ $(cat "$venv/installed" 2>/dev/null) != "$*" ]]; then
    need_packages python3-venv
    rm -rf "$venv"
    /usr/bin/python3 -m venv --system-site-packages "$venv" >&2 || return 1
    long_step "Installing $*" "$cache/logs/pip.log" "$venv/bin/pip" install "$@" || return 1
    printf '%s' "$*" >"$venv/installed"
  fi
  printf '%s\n' "$venv/bin"
}
