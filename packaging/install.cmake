# What `make install` installs. No file of it knows the prefix, so all of it can be moved.
include(CMakePackageConfigHelpers)
set(data share/txcache)
set(headers include/txcache)
set(package lib/cmake/txcache)

add_executable(installed_txsim tb/data_folder.cpp)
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
install(FILES tb/data_folder.cpp DESTINATION ${data}/tb)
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

# The CMake package. Its headers are those that docs/library.md names, and all that they include.
add_library(txcache INTERFACE)
target_link_libraries(txcache INTERFACE txc_sim)
target_compile_features(txcache INTERFACE cxx_std_20)
target_sources(txcache INTERFACE $<INSTALL_INTERFACE:${data}/tb/data_folder.cpp>)
target_compile_definitions(txcache INTERFACE
  $<INSTALL_INTERFACE:TXC_DATA_DIR="$<INSTALL_PREFIX>/${data}">
  $<INSTALL_INTERFACE:TXC_INCLUDE_DIR="$<INSTALL_PREFIX>/${headers}">)
target_sources(txcache INTERFACE FILE_SET HEADERS FILES
  sim/machines.hpp
  tb/axi_memory.hpp tb/build_cache.hpp tb/cache_view.hpp tb/config.hpp tb/data_folder.hpp tb/error.hpp
  tb/files.hpp tb/idle_pins.hpp tb/machine.hpp tb/memory.hpp tb/model/pins.hpp tb/model_builder.hpp tb/model_instance.hpp
  tb/observer.hpp tb/operation.hpp tb/page_map.hpp tb/ports.hpp tb/random_driver.hpp tb/replay.hpp
  tb/rng.hpp tb/runtime/cpu.hpp tb/runtime/program.hpp tb/scenario.hpp tb/snapshot.hpp
  tb/time_account.hpp tb/token_view.hpp tb/wave.hpp
  verif/access_sites.hpp verif/blame.hpp verif/coverage.hpp verif/golden_model.hpp verif/history.hpp
  verif/ledger.hpp verif/testbench.hpp verif/timeline.hpp)
install(TARGETS txcache txc_sim txc_verif txc_tb EXPORT txcache
        ARCHIVE DESTINATION lib/txcache FILE_SET HEADERS DESTINATION ${headers})
install(EXPORT txcache NAMESPACE txcache:: FILE txcacheTargets.cmake DESTINATION ${package})
write_basic_package_version_file(txcacheConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/txcacheConfig.cmake ${PROJECT_BINARY_DIR}/txcacheConfigVersion.cmake
        DESTINATION ${package})
