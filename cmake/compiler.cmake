set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# With CMAKE_UNITY_BUILD, each target is one translation unit.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on: a restart is better than a wrong value.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
add_compile_definitions(_GLIBCXX_ASSERTIONS)
# Their messages would spell out every template's arguments, in 200 kB of text.
add_compile_definitions($<$<CONFIG:Release>:__PRETTY_FUNCTION__=__func__>)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlaps in std::string that are not there, and notes an ABI change of 2017 on armhf.
  add_compile_options(-Wno-restrict -Wno-psabi)
endif()
if(MULTIDROP_WERROR)
  add_compile_options(-Werror)
endif()
if(MULTIDROP_SANITIZE)
  add_compile_options(-fsanitize=${MULTIDROP_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  # Instrumented code misleads GCC's flow analysis.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=${MULTIDROP_SANITIZE})
else()
  add_compile_options(-fstack-protector-strong $<$<CONFIG:Release>:-U_FORTIFY_SOURCE>
                      $<$<CONFIG:Release>:-D_FORTIFY_SOURCE=2>)
  add_link_options(LINKER:-z,relro,-z,now LINKER:--as-needed)
  # Code that is never called, and long tables of relocations, would take memory.
  add_compile_options(-ffunction-sections -fdata-sections)
  add_link_options(LINKER:--gc-sections)
  include(CheckLinkerFlag)
  check_linker_flag(CXX "LINKER:--fatal-warnings,-z,pack-relative-relocs" MULTIDROP_CAN_PACK_RELOCATIONS)
  # mold 1.10 takes the flag, but makes a program that glibc refuses.
  if(MULTIDROP_CAN_PACK_RELOCATIONS AND NOT CMAKE_EXE_LINKER_FLAGS MATCHES "mold")
    add_link_options(LINKER:-z,pack-relative-relocs)
  endif()
endif()

# No binary names the checkout, so that objects can be shared between checkouts.
add_compile_options("-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER sh "${CMAKE_CURRENT_LIST_DIR}/ccache.sh" "${PROJECT_SOURCE_DIR}")
endif()
