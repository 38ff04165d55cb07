# CPack reads this once for each kind of package. Only the tarball holds install-for-user.

if(CPACK_GENERATOR STREQUAL "TGZ")
    list(GET CPACK_INSTALL_CMAKE_PROJECTS 0 build)
    list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${build} Tailfit tarball /)
endif()
