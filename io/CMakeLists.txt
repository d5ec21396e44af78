find_package(nlohmann_json REQUIRED)

add_library(fairgrid_io STATIC)
add_library(fairgrid::io ALIAS fairgrid_io)
fairgrid_sources(fairgrid_io .)
target_link_libraries(fairgrid_io PUBLIC fairgrid::algorithms
                      PRIVATE fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
