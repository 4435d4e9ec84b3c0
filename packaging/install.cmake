# What `make install` installs. No file of it knows the prefix, so all of it can be moved.
include(CMakePackageConfigHelpers)
set(data share/txcache)
set(headers include/txcache)
set(package lib/cmake/txcache)

add_executable(installed_txsim tb/support/data_folder.cpp)
target_compile_definitions(installed_txsim PRIVATE TXC_DATA_DIR="../${data}" TXC_INCLUDE_DIR="../${headers}")
target_link_libraries(installed_txsim PRIVATE txc_cli)
set_target_properties(installed_txsim PROPERTIES
  OUTPUT_NAME txsim RUNTIME_OUTPUT_DIRECTORY installed INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS installed_txsim DESTINATION bin)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/installed)
file(CREATE_LINK ../${data}/sdk/txcc ${PROJECT_BINARY_DIR}/installed/txcc SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/installed/txcc DESTINATION bin)

# The data, laid out as in the checkout. Its modes must not follow the umask of whoever cloned that.
install(DIRECTORY constraints examples rtl sdk DESTINATION ${data}
        PATTERN txcc EXCLUDE PATTERN *.elf EXCLUDE PATTERN build EXCLUDE)
install(PROGRAMS sdk/txcc DESTINATION ${data}/sdk)
install(FILES txcache.core DESTINATION ${data})
install(DIRECTORY tb/model DESTINATION ${data}/tb)
install(FILES tb/support/data_folder.cpp DESTINATION ${data}/tb/support)
install(DIRECTORY sim/machines DESTINATION ${data}/sim)
install(PROGRAMS sim/regress.sbatch DESTINATION ${data}/sim)
install(DIRECTORY verif/litmus verif/scenarios DESTINATION ${data}/verif)
install(FILES verif/campaign.txt DESTINATION ${data}/verif)

install(FILES README.md CHANGELOG.md LICENSE packaging/copyright DESTINATION share/doc/txcache)
install(DIRECTORY docs DESTINATION share/doc/txcache)
install(FILES packaging/txsim.1 packaging/txcc.1 DESTINATION share/man/man1)
install(FILES sim/completions/txsim.bash DESTINATION share/bash-completion/completions RENAME txsim)
install(FILES sim/completions/txsim.fish DESTINATION share/fish/vendor_completions.d)
# Debian's zsh looks in the first under /usr, and in the second under /usr/local.
install(FILES sim/completions/txsim.zsh DESTINATION share/zsh/vendor-completions RENAME _txsim)
install(FILES sim/completions/txsim.zsh DESTINATION share/zsh/site-functions RENAME _txsim)

# The CMake package. Its headers are those that docs/verify/cpp-library.md names, and all that they include.
add_library(txcache INTERFACE)
target_link_libraries(txcache INTERFACE txc_sim)
target_compile_features(txcache INTERFACE cxx_std_20)
target_sources(txcache INTERFACE $<INSTALL_INTERFACE:${data}/tb/support/data_folder.cpp>)
target_compile_definitions(txcache INTERFACE
  $<INSTALL_INTERFACE:TXC_DATA_DIR="$<INSTALL_PREFIX>/${data}">
  $<INSTALL_INTERFACE:TXC_INCLUDE_DIR="$<INSTALL_PREFIX>/${headers}">)
set(public_headers sim/machines.hpp tb/config.hpp tb/model/enums.hpp tb/model_builder.hpp tb/ports.hpp tb/random_driver.hpp
    tb/runtime/program.hpp tb/scenario.hpp tb/support/data_folder.hpp verif/golden_model.hpp verif/testbench.hpp)
set(unread ${public_headers})
while(unread)
  list(POP_FRONT unread header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(STRINGS ${header} included REGEX "^#include \".*/")
  list(TRANSFORM included REPLACE "#include \"(.*)\".*" "\\1")
  list(REMOVE_ITEM included ${public_headers})
  list(APPEND public_headers ${included})
  list(APPEND unread ${included})
endwhile()
target_sources(txcache INTERFACE FILE_SET HEADERS FILES ${public_headers})
install(TARGETS txcache txc_sim txc_verif txc_tb EXPORT txcache
        ARCHIVE DESTINATION lib/txcache FILE_SET HEADERS DESTINATION ${headers})
install(EXPORT txcache NAMESPACE txcache:: FILE txcacheTargets.cmake DESTINATION ${package})
write_basic_package_version_file(txcacheConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/txcacheConfig.cmake ${PROJECT_BINARY_DIR}/txcacheConfigVersion.cmake
        DESTINATION ${package})
