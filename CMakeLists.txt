# Alone, this builds the C library with its examples and tests. Under cmake-js, it builds the addon.
cmake_minimum_required(VERSION 3.19)
file(READ package.json package)
string(JSON version GET "${package}" version)
project(multigabor VERSION ${version} LANGUAGES C)

option(MULTIGABOR_FFTW "Use FFTW where it is found" ON)
option(MULTIGABOR_TESTS "Build the C tests" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

# Sources and flags come from native/build.json, as they do for binding.gyp.
file(READ native/build.json config)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS native/build.json)
foreach(name coreFolders addonFolders defines addonDefines flags cFlags cxxFlags fftwLibraries
             fftwLockLibraries)
  string(JSON count LENGTH "${config}" ${name})
  math(EXPR last "${count} - 1")
  foreach(index RANGE ${last})
    string(JSON item GET "${config}" ${name} ${index})
    list(APPEND ${name} "${item}")
  endforeach()
endforeach()
list(TRANSFORM coreFolders REPLACE "(.+)" "native/\\1/*.c")
list(TRANSFORM addonFolders REPLACE "(.+)" "native/\\1/*.cc")
file(GLOB core_sources CONFIGURE_DEPENDS ${coreFolders})
file(GLOB addon_sources CONFIGURE_DEPENDS ${addonFolders})
add_compile_definitions(${defines})
if(NOT MSVC)
  add_compile_options(${flags} "$<$<COMPILE_LANGUAGE:C>:${cFlags}>"
                      "$<$<COMPILE_LANGUAGE:CXX>:${cxxFlags}>")
endif()

find_package(Threads REQUIRED)
add_library(dgtrealmp ${core_sources})
add_library(dgtrealmp::dgtrealmp ALIAS dgtrealmp)
set_target_properties(dgtrealmp PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(dgtrealmp PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/native/include>)
target_link_libraries(dgtrealmp PUBLIC Threads::Threads)
if(UNIX)
  target_link_libraries(dgtrealmp PUBLIC m)
endif()

# An addon or a shared library cannot know who else in the process plans with FFTW, so it turns on
# FFTW's own lock. A program that links the static library decides that for itself.
set(fftw_defines MG_HAVE_FFTW)
if(CMAKE_JS_VERSION OR BUILD_SHARED_LIBS)
  list(APPEND fftw_defines MG_SHARED_FFTW)
  list(PREPEND fftwLibraries ${fftwLockLibraries})
endif()
if(BUILD_SHARED_LIBS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  # FFTW goes on calling that lock after a dlclose.
  target_link_options(dgtrealmp PRIVATE LINKER:-z,nodelete)
endif()

find_path(FFTW_INCLUDE_DIR fftw3.h)
set(fftw "")
foreach(name ${fftwLibraries})
  find_library(FFTW_${name} ${name})
  list(APPEND fftw ${FFTW_${name}})
endforeach()
if(MULTIGABOR_FFTW AND FFTW_INCLUDE_DIR AND NOT fftw MATCHES "-NOTFOUND"
   AND NOT "$ENV{MULTIGABOR_FFT}" STREQUAL builtin)
  target_compile_definitions(dgtrealmp PRIVATE ${fftw_defines})
  target_include_directories(dgtrealmp PRIVATE ${FFTW_INCLUDE_DIR})
  target_link_libraries(dgtrealmp PRIVATE ${fftw})
else()
  set(fftw "")
  string(JSON missing GET "${config}" fftwMissing)
  message(NOTICE "${missing}")
endif()

if(CMAKE_JS_VERSION)
  enable_language(CXX)
  add_library(multigabor SHARED ${addon_sources} ${CMAKE_JS_SRC})
  set_target_properties(multigabor PROPERTIES PREFIX "" SUFFIX ".node")
  target_compile_definitions(dgtrealmp PUBLIC ${addonDefines})
  target_include_directories(multigabor SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_link_libraries(multigabor PRIVATE dgtrealmp ${CMAKE_JS_LIB} ${CMAKE_DL_LIBS})
  if(MSVC AND CMAKE_JS_NODELIB_DEF)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF}
                            /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
  return()
endif()

include(native/cmake/install.cmake)

add_executable(example native/example/example.c)
target_link_libraries(example PRIVATE dgtrealmp)
add_executable(six_steps native/example/six_steps.c)
target_link_libraries(six_steps PRIVATE dgtrealmp::ltfat)

# The tests reach inside the library, so they need it static.
if(MULTIGABOR_TESTS AND NOT BUILD_SHARED_LIBS AND EXISTS ${PROJECT_SOURCE_DIR}/test/native)
  enable_testing()
  add_test(NAME example COMMAND example)
  add_test(NAME six_steps COMMAND six_steps)
  add_subdirectory(test/native)
endif()
