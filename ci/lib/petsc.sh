# shellcheck shell=bash
# Provide a PETSc. Debian's binary one is linked to Open MPI, so for MPICH we build its source.
: "${cache:?source common.sh first}" "${jobs:?}"

# fetch_petsc_source DIRECTORY: unpack Debian's source package into DIRECTORY/source. It uses a
# private apt state derived from the machine's own sources, so it needs no root and changes nothing.
fetch_petsc_source() {
  local work=$1 file
  rm -rf "$work"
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

# compile_petsc SOURCE PREFIX [CONFIGURE OPTION...]
compile_petsc() (
  local prefix=$2
  cd "$1" || exit
  shift 2
  unset PETSC_DIR PETSC_ARCH
  /usr/bin/python3 ./configure --prefix="$prefix" --with-cc=mpicc.mpich --with-mpiexec=mpiexec.mpich \
    --with-cxx=0 --with-fc=0 --with-debugging=0 --with-x=0 --with-make-np="$jobs" COPTFLAGS=-O2 "$@" &&
    make all && make install && touch "$prefix/complete"
)

# provide_petsc: leave PETSC_DIR naming a usable PETSc.
provide_petsc() {
  if [[ -n ${PETSC_DIR:-} ]]; then
    [[ -f $PETSC_DIR/${PETSC_ARCH:-}/include/petscconf.h ]] ||
      die "PETSC_DIR=$PETSC_DIR (PETSC_ARCH=${PETSC_ARCH:-}) holds no built PETSc; correct or unset it"
    say "Using the PETSc in $PETSC_DIR"
    return
  fi
  need_packages mpich libmpich-dev libhdf5-mpich-dev dpkg-dev
  export PETSC_DIR=$cache/petsc-mpich PETSC_ARCH=
  local work=$cache/petsc-work lock
  mkdir -p "$cache"
  exec {lock}>"$cache/petsc.lock"
  flock -n "$lock" || { say "Waiting for another build of PETSc" && flock "$lock"; }
  if [[ -f $PETSC_DIR/complete ]]; then
    say "Using the cached PETSc in $PETSC_DIR"
  elif long_step "Fetching PETSc's source" "$cache/logs/petsc-fetch.log" fetch_petsc_source "$work"; then
    long_step "Building PETSc against MPICH (once; about five minutes on two cores)" \
      "$cache/logs/petsc-build.log" compile_petsc "$work/source" "$PETSC_DIR"
    rm -rf "$work"
  else
    say "No source package to be had: falling back on Debian's binary PETSc and its Open MPI"
    need_packages libpetsc-real-dev libhdf5-openmpi-dev openmpi-bin
    PETSC_DIR=/usr/lib/petsc
  fi
  exec {lock}>&-
}
