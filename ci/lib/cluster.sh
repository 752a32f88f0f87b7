# shellcheck shell=bash
# Imitate a cluster's modules with copies of this machine's libraries, and build against them.
: "${root:?source common.sh first}" "${jobs:?}"

system_libraries() { printf '/usr/lib/%s\n' "$(gcc -print-multiarch)"; }
debian_hdf5() { printf '%s/hdf5/%s\n' "$(system_libraries)" "$1"; }

# module PREFIX HEADERS LIBRARIES: a prefix with copies of what two patterns match, and no .pc file.
module() {
  rm -rf "$1"
  mkdir -p "$1/include" "$1/lib"
  compgen -G "$2" | xargs -d '\n' cp -pRL -t "$1/include"
  compgen -G "$3" | xargs -d '\n' cp -a -t "$1/lib"
}

hdf5_module() {
  module "$1" '/usr/include/hdf5/mpich/*' "$(system_libraries)/libhdf5_mpich[._]*so*"
  ln -s libhdf5_mpich.so "$1/lib/libhdf5.so"
  ln -s libhdf5_mpich_hl.so "$1/lib/libhdf5_hl.so"
}

# try_cluster_build DIRECTORY COMPILER, with the PETSc in PETSC_DIR.
try_cluster_build() {
  local work=$1 modules=$1/modules library loaded
  module "$modules/petsc" "$PETSC_DIR/include/*" "$PETSC_DIR/lib/libpetsc.so*"
  module "$modules/yaml" /usr/include/yaml.h "$(system_libraries)/libyaml[.-]*"
  module "$modules/muparser" '/usr/include/muParser*' "$(system_libraries)/libmuparser.*"
  module "$modules/json-c" /usr/include/json-c "$(system_libraries)/libjson-c.*"
  hdf5_module "$modules/hdf5"
  # Like Cray's cc, it has MPI built in and cannot be asked for its flags.
  mkdir -p "$modules/bin"
  printf '#!/bin/sh\nexec %s -isystem %s "$@" -Wl,--as-needed -lmpich\n' \
    "${2/clang/clang -Qunused-arguments}" "/usr/include/$(gcc -print-multiarch)/mpich" >"$modules/bin/cc"
  chmod +x "$modules/bin/cc"

  local login=(unshare --map-user=65534 --map-group=65534 --net env "CC=$modules/bin/cc"
    "PETSC_DIR=$modules/petsc" "HDF5_ROOT=$modules/hdf5" PKG_CONFIG_LIBDIR=/nonexistent
    "CMAKE_PREFIX_PATH=$modules/yaml:$modules/json-c:$modules/muparser:$work/prefix")
  rm -rf "$work/prefix" "$work/embed" "$work/run"
  long_step "Configuring with modules" "$work/configure.log" "${login[@]}" \
    cmake -S "$root" -B "$work/build" -DSHOAL_PYTHON=OFF -DSHOAL_WERROR=ON \
    -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON "-DCMAKE_INSTALL_PREFIX=$work/prefix"
  long_step "Building and installing with modules" "$work/build.log" "${login[@]}" \
    cmake --build "$work/build" -j "$jobs" --target install
  long_step "Configuring a project that uses that library" "$work/embed.log" "${login[@]}" \
    cmake -S "$root/docs/examples/embed" -B "$work/embed"
  long_step "Building it" "$work/embed.log" "${login[@]}" cmake --build "$work/embed"

  loaded=$(env -u LD_LIBRARY_PATH ldd "$work/prefix/bin/shoal")
  for library in petsc hdf5 yaml json-c muparser; do
    [[ $loaded == *"=> $modules/$library/lib/lib$library"* ]] ||
      die "the installed program does not load the module's $library: $loaded"
  done
  [[ ! -e $work/prefix/bin/shoal-plot ]] || die "SHOAL_PYTHON=OFF still installs shoal-plot"
  "$("$work/prefix/bin/shoal" --version | sed -n 's/^launcher: //p')" -n 2 "$work/prefix/bin/shoal" \
    run "$root/input/dam_break.yaml" -grid_nx 64 -grid_ny 64 -output_directory "$work/run" </dev/null
}
