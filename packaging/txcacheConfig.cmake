# find_package(txcache) defines txcache::txcache: the harness, the golden model and the checkers.
include(CMakeFindDependencyMacro)
find_dependency(Boost CONFIG COMPONENTS context)
find_dependency(fmt)
find_dependency(pugixml)
find_dependency(Threads)
find_dependency(tomlplusplus)
include(${CMAKE_CURRENT_LIST_DIR}/txcacheTargets.cmake)
