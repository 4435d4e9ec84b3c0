cmake_minimum_required(VERSION 3.25)
project(txcache VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Hardware transactional memory in SystemVerilog, with its testbench")

set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(CMAKE_UNITY_BUILD "Compile sources in batches, as library headers take most of the time" ON)
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()
add_compile_options(-Wall -Wextra -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)

set(TXC_SANITIZERS -fsanitize=address,undefined -fno-sanitize-recover=all)
option(TXC_SANITIZE "Build everything but the models with ASan and UBSan" OFF)
if(TXC_SANITIZE)
  add_compile_options(-O1 -g1 ${TXC_SANITIZERS})
  add_link_options(${TXC_SANITIZERS})
endif()

find_package(Boost REQUIRED CONFIG COMPONENTS context)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(RapidJSON REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_library(UNISTRING unistring REQUIRED)

# The product's sources. Models are not built here: txsim builds them on demand.
file(GLOB_RECURSE product CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} sim/*.?pp tb/*.?pp verif/*.?pp
     sdk/exec/*.[ch] sdk/protocols/*.[ch])
list(FILTER product EXCLUDE REGEX "/tests/|^verif/(fuzz|programs)/")

# A library of those that match a pattern, but for the two that are compiled elsewhere.
function(txc_library name pattern)
  set(sources ${product})
  list(FILTER sources INCLUDE REGEX "${pattern}.*\\.c(pp)?$")
  list(FILTER sources EXCLUDE REGEX "/(data_folder|model_library)\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

txc_library(txc_tb "^(sdk/protocols|tb)/" Boost::context fmt::fmt ${UNISTRING} Threads::Threads ${CMAKE_DL_LIBS})
# The host's exceptions, and the unwinding of its fibers, pass through the firmware's frames.
target_compile_options(txc_tb PRIVATE $<$<COMPILE_LANGUAGE:C>:-fexceptions -Wpedantic>)
txc_library(txc_verif ^verif/ txc_tb $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
txc_library(txc_sim "^sim/([^c]|commands)" txc_verif pugixml::pugixml tomlplusplus::tomlplusplus)
txc_library(txc_cli ^sim/cli/ txc_sim CLI11::CLI11)
target_compile_definitions(txc_cli PRIVATE TXC_VERSION="${PROJECT_VERSION}")
if(TXC_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(txc_tb PRIVATE -Wno-maybe-uninitialized) # a false alarm inside <regex>
endif()

# A stored result names the txsim that made it: by its sources, as each host may have its own build.
list(TRANSFORM product PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE summed)
set(checksum_script ${PROJECT_SOURCE_DIR}/packaging/source_checksum.cmake)
add_custom_command(OUTPUT source_checksum.cpp DEPENDS ${summed} ${checksum_script} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DSOURCES=${summed}" -DOUTPUT=source_checksum.cpp -P ${checksum_script})
target_sources(txc_sim PRIVATE source_checksum.cpp)
set_source_files_properties(${PROJECT_BINARY_DIR}/source_checksum.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# A program that finds the RTL and the headers in this checkout.
function(txc_program name)
  add_executable(${name} ${ARGN} ${PROJECT_SOURCE_DIR}/tb/support/data_folder.cpp)
  target_compile_definitions(${name} PRIVATE
    TXC_DATA_DIR="${PROJECT_SOURCE_DIR}" TXC_INCLUDE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()

txc_program(txsim)
target_link_libraries(txsim PRIVATE txc_cli)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/sdk/txcc ${PROJECT_BINARY_DIR}/txcc SYMBOLIC)

include(packaging/install.cmake)
include(packaging/deb.cmake)

find_package(GTest)
if(GTest_FOUND)
  enable_testing()
  add_subdirectory(verif/fuzz)
  add_subdirectory(verif/tests)
endif()
