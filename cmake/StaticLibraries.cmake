# Third-party libraries are the system's, unless a prefix with static ones is given.

set(TAILFIT_LIBRARIES "" CACHE PATH "A prefix whose libraries are taken before the system's")

if(TAILFIT_LIBRARIES)
    list(PREPEND CMAKE_PREFIX_PATH ${TAILFIT_LIBRARIES})
    if(CMAKE_CROSSCOMPILING)
        list(PREPEND CMAKE_FIND_ROOT_PATH ${TAILFIT_LIBRARIES})
    endif()
endif()

# CMake remembers what it has found, which is wrong once the prefix has changed.
if(NOT "${TAILFIT_LIBRARIES}" STREQUAL "${TAILFIT_LIBRARIES_SEARCHED}")
    get_cmake_property(found CACHE_VARIABLES)
    list(FILTER found INCLUDE REGEX "^(TAILFIT_[a-z]+_(INCLUDE|LIBRARY)|(PNG|JPEG)_LIBRARY_RELEASE)$")
    foreach(name ${found})
        unset(${name} CACHE)
    endforeach()
    set(TAILFIT_LIBRARIES_SEARCHED "${TAILFIT_LIBRARIES}" CACHE INTERNAL "")
endif()
