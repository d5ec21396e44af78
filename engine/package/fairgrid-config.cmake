# find_package(fairgrid) gives fairgrid::engine, the whole command line, and fairgrid::algorithms.
# With COMPONENTS algorithms it gives only the latter, and looks for neither MPI nor HDF5.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(PkgConfig)
pkg_check_modules(cbc REQUIRED QUIET IMPORTED_TARGET cbc)
include("${CMAKE_CURRENT_LIST_DIR}/fairgrid-algorithms.cmake")

if(NOT "${fairgrid_FIND_COMPONENTS}" STREQUAL "algorithms")
  enable_language(C)
  find_dependency(HDF5 COMPONENTS C)
  find_dependency(MPI COMPONENTS C)
  find_dependency(tomlplusplus)
  pkg_check_modules(deflate REQUIRED QUIET IMPORTED_TARGET libdeflate)
  include("${CMAKE_CURRENT_LIST_DIR}/fairgrid-io.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/fairgrid-engine.cmake")
endif()
