# The Debian package. dpkg-shlibdeps adds the shared libraries to what it depends on.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/deb_documents.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The txcache project <txcache@example.invalid>"
    CACHE STRING "Who answers for the .deb")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Synthesizable cache controllers for HMTX, DPTM, LiteTM and their baselines,
on one coherent multicore machine. txsim compiles them with Verilator, drives
them with scenarios, random traffic and programs, and checks them against a
golden model.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# txsim builds its models with these.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "verilator (>= 5.006), g++ (>= 4:12), zlib1g-dev")
# For the CMake package.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "cmake, libboost-context-dev, libfmt-dev, libpugixml-dev, libtomlplusplus-dev, libunistring-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "gtkwave, libgtest-dev, g++-riscv64-linux-gnu, gcc-riscv64-unknown-elf, picolibc-riscv64-unknown-elf")
include(CPack)
