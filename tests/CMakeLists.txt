find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
pkg_check_modules(lemon REQUIRED IMPORTED_TARGET lemon)

# Each folder of tests is one program: algorithms/core gives test_algorithms_core.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} algorithms/* io/*)
foreach(folder IN LISTS folders)
  string(MAKE_C_IDENTIFIER test_${folder} target)
  string(REGEX MATCH "^[a-z]+" layer ${folder})
  add_executable(${target})
  fairgrid_sources(${target} ${folder})
  target_link_libraries(${target} PRIVATE fairgrid::${layer} fmt::fmt hwy::hwy PkgConfig::lemon
                                          GTest::gmock GTest::gtest_main)
  add_test(NAME ${folder} COMMAND ${target} --gtest_brief=1)
endforeach()

# Each folder of benchmarks is one program too: bench/semi_matching gives bench_semi_matching.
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
