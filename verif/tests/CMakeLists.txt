include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp ../protocols/*_test.cpp)
txc_program(txc_tests ${sources})
target_link_libraries(txc_tests PRIVATE txc_sim GTest::gmock GTest::gtest_main)
target_compile_definitions(txc_tests PRIVATE TXSIM_PATH="$<TARGET_FILE:txsim>")
target_compile_options(txc_tests PRIVATE -O0)
add_dependencies(txc_tests txsim)

gtest_discover_tests(txc_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

# What is Python has Python tests. Each class of theirs is one test here, but for the bases, whose names end in Test.
function(txc_python_tests suite pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  foreach(file ${files})
    file(STRINGS ${file} classes REGEX "^class .*[(][A-Za-z]+Test[)]:")
    list(TRANSFORM classes REPLACE "class ([A-Za-z]+).*" "\\1")
    list(FILTER classes EXCLUDE REGEX "Test$")
    foreach(class ${classes})
      add_test(NAME ${suite}.${class} COMMAND python3 -B ${file} ${class})
      # Some are long, and so should not start last.
      set_tests_properties(${suite}.${class} PROPERTIES COST 1 ENVIRONMENT TXSIM=$<TARGET_FILE:txsim>)
    endforeach()
  endforeach()
endfunction()

txc_python_tests(Flow flows/*_test.py)
txc_python_tests(Install install_test.py)
txc_python_tests(Manual manual_test.py)
txc_python_tests(Results results_test.py)
txc_python_tests(Seam seam_test.py)
