cmake_minimum_required(VERSION 3.22)
project(check_orders LANGUAGES CXX)

if(NOT TARGET blindfit::blindfit)  # Inside blindfit's own build it is there already.
    find_package(blindfit 0.2 REQUIRED)
endif()

add_executable(check_orders check_orders.cpp)
target_link_libraries(check_orders PRIVATE blindfit::blindfit)
