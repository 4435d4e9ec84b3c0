# Tests of your own, against an installed txcache. Copy this folder anywhere.
cmake_minimum_required(VERSION 3.25)
project(my_tests LANGUAGES CXX)

find_package(txcache 0.1 REQUIRED)
find_package(GTest REQUIRED)

add_executable(my_tests my_test.cpp)
target_link_libraries(my_tests PRIVATE txcache::txcache GTest::gtest_main)

enable_testing()
include(GoogleTest)
gtest_discover_tests(my_tests)
