find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
pkg_check_modules(xxhash REQUIRED libxxhash)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(unpacking REQUIRED IMPORTED_TARGET libarchive expat zlib)

# What users link as fairgrid::algorithms: the problems with their readers, and no MPI or HDF5.
add_library(fairgrid_algorithms STATIC)
add_library(fairgrid::algorithms ALIAS fairgrid_algorithms)
fairgrid_sources(fairgrid_algorithms instances table text)
target_link_libraries(fairgrid_algorithms PUBLIC fairgrid_solvers
                      PRIVATE fmt::fmt PkgConfig::unpacking
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

add_library(fairgrid_io STATIC)
add_library(fairgrid::io ALIAS fairgrid_io)
fairgrid_sources(fairgrid_io job render results system)
target_include_directories(fairgrid_io SYSTEM PRIVATE ${xxhash_INCLUDE_DIRS})
target_link_libraries(
  fairgrid_io
  PUBLIC fairgrid::algorithms
  PRIVATE fmt::fmt hdf5::hdf5 PkgConfig::deflate tomlplusplus::tomlplusplus Threads::Threads
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
