cmake_minimum_required(VERSION 3.22)
project(fairgrid VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Experiment engine for fair and balanced scheduling")

option(FAIRGRID_TESTS "Build the tests and benchmarks" OFF)
option(FAIRGRID_WERROR "Treat warnings as errors" OFF)
option(FAIRGRID_PYTHON "Build the Python package, in python/ of the build folder" OFF)
option(FAIRGRID_SMALL_UNITS "In a unity build, compile each folder by itself" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

# Contraction would make results depend on the instruction set.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                    $<$<BOOL:${FAIRGRID_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms inside std::string (GCC bug 105329), and inside fmt 9 when assertions are on.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow)
endif()

include(engine/package/dependencies.cmake)

# Checking every format string takes a tenth of the build, so only the strict build does it.
if(NOT FAIRGRID_WERROR AND fmt_VERSION VERSION_LESS 11)
  add_compile_definitions(FMT_CONSTEVAL=)
endif()

# Gives a target every source under some folders, so that a new file needs no line here. They make
# one unit of a unity build, which instantiates each template once.
function(fairgrid_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    foreach(source IN LISTS sources)
      set(unit ${CMAKE_CURRENT_SOURCE_DIR}/${ARGV1})
      if(FAIRGRID_SMALL_UNITS)
        cmake_path(GET source PARENT_PATH unit)
      endif()
      cmake_path(RELATIVE_PATH unit BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${unit} group)
      # Highway compiles a *_lanes.cpp once for each instruction set, by including it again.
      if(NOT source MATCHES "_lanes\\.cpp$")
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
    target_sources(${target} PRIVATE ${sources})
  endforeach()
endfunction()

# The same for code that no run waits for. It is optimised lightly, which halves its build.
function(fairgrid_cold_sources target)
  add_library(${target}_cold OBJECT)
  fairgrid_sources(${target}_cold ${ARGN})
  target_include_directories(${target}_cold PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target}_cold PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
  target_compile_options(${target}_cold PRIVATE $<$<CONFIG:Release>:-O1>)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_cold>)
endfunction()

add_subdirectory(algorithms)
add_subdirectory(io)
add_subdirectory(engine)
if(FAIRGRID_PYTHON)
  add_subdirectory(engine/python)
endif()

include(engine/package/install.cmake)

if(FAIRGRID_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
