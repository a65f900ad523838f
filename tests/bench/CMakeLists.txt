pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)

add_executable(bench_bare_loop bare_loop.cpp)
target_link_libraries(bench_bare_loop PRIVATE PkgConfig::libmodbus)

add_executable(bench_mirror_load mirror_load.cpp)
target_link_libraries(bench_mirror_load PRIVATE multidrop::base multidrop::model)
