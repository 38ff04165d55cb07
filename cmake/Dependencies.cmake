# Third-party libraries, each behind one target named tailfit::<library>.

find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json 3 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PNG REQUIRED)

function(tailfit_find_library target header)
    find_path(TAILFIT_${target}_INCLUDE ${header} REQUIRED)
    find_library(TAILFIT_${target}_LIBRARY NAMES ${ARGN} REQUIRED)
    add_library(tailfit::${target} UNKNOWN IMPORTED)
    set_target_properties(tailfit::${target} PROPERTIES
        IMPORTED_LOCATION ${TAILFIT_${target}_LIBRARY}
        INTERFACE_INCLUDE_DIRECTORIES ${TAILFIT_${target}_INCLUDE})
endfunction()

# FFTW is linked statically: its planner is global, and other plugins in a host use theirs too.
tailfit_find_library(fftw fftw3.h libfftw3f.a fftw3f)
tailfit_find_library(highway hwy/highway.h hwy)
tailfit_find_library(soxr soxr.h soxr)

# A static libsndfile needs its codecs too, which only its CMake package names.
if(VCPKG_TOOLCHAIN)
    find_package(SndFile CONFIG REQUIRED)
    add_library(tailfit::sndfile ALIAS SndFile::sndfile)
else()
    tailfit_find_library(sndfile sndfile.h sndfile)
endif()
