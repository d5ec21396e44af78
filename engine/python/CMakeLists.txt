find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
fairgrid_note_if_missing(Python_FOUND "Python 3.9 or later, with its headers" python3-dev python)
if(Python_FOUND)
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE from_pip
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  fairgrid_find_package(pybind11 2.9 pybind11-dev py-pybind11 CONFIG HINTS ${from_pip})
endif()
if(fairgrid_missing)
  message(FATAL_ERROR "The Python package needs:${fairgrid_missing}")
endif()

foreach(library fairgrid_solvers fairgrid_algorithms)
  # Nothing replaces their functions at run time, so those are inlined as in a program.
  target_compile_options(${library} PRIVATE -fPIC -fno-semantic-interposition)
endforeach()

set(package ${PROJECT_BINARY_DIR}/python/fairgrid)
Python_add_library(fairgrid_python MODULE WITH_SOABI bindings.cpp guarded_solve.cpp
                   ../../io/render/schedule.cpp ../../io/render/times.cpp)
target_compile_definitions(fairgrid_python PRIVATE FAIRGRID_VERSION="${PROJECT_VERSION}")
target_link_libraries(fairgrid_python PRIVATE fairgrid::algorithms fmt::fmt pybind11::headers)
target_compile_options(fairgrid_python PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_options(fairgrid_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(fairgrid_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(fairgrid_python fairgrid)

file(GLOB modules CONFIGURE_DEPENDS fairgrid/*.py fairgrid/*.pyi fairgrid/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(module IN LISTS modules)
  configure_file(${module} ${package}/ COPYONLY)
endforeach()
file(CREATE_LINK ../../fairgrid ${package}/program SYMBOLIC)

# Debian's Python looks here under /usr. Elsewhere, PYTHONPATH has to name it.
set(installed lib/python3/dist-packages/fairgrid)
file(RELATIVE_PATH to_program /${installed} /${CMAKE_INSTALL_BINDIR}/fairgrid)
file(CREATE_LINK ${to_program} ${CMAKE_CURRENT_BINARY_DIR}/program SYMBOLIC)
install(TARGETS fairgrid_python DESTINATION ${installed})
install(FILES ${modules} ${CMAKE_CURRENT_BINARY_DIR}/program DESTINATION ${installed})
