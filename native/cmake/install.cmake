# What `cmake --install` gives C users: the library, its headers, and the files that find them.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Every release keeps the interface of those before it.
set_target_properties(dgtrealmp PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(WIN32 AND BUILD_SHARED_LIBS)
  target_compile_definitions(dgtrealmp PRIVATE "DGTREALMP_API=__declspec(dllexport)")
endif()
install(TARGETS dgtrealmp EXPORT dgtrealmp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY native/include/ TYPE INCLUDE)

# ltfat.h has a folder of its own, so that only a program that asks for it gets it for libltfat's.
add_library(dgtrealmp-ltfat INTERFACE)
add_library(dgtrealmp::ltfat ALIAS dgtrealmp-ltfat)
set_target_properties(dgtrealmp-ltfat PROPERTIES EXPORT_NAME ltfat)
target_link_libraries(dgtrealmp-ltfat INTERFACE dgtrealmp)
target_include_directories(dgtrealmp-ltfat INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/native/include/dgtrealmp-ltfat>)
install(TARGETS dgtrealmp-ltfat EXPORT dgtrealmp
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/dgtrealmp-ltfat)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/dgtrealmp)
install(EXPORT dgtrealmp NAMESPACE dgtrealmp:: FILE dgtrealmp-targets.cmake DESTINATION ${package})
write_basic_package_version_file(dgtrealmp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES native/cmake/dgtrealmp-config.cmake ${PROJECT_BINARY_DIR}/dgtrealmp-config-version.cmake
        DESTINATION ${package})

# Folders are given from the .pc file's own, since `cmake --install --prefix` comes too late for it.
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN fftw " " needed)
if(UNIX)
  string(APPEND needed " -pthread -lm")
endif()
if(BUILD_SHARED_LIBS)
  set(needed "\nLibs.private: ${needed}")
endif()
foreach(file dgtrealmp.pc dgtrealmp-ltfat.pc)
  configure_file(native/cmake/${file}.in ${file} @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${file} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
