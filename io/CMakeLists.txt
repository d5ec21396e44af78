# What users link as fairgrid::algorithms: the problems with their readers, and no MPI or HDF5.
add_library(fairgrid_algorithms STATIC)
add_library(fairgrid::algorithms ALIAS fairgrid_algorithms)
fairgrid_sources(fairgrid_algorithms instances table text)
target_link_libraries(fairgrid_algorithms PUBLIC fairgrid_solvers
                      PRIVATE fmt::fmt PkgConfig::unpacking
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

target_compile_options(fairgrid_algorithms PRIVATE $<$<CONFIG:Release>:-O2>)

add_library(fairgrid_io STATIC)
add_library(fairgrid::io ALIAS fairgrid_io)
fairgrid_sources(fairgrid_io results system)
fairgrid_cold_sources(fairgrid_io job render)
target_compile_options(fairgrid_io PRIVATE $<$<CONFIG:Release>:-O2>)
target_include_directories(fairgrid_io SYSTEM PRIVATE ${xxhash_INCLUDE_DIRS})
target_link_libraries(
  fairgrid_io
  PUBLIC fairgrid::algorithms
  PRIVATE fmt::fmt hdf5::hdf5 PkgConfig::deflate PkgConfig::re2 tomlplusplus::tomlplusplus
          Threads::Threads)
if(HDF5_IS_PARALLEL)
  # As most sites' modules are. Its header then includes MPI's.
  target_link_libraries(fairgrid_io PRIVATE MPI::MPI_C)
  target_compile_definitions(fairgrid_io PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
