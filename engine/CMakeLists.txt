string(TOUPPER ${CMAKE_BUILD_TYPE} build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -ffp-contract=off" flags)
set(write_build_info
    ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.hpp -DVERSION=${PROJECT_VERSION}
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" "-DFLAGS=${flags}" -P
    ${CMAKE_CURRENT_SOURCE_DIR}/build_info.cmake)
execute_process(COMMAND ${write_build_info})
add_custom_target(fairgrid_build_info COMMAND ${write_build_info} BYPRODUCTS build_info.hpp
                  COMMENT "Noting the commit" VERBATIM)

# These are compiled in, so that the program works wherever it is copied.
set(embedded "#pragma once\n")
set(names job_template array_template merge_template function_host_script)
set(paths slurm/job.sbatch slurm/array.sbatch slurm/merge.sbatch engine/python/fairgrid/_function.py)
foreach(name path IN ZIP_LISTS names paths)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
  file(READ ${PROJECT_SOURCE_DIR}/${path} text)
  string(APPEND embedded "inline constexpr const char* ${name} = R\"file(${text})file\";\n")
endforeach()
file(CONFIGURE OUTPUT embedded_files.hpp CONTENT "@embedded@" @ONLY)

add_library(fairgrid_engine STATIC)
add_library(fairgrid::engine ALIAS fairgrid_engine)
fairgrid_sources(fairgrid_engine analysis)
fairgrid_sources(fairgrid_engine dispatch mpi process sandbox tuning)
fairgrid_cold_sources(fairgrid_engine cli launch pack slurm)
target_compile_options(fairgrid_engine PRIVATE $<$<CONFIG:Release>:-O2>)
add_dependencies(fairgrid_engine_cold fairgrid_build_info)
target_include_directories(fairgrid_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(fairgrid_engine PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX
                           BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
target_link_libraries(fairgrid_engine PUBLIC fairgrid::io
                      PRIVATE fmt::fmt MPI::MPI_C $<BUILD_INTERFACE:CLI11::CLI11>
                              $<BUILD_INTERFACE:Boost::headers>)

add_executable(fairgrid main.cpp)
target_link_libraries(fairgrid PRIVATE fairgrid::engine)
set_target_properties(fairgrid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
