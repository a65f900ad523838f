cmake_minimum_required(VERSION 3.22)
project(multidrop VERSION 1.0.0 DESCRIPTION "RS-485 to MQTT, Prometheus and Modbus TCP gateway" LANGUAGES C CXX)

option(MULTIDROP_TESTS "Build the unit tests" OFF)
option(MULTIDROP_WERROR "Treat warnings as errors" OFF)
set(MULTIDROP_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/modules.cmake)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(tl-expected REQUIRED)

file(GLOB modules CONFIGURE_DEPENDS bridge/*/CMakeLists.txt)
foreach(module IN LISTS modules)
  get_filename_component(folder "${module}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
add_subdirectory(daemon)

if(MULTIDROP_TESTS)
  enable_testing()
  add_subdirectory(tests/unit)
endif()
