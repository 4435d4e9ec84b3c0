include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(txc_tests ${sources})
target_link_libraries(txc_tests PRIVATE txc_sim GTest::gmock GTest::gtest_main)
target_compile_definitions(txc_tests PRIVATE TXSIM_PATH="$<TARGET_FILE:txsim>")
target_compile_options(txc_tests PRIVATE -O0)
add_dependencies(txc_tests txsim)

gtest_discover_tests(txc_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
