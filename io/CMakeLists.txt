find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(Boost REQUIRED)
pkg_check_modules(xxhash REQUIRED libxxhash)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)

add_library(fairgrid_io STATIC)
add_library(fairgrid::io ALIAS fairgrid_io)
fairgrid_sources(fairgrid_io .)
target_include_directories(fairgrid_io SYSTEM PRIVATE ${xxhash_INCLUDE_DIRS})
target_link_libraries(
  fairgrid_io
  PUBLIC fairgrid::algorithms
  PRIVATE fmt::fmt hdf5::hdf5 PkgConfig::deflate tomlplusplus::tomlplusplus Threads::Threads
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:Boost::headers>)
