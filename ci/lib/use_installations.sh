# shellcheck shell=bash
# use_installations.sh DIRECTORY HIDDEN...: the half of ci/package-test that runs in a private mount
# namespace. DIRECTORY holds an installation and the packages.
set -euo pipefail
outside=$1
hidden=("${@:2}")
[[ $(readlink /proc/self/ns/mnt) != "$(readlink "/proc/$PPID/ns/mnt")" ]] ||
  { echo "error: run ci/package-test instead" >&2 && exit 2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

quietly() {
  "$@" >"$scratch/log" 2>&1 </dev/null || fail "$* failed: $(cat "$scratch/log")"
}

# try PREFIX: use the installation there as its user would.
try() {
  local prefix=$1 place launcher flags key
  printf '==> Using %s\n' "$prefix" >&2
  cd "$(mktemp -d -p "$scratch")"
  launcher=$("$prefix/bin/shoal" --version | sed -n 's/^launcher: //p')
  quietly "$launcher" -n 2 "$prefix/bin/shoal" run "$prefix/share/shoal/input/dam_break.yaml" \
    -grid_nx 128 -grid_ny 128
  if ! grep -q '"ranks": 2' dam_break/summary.json || ! grep -q '"finished"' dam_break/summary.json; then
    fail "the dam break did not finish on two ranks: $(cat dam_break/summary.json)"
  fi
  quietly "$prefix/bin/shoal-plot" map dam_break -o depth.png
  [[ $(file -b depth.png) == PNG* ]] || fail "shoal-plot drew no picture"
  quietly "$prefix/bin/shoal-import" raster --help
  quietly "$prefix/bin/shoal-study" check "$prefix/share/shoal/input/study.yaml"

  cp -R "$prefix/share/doc/shoal/docs/examples/embed/." .
  quietly cmake -S . -B build "-DCMAKE_PREFIX_PATH=$prefix"
  quietly cmake --build build
  flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs shoal)
  # pkg-config escapes spaces for the shell.
  eval "quietly cc main.c $flags -o by_pkg_config"
  for place in build/embed ./by_pkg_config; do
    quietly "$launcher" -n 2 "$place" pond.yaml
    rm -rf pond
  done

  MANWIDTH=200 man -M "$prefix/share/man" shoal-plot >page
  "$prefix/bin/shoal" --help | sed -nE '/^Each key/,$s/^  ([A-Za-z_.]+).*/\1/p' >keys
  [[ -s keys ]] || fail "shoal --help lists no keys"
  while read -r key; do
    grep -qE "^ {7}$key( |$)" page || fail "the man page lacks $key"
  done <keys
}

# Each library that the package's own programs and libraries load is in it or in its Depends.
check_depends() {
  local file name owner depends
  depends=$(dpkg-query -W -f=', ${Depends},' shoal)
  while read -r file; do
    [[ -f $file && $(file -b "$file") == ELF* ]] || continue
    for name in $(readelf -d "$file" | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
      owner=$(dpkg-query -S "*/$name" | sed 's/:.*//' | sort -u | paste -sd '|')
      [[ shoal$depends =~ (^|\ )($owner)[\ ,] ]] || fail "$file needs $name, which is not declared"
    done
  done < <(dpkg-query -L shoal)
}

cd /
scratch=$outside/scratch
mkdir "$scratch"
mount -t tmpfs scratch "$scratch"
# dpkg writes to layers that vanish with the namespace.
for place in usr var etc; do
  mkdir "$scratch/$place" "$scratch/$place-work"
  mount -t overlay layer -o "lowerdir=/$place,upperdir=$scratch/$place,workdir=$scratch/$place-work" "/$place"
done
for place in "${hidden[@]}"; do
  [[ ! -d $place ]] || mount -t tmpfs -o ro hidden "$place"
done
unset LD_LIBRARY_PATH PETSC_DIR PETSC_ARCH PYTHONPATH PKG_CONFIG_PATH CMAKE_PREFIX_PATH
export HOME=$scratch PYTHONDONTWRITEBYTECODE=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

mkdir "$scratch/an archive"
tar -xf "$outside"/shoal-*.tar.gz -C "$scratch/an archive" --strip-components=1
dpkg-deb --extract "$outside"/shoal_*.deb "$scratch/deb"
for place in "${hidden[@]}"; do
  ! grep -rlF "$place/" "$outside/installed" "$scratch/an archive" "$scratch/deb" ||
    fail "these files name $place"
done
try "$outside/installed"
try "$scratch/an archive"

# Slim systems tell dpkg to drop manuals.
quietly dpkg --no-triggers --path-include='*' --install "$outside"/shoal_*.deb
check_depends
unset PYTHONDONTWRITEBYTECODE
try /usr
quietly dpkg --no-triggers --remove shoal
[[ ! -e /usr/lib/shoal ]] || fail "removing the package leaves $(find /usr/lib/shoal)"
