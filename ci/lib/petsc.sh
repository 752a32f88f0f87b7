# shellcheck shell=bash
# Provide a PETSc. Debian's binary one is linked to Open MPI, so for MPICH we build its source.
: "${cache:?source common.sh first}" "${jobs:?}" "${root:?}"

# fetch_debian_petsc DIRECTORY: unpack Debian's source package into DIRECTORY/source. It uses a
# private apt state derived from the machine's own sources, so it needs no root and changes nothing.
fetch_debian_petsc() {
  local work=$1 file
  mkdir -p "$work/sources" "$work/lists/partial" "$work/cache"
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list; do
    [[ -f $file ]] && sed -nE 's/^[[:space:]]*deb[[:space:]]/deb-src /p' "$file"
  done >"$work/sources/derived.list"
  for file in /etc/apt/sources.list.d/*.sources; do
    [[ -f $file ]] && sed -E 's/^Types:.*/Types: deb-src/' "$file" >"$work/sources/${file##*/}"
  done
  local apt=(apt-get -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$work/sources"
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  # A third-party repository without sources fails the update, yet Debian's lists still arrive.
  "${apt[@]}" update || true
  (cd "$work" && "${apt[@]}" source petsc && mv petsc-*/ source)
}

# fetch_newest_petsc DIRECTORY: unpack the source in PyPI's petsc into DIRECTORY/source.
fetch_newest_petsc() {
  local work=$1
  /usr/bin/python3 -m venv "$work/venv" &&
    "$work/venv/bin/pip" download --no-deps --no-binary petsc --dest "$work" petsc &&
    mkdir "$work/source" &&
    tar -xf "$work"/petsc-*.tar.gz -C "$work/source" --strip-components=1 --no-same-owner
}

# compile_petsc SOURCE PREFIX [CONFIGURE OPTION...]. A package that carries it needs the licence.
compile_petsc() (
  local prefix=$2
  cd "$1" || exit
  shift 2
  unset PETSC_DIR PETSC_ARCH CC CXX
  /usr/bin/python3 ./configure --prefix="$prefix" --with-cc=mpicc.mpich --with-mpiexec=mpiexec.mpich \
    --with-cxx=0 --with-fc=0 --with-debugging=0 --with-x=0 --with-make-np="$jobs" "$@" &&
    MAKEFILES=$root/ci/lib/petsc_unused.mk make all && make install && cp LICENSE "$prefix" && touch "$prefix/complete"
)

# cached_petsc NAME FETCHER [CONFIGURE OPTION...]: build $cache/NAME against MPICH unless it is
# there, and leave PETSC_DIR naming it. Fails if the source cannot be had; exits if it does not build.
cached_petsc() {
  local name=$1 fetcher=$2 work=$cache/$1-work lock status=0
  shift 2
  need_packages mpich libmpich-dev libhdf5-mpich-dev dpkg-dev || exit
  export PETSC_DIR=$cache/$name PETSC_ARCH=
  mkdir -p "$cache"
  exec {lock}>"$cache/$name.lock"
  flock -n "$lock" || { say "Waiting for another build of PETSc" && flock "$lock"; }
  rm -rf "$work"
  if [[ -f $PETSC_DIR/complete ]]; then
    say "Using the cached PETSc in $PETSC_DIR"
  elif long_step "Fetching PETSc's source" "$cache/logs/$name-fetch.log" "$fetcher" "$work"; then
    long_step "Building PETSc against MPICH (once; about five minutes on two cores)" \
      "$cache/logs/$name-build.log" compile_petsc "$work/source" "$PETSC_DIR" "$@" || exit
    rm -rf "$work"
  else
    status=1
  fi
  exec {lock}>&-
  return "$status"
}

# debian_petsc: leave PETSC_DIR naming Debian's binary PETSc. Its Open MPI would take over mpicc,
# mpiexec and h5pcc for everybody on the machine, so those that exist are pinned first.
debian_petsc() {
  local name value as_root=()
  ((EUID == 0)) || as_root=(sudo)
  if ! is_installed libhdf5-openmpi-dev; then
    while read -r name _ value; do
      "${as_root[@]}" update-alternatives --quiet --set "$name" "$value" || true
    done < <(update-alternatives --get-selections | grep -E '^(mpi|h5pcc|hdf5)')
  fi
  need_packages libpetsc-real-dev libhdf5-openmpi-dev openmpi-bin
  export PETSC_DIR=/usr/lib/petsc PETSC_ARCH=
}

# provide_petsc: leave PETSC_DIR naming a usable PETSc.
provide_petsc() {
  if [[ -n ${PETSC_DIR:-} ]]; then
    [[ -f $PETSC_DIR/${PETSC_ARCH:-}/include/petscconf.h ]] ||
      die "PETSC_DIR=$PETSC_DIR (PETSC_ARCH=${PETSC_ARCH:-}) holds no built PETSc; correct or unset it"
    say "Using the PETSc in $PETSC_DIR"
  elif ! cached_petsc petsc-mpich fetch_debian_petsc COPTFLAGS=-O2; then
    say "No source package to be had: falling back on Debian's binary PETSc and its Open MPI"
    debian_petsc
  fi
}
