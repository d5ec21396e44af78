add_library(fairgrid_solvers STATIC)
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(FILTER folders EXCLUDE REGEX "[.]")
set(small_folders core bin_packing identical_machines linear machine_covering proof relaxation
                  search)
list(REMOVE_ITEM folders ${small_folders})
fairgrid_sources(fairgrid_solvers ${small_folders})
foreach(folder IN LISTS folders)
  fairgrid_sources(fairgrid_solvers ${folder})
endforeach()
# Every x86 processor since 2011 has SSE4, and our kernels need a fixed number of lanes.
target_compile_definitions(fairgrid_solvers PRIVATE
                           "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_compile_features(fairgrid_solvers PUBLIC cxx_std_20)
target_include_directories(fairgrid_solvers PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(fairgrid_solvers PRIVATE fmt::fmt hwy::hwy PkgConfig::cbc Threads::Threads)
target_compile_options(fairgrid_solvers INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
