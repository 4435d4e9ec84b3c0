# The parsers are compiled once more, as a fuzzer sees little without the sanitizers.
set(parsers sim/machines sim/options/toml_text tb/config tb/machine/operation tb/machine/setting_table
    tb/protocols/protocols tb/scenario tb/scenario/parser tb/scenario/words
    tb/support/encoding tb/support/error tb/support/files tb/support/spelling tb/support/text)
list(TRANSFORM parsers REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
txc_program(txc_fuzz fuzz.cpp ${parsers})
set_target_properties(txc_fuzz PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
# The library has the rest, and the parsers again. The linker takes the first of each: the sanitized one.
target_link_libraries(txc_fuzz PRIVATE txc_sim)
target_compile_options(txc_fuzz PRIVATE -O0 -g1 ${TXC_SANITIZERS})
target_link_options(txc_fuzz PRIVATE ${TXC_SANITIZERS} LINKER:--allow-multiple-definition)

add_test(NAME Fuzz.ParsersTakeOrRefuseEachFile COMMAND txc_fuzz 1000 1)
