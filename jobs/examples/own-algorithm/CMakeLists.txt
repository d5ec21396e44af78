cmake_minimum_required(VERSION 3.22)
project(mygrid LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(fairgrid REQUIRED)
add_executable(mygrid main.cpp)
target_link_libraries(mygrid PRIVATE fairgrid::engine)
