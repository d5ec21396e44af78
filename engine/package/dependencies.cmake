# Finds every library, each from its least version, and names all that are missing at once.
set(fairgrid_missing "")

macro(fairgrid_note_if_missing found what debian spack)
  if(NOT ${found})
    string(APPEND fairgrid_missing "\n  ${what} (Debian: ${debian}; Spack: ${spack})")
  endif()
endmacro()

# Further arguments go to find_package.
macro(fairgrid_find_package name least debian spack)
  find_package(${name} ${least} QUIET ${ARGN})
  if(NOT ${name}_FOUND AND ${name}_CONSIDERED_VERSIONS)
    # Some packages call themselves incompatible with every earlier major version.
    find_package(${name} QUIET ${ARGN})
    if(${name}_VERSION VERSION_LESS ${least})
      set(${name}_FOUND FALSE)
    endif()
  endif()
  fairgrid_note_if_missing(${name}_FOUND "${name} ${least} or later" ${debian} ${spack})
endmacro()

# Gives the target PkgConfig::${target}.
macro(fairgrid_find_module target name least debian spack)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${target} QUIET IMPORTED_TARGET ${name}>=${least})
  endif()
  fairgrid_note_if_missing(${target}_FOUND "${name} ${least} or later" ${debian} ${spack})
endmacro()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11
   OR CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  string(APPEND fairgrid_missing "\n  GCC 11 or Clang 16, or later; this is "
         "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} (set CXX, and use a new build folder)")
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
fairgrid_note_if_missing(PKG_CONFIG_FOUND pkg-config pkgconf pkgconf)
find_package(MPI 3.0 QUIET COMPONENTS C)
fairgrid_note_if_missing(MPI_C_FOUND "MPI 3.0 or later, with its mpicc on the PATH" libopenmpi-dev mpi)

fairgrid_find_package(fmt 8.0 libfmt-dev fmt)
fairgrid_find_package(hwy 1.0 libhwy-dev highway)
fairgrid_find_package(nlohmann_json 3.11 nlohmann-json3-dev nlohmann-json)
fairgrid_find_package(tomlplusplus 3.3 libtomlplusplus-dev tomlplusplus)
fairgrid_find_package(HDF5 1.10.3 libhdf5-dev hdf5 COMPONENTS C)
fairgrid_find_package(CLI11 2.1 libcli11-dev cli11)
fairgrid_find_package(Boost 1.74 libboost-dev boost)
fairgrid_find_module(cbc cbc 2.10 coinor-libcbc-dev cbc)
fairgrid_find_module(xxhash libxxhash 0.8 libxxhash-dev xxhash)
fairgrid_find_module(deflate libdeflate 1.10 libdeflate-dev libdeflate)
fairgrid_find_module(re2 re2 0 libre2-dev re2)
fairgrid_find_module(archive libarchive 3.3 libarchive-dev libarchive)
fairgrid_find_module(expat expat 2.2 libexpat1-dev expat)
fairgrid_find_module(zlib zlib 1.2 zlib1g-dev zlib)
if(FAIRGRID_TESTS)
  fairgrid_find_package(GTest 1.11 libgmock-dev googletest CONFIG)
  fairgrid_find_package(benchmark 1.6 libbenchmark-dev benchmark)
  fairgrid_find_module(lemon lemon 1.3 liblemon-dev lemon)
endif()

if(fairgrid_missing)
  message(FATAL_ERROR "These are missing or too old:${fairgrid_missing}\n"
                      "On Debian or Ubuntu, jobs/setup.sh gets them, with or without root. "
                      "For other systems, see docs/building.md.")
endif()
pkg_check_modules(unpacking REQUIRED QUIET IMPORTED_TARGET libarchive expat zlib)
message(STATUS "Building with fmt ${fmt_VERSION}, HDF5 ${HDF5_VERSION} and the MPI of ${MPI_C_COMPILER}")
