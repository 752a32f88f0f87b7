"""The recipe for Spack 1.0 or later. It builds the checkout that it lies in."""

# mypy: disable-error-code="import-not-found, misc"
from pathlib import Path

from spack.package import depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Shoal(CMakePackage):
    """Parallel solver for the two-dimensional shallow water moment equations."""

    git = Path(__file__).resolve().parents[6].as_uri()

    version("main", branch="main")

    variant("python", default=True, description="Install shoal-plot and shoal-study")
    variant("gis", default=False, when="+python", description="The libraries of shoal-import")
    variant("tiff", default=True, description="Read GeoTIFF rasters")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("googletest", type="test")
    depends_on("py-pytest", type="test", when="+python")

    depends_on("mpi")
    depends_on("petsc@3.18: +mpi +shared +double ~complex")
    depends_on("hdf5@1.10.2: +mpi +hl +shared")
    depends_on("lapack")
    depends_on("libyaml")
    depends_on("json-c")
    depends_on("muparser@2.3.3: ~wide_char")
    depends_on("libtiff@4.1: +zlib +zstd +lerc", when="+tiff")

    depends_on("python@3.9:", type=("build", "run"), when="+python")
    depends_on("py-h5py", type=("build", "run"), when="+python")
    depends_on("py-matplotlib", type=("build", "run"), when="+python")
    depends_on("py-numpy", type=("build", "run"), when="+python")
    depends_on("py-pyyaml", type=("build", "run"), when="+python")
    depends_on("py-fiona", type="run", when="+gis")
    depends_on("py-netcdf4", type="run", when="+gis")
    depends_on("py-pyproj", type="run", when="+gis")
    depends_on("py-rasterio", type="run", when="+gis")
    depends_on("py-shapely", type="run", when="+gis")

    def cmake_args(self) -> list[str]:
        spec = self.spec
        args = [
            self.define("PETSC_DIR", spec["petsc"].prefix),
            self.define("PETSC_ARCH", ""),
            self.define("HDF5_ROOT", spec["hdf5"].prefix),
            self.define("MPI_C_COMPILER", spec["mpi"].mpicc),
            self.define("SHOAL_TESTS", self.run_tests),
            self.define("SHOAL_BENCHMARKS", False),
            self.define_from_variant("SHOAL_PYTHON", "python"),
            self.define_from_variant("SHOAL_TIFF", "tiff"),
        ]
        if spec.satisfies("+python"):
            args.append(self.define("SHOAL_PYTHON_EXECUTABLE", spec["python"].command.path))
        return args
