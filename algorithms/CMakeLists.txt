pkg_check_modules(cbc REQUIRED IMPORTED_TARGET cbc)

add_library(fairgrid_algorithms STATIC)
add_library(fairgrid::algorithms ALIAS fairgrid_algorithms)
fairgrid_sources(fairgrid_algorithms .)
target_compile_features(fairgrid_algorithms PUBLIC cxx_std_20)
target_include_directories(fairgrid_algorithms PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(fairgrid_algorithms PRIVATE fmt::fmt hwy::hwy PkgConfig::cbc Threads::Threads)
target_compile_options(fairgrid_algorithms INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
