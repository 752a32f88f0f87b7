# shellcheck shell=bash
# Install what a build needs, and build into build/.
: "${root:?source common.sh first}" "${jobs:?}"

# set_up [PACKAGE...]: the compilers, libraries and PETSc, and any further packages.
set_up() {
  need_packages build-essential cmake pkg-config procps libyaml-dev libmuparser-dev libjson-c-dev libtiff-dev \
    liblapack-dev libblas-dev python3 python3-h5py python3-numpy python3-matplotlib python3-yaml "$@"
  provide_petsc
  # Somebody else's PETSc may come without an HDF5; Debian has one for each of its MPIs.
  if [[ -z ${HDF5_ROOT:-} ]] && ! command -v h5pcc >/dev/null; then
    if grep -qE 'PETSC_HAVE_(OMPI_MAJOR_VERSION|OPENMPI) ' "$PETSC_DIR/${PETSC_ARCH:-}/include/petscconf.h"; then
      need_packages libhdf5-openmpi-dev
    else
      need_packages mpich libhdf5-mpich-dev
    fi
  fi
}

# The instruction sets that this processor runs, the best first, as a list for SHOAL_SIMD.
own_instruction_sets() {
  if grep -qw avx512dq /proc/cpuinfo; then printf 'avx512;'; fi
  if grep -qw avx2 /proc/cpuinfo; then printf 'avx2;'; fi
  printf portable
}

# build [CMAKE OPTION...]
build() {
  local made=$root/build/CMakeCache.txt
  # What CMake found belongs to one PETSc and one place of the checkout.
  if [[ -f $made ]] && ! { grep -qxF "PETSC_DIR:PATH=$PETSC_DIR" "$made" &&
    grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$made"; }; then
    rm -rf "$made" "$root/build/CMakeFiles"
  fi
  long_step "Configuring Shoal" "$root/build/configure.log" \
    cmake -S "$root" -B "$root/build" "-DPETSC_DIR=$PETSC_DIR" "-DPETSC_ARCH=${PETSC_ARCH:-}" "$@"
  long_step "Building Shoal" "$root/build/build.log" cmake --build "$root/build" -j "$jobs"
}

# Open MPI must be told to run as root and on more ranks than cores. MPICH ignores these.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
