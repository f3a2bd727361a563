# What `cmake --install` gives C users: the library, its header, and the files that find them.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Every release keeps the interface of those before it.
set_target_properties(dgtrealmp PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(WIN32 AND BUILD_SHARED_LIBS)
  target_compile_definitions(dgtrealmp PRIVATE "DGTREALMP_API=__declspec(dllexport)")
endif()
install(TARGETS dgtrealmp EXPORT dgtrealmp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES native/include/dgtrealmp.h TYPE INCLUDE)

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
configure_file(native/cmake/dgtrealmp.pc.in dgtrealmp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dgtrealmp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
