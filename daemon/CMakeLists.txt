find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(multidrop ${sources})
set_target_properties(multidrop PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(multidrop PRIVATE
  CLI11::CLI11
  PkgConfig::systemd
  nlohmann_json::nlohmann_json
  multidrop::commission
  multidrop::config
  multidrop::metrics
  multidrop::mirror
  multidrop::mqtt
  multidrop::net
  multidrop::poll
  multidrop::sim
  multidrop::web
)
install(TARGETS multidrop)
install(FILES "${PROJECT_SOURCE_DIR}/deploy/completion/multidrop"
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# What runs only at the start stays resident all the same, so it is built small.
set_source_files_properties(subcommand.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
target_compile_options(multidrop_config PRIVATE $<$<CONFIG:Release>:-Os>)
