cmake_minimum_required(VERSION 3.16)
project(shelf CXX)
set(CMAKE_CXX_STANDARD 14)
add_executable(shelf main.cpp shelf.cpp)
