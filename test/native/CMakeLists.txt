add_library(harness STATIC harness.c)
target_include_directories(harness PUBLIC ${PROJECT_SOURCE_DIR}/native/src)
target_link_libraries(harness PUBLIC dgtrealmp)

file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
list(TRANSFORM tests REPLACE "[.]c$" "")
# Only GNU-style linkers can put a function of ours in place of the C library's.
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(REMOVE_ITEM tests allocation_test)
endif()

foreach(name ${tests})
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE harness)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

if(TARGET allocation_test)
  set(wrapped posix_memalign free pthread_create)
  list(TRANSFORM wrapped PREPEND LINKER:--wrap=)
  target_link_options(allocation_test PRIVATE ${wrapped})
endif()
