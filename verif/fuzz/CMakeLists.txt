# The parsers are compiled once more, as a fuzzer sees little without the sanitizers.
set(parsers sim/machines sim/toml_text tb/config tb/encoding tb/error tb/files tb/operation tb/scenario tb/scenario_parser
    tb/scenario_words tb/spelling tb/text)
list(TRANSFORM parsers REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
txc_program(txc_fuzz fuzz.cpp ${parsers})
set_target_properties(txc_fuzz PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(txc_fuzz PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(txc_fuzz PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
target_compile_options(txc_fuzz PRIVATE -O0 -g1 ${TXC_SANITIZERS})
target_link_options(txc_fuzz PRIVATE ${TXC_SANITIZERS})

add_test(NAME Fuzz.ParsersTakeOrRefuseEachFile COMMAND txc_fuzz 1000 1)
