cmake_minimum_required(VERSION 3.22)
project(packgrid LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(fairgrid REQUIRED)
add_executable(packgrid main.cpp)
target_link_libraries(packgrid PRIVATE fairgrid::engine)
