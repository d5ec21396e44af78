# Only the tests that enumerate gain more from the optimiser than it costs to run it.
function(fairgrid_test_program target folder)
  add_executable(${target})
  fairgrid_sources(${target} ${folder})
  target_link_libraries(${target} PRIVATE ${ARGN} fmt::fmt GTest::gmock GTest::gtest_main)
  if(folder MATCHES "^algorithms")
    target_compile_options(${target} PRIVATE -O1)
  else()
    target_compile_options(${target} PRIVATE -O0)
  endif()
endfunction()

# Each folder of tests is one program: algorithms/core gives test_algorithms_core.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} algorithms/* io/*)
foreach(folder IN LISTS folders)
  string(MAKE_C_IDENTIFIER test_${folder} target)
  string(REGEX MATCH "^[a-z]+" layer ${folder})
  fairgrid_test_program(${target} ${folder} fairgrid::${layer} hwy::hwy PkgConfig::lemon)
  add_test(NAME ${folder} COMMAND ${target} --gtest_brief=1)
endforeach()

# Each folder of benchmarks is one program too: bench/solvers gives bench_solvers.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} bench/*/*.cpp)
list(TRANSFORM sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(MAKE_C_IDENTIFIER ${folder} target)
  add_executable(${target})
  fairgrid_sources(${target} ${folder})
  target_link_libraries(${target} PRIVATE fairgrid::io fmt::fmt hwy::hwy PkgConfig::lemon
                                          benchmark::benchmark)
endforeach()

# The whole program is tested from outside, with nothing but loopback in reach.
add_executable(fairgrid_faulty support/faulty_program.cpp)
target_link_libraries(fairgrid_faulty PRIVATE fairgrid::engine)
add_executable(mpi_solver support/mpi_solver.cpp)
target_link_libraries(mpi_solver PRIVATE MPI::MPI_C)
target_compile_definitions(mpi_solver PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
add_dependencies(fairgrid_faulty mpi_solver)
fairgrid_test_program(test_engine engine fairgrid::engine)
add_dependencies(test_engine fairgrid_faulty)
target_link_libraries(bench_dispatch PRIVATE fairgrid::engine)

function(fairgrid_outside_test name)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/support/isolated.sh ${ARGN})
  set_tests_properties(
    ${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT
    "FAIRGRID=$<TARGET_FILE:fairgrid>;FAULTY=$<TARGET_FILE:fairgrid_faulty>;SOURCE=${PROJECT_SOURCE_DIR}")
endfunction()

# Each suite is a test of its own, so that they run side by side.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
set(suites)
foreach(source IN LISTS sources)
  file(READ ${source} text)
  string(REGEX MATCHALL "TEST(_F|_P)?[(][ \n]*[A-Za-z0-9_]+" found "${text}")
  list(TRANSFORM found REPLACE ".*[( \n]" "")
  list(APPEND suites ${found})
endforeach()
list(REMOVE_DUPLICATES suites)
foreach(suite IN LISTS suites)
  fairgrid_outside_test(engine/${suite} $<TARGET_FILE:test_engine> --gtest_brief=1
                        --gtest_filter=${suite}.*:*/${suite}.*:${suite}/*)
endforeach()

# Debian's h5py, pandas and SciPy belong to the system's Python, wherever another one stands.
set(system_python /usr/bin/python3)
if(DEFINED ENV{SYSTEM_PYTHON})
  set(system_python $ENV{SYSTEM_PYTHON})
endif()
file(GLOB scripts CONFIGURE_DEPENDS python/*_test.py cluster/*_test.sh)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/(.*)_test[.]..$" "\\1" name ${script})
  if(script MATCHES "py$")
    fairgrid_outside_test(${name} ${system_python} -B ${script})
  else()
    fairgrid_outside_test(${name} ${script})
  endif()
endforeach()
if(NOT CMAKE_CXX_FLAGS MATCHES sanitize)
  fairgrid_outside_test(install ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${PROJECT_BINARY_DIR})
endif()

add_library(fuzz_entry OBJECT fuzz/readers.cpp)
target_link_libraries(fuzz_entry PUBLIC fairgrid::io)
if(CMAKE_CXX_FLAGS MATCHES fuzzer)
  add_executable(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE fuzz_entry -fsanitize=fuzzer)
endif()

# Built in earnest by install_test.sh; here it only comes under the linter and the warnings.
add_library(example_algorithm OBJECT ../jobs/examples/own-algorithm/main.cpp
            ../jobs/examples/own-problem/main.cpp)
set_target_properties(example_algorithm PROPERTIES UNITY_BUILD OFF)
foreach(header engine/program.hpp algorithms/machine_covering/instance.hpp)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/as_installed/fairgrid/${header}
       CONTENT "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n")
endforeach()
target_include_directories(example_algorithm PRIVATE ${PROJECT_BINARY_DIR}/as_installed)
target_link_libraries(example_algorithm PRIVATE fairgrid::engine)
