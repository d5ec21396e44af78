pkg_check_modules(cbc REQUIRED IMPORTED_TARGET cbc)

add_library(fairgrid_solvers STATIC)
fairgrid_sources(fairgrid_solvers .)
target_compile_features(fairgrid_solvers PUBLIC cxx_std_20)
target_include_directories(fairgrid_solvers PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(fairgrid_solvers PRIVATE fmt::fmt hwy::hwy PkgConfig::cbc Threads::Threads)
target_compile_options(fairgrid_solvers INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
