# Third-party libraries, each behind one target named tailfit::<library>.
# They are the system's, unless TAILFIT_LIBRARIES names the static ones of a release: a plugin that
# needs one system's shared libraries cannot load on another.

# In a release, this settles a variable that CMake would otherwise search for.
function(tailfit_pin_library variable name)
    if(TAILFIT_LIBRARIES)
        set(archive ${TAILFIT_LIBRARIES}/lib/lib${name}.a)
        if(NOT EXISTS ${archive})
            message(FATAL_ERROR "${archive} is missing. scripts/build-libraries makes it.")
        endif()
        set(${variable} ${archive} PARENT_SCOPE)
    endif()
endfunction()

list(PREPEND CMAKE_PREFIX_PATH ${TAILFIT_LIBRARIES})
tailfit_pin_library(PNG_LIBRARY png16)
tailfit_pin_library(JPEG_LIBRARY jpeg)

find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json 3 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PNG REQUIRED)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # FreeType has the system's libpng, and must not find ours in the app.
    target_link_options(PNG::PNG INTERFACE LINKER:--exclude-libs,libpng.a:libpng16.a)
endif()

# Every layer may use utfcpp, fmt and fast_float, as headers only. Their CMake packages name
# different targets from one version to the next, and Debian's of fmt needs its shared library.
function(tailfit_find_headers name header)
    find_path(TAILFIT_${name}_INCLUDE ${header} PATH_SUFFIXES ${ARGN} REQUIRED)
    target_include_directories(tailfit_options SYSTEM INTERFACE ${TAILFIT_${name}_INCLUDE})
endfunction()

tailfit_find_headers(utfcpp utf8.h utf8cpp)
tailfit_find_headers(fmt fmt/format.h)
tailfit_find_headers(fastfloat fast_float/fast_float.h)
target_compile_definitions(tailfit_options INTERFACE FMT_HEADER_ONLY=1)

function(tailfit_import_library target header)
    find_path(TAILFIT_${target}_INCLUDE ${header} REQUIRED)
    add_library(tailfit::${target} UNKNOWN IMPORTED)
    set_target_properties(tailfit::${target} PROPERTIES
        IMPORTED_LOCATION ${TAILFIT_${target}_LIBRARY}
        INTERFACE_INCLUDE_DIRECTORIES ${TAILFIT_${target}_INCLUDE})
endfunction()

function(tailfit_find_library target header name)
    tailfit_pin_library(TAILFIT_${target}_LIBRARY ${name})
    find_library(TAILFIT_${target}_LIBRARY ${name} REQUIRED)
    tailfit_import_library(${target} ${header})
endfunction()

# FFTW is linked statically: its planner is global, and other plugins in a host use theirs too. A
# release for Linux takes the distribution's archive, so that it makes the plans that were tested.
set(fftw_names libfftw3f.a)
if(NOT TAILFIT_LIBRARIES)
    list(APPEND fftw_names fftw3f)
endif()
find_library(TAILFIT_fftw_LIBRARY NAMES ${fftw_names} REQUIRED)
tailfit_import_library(fftw fftw3.h)

tailfit_find_library(highway hwy/highway.h hwy)
tailfit_find_library(soxr soxr.h soxr)
tailfit_find_library(pugixml pugixml.hpp pugixml)

# A release for Linux takes the distribution's archive of libmysofa too. The built-in head comes with
# the library, in the share folder beside its headers.
set(mysofa_names mysofa)
if(TAILFIT_LIBRARIES)
    set(mysofa_names libmysofa.a)
endif()
find_library(TAILFIT_mysofa_LIBRARY NAMES ${mysofa_names} REQUIRED)
tailfit_import_library(mysofa mysofa.h)
find_package(ZLIB REQUIRED)
target_link_libraries(tailfit::mysofa INTERFACE ZLIB::ZLIB)
find_file(TAILFIT_BUILT_IN_HEAD MIT_KEMAR_normal_pinna.sofa
          HINTS ${TAILFIT_mysofa_INCLUDE}/../share/libmysofa NO_CMAKE_FIND_ROOT_PATH REQUIRED)

# Static libraries do not name the others that they need. vcpkg's packages do.
if(VCPKG_TOOLCHAIN)
    find_package(SndFile CONFIG REQUIRED)
    add_library(tailfit::sndfile ALIAS SndFile::sndfile)
    find_package(FLAC CONFIG REQUIRED)
    add_library(tailfit::flac ALIAS FLAC::FLAC)

    find_package(FFMPEG REQUIRED)
    add_library(tailfit::ffmpeg INTERFACE IMPORTED)
    target_include_directories(tailfit::ffmpeg INTERFACE ${FFMPEG_INCLUDE_DIRS})
    target_link_directories(tailfit::ffmpeg INTERFACE ${FFMPEG_LIBRARY_DIRS})
    target_link_libraries(tailfit::ffmpeg INTERFACE ${FFMPEG_LIBRARIES})
    return()
endif()

tailfit_find_library(sndfile sndfile.h sndfile)
tailfit_find_library(flac FLAC/stream_decoder.h FLAC)
tailfit_find_library(ffmpeg libavformat/avformat.h avformat)
tailfit_find_library(avcodec libavcodec/avcodec.h avcodec)
tailfit_find_library(avutil libavutil/avutil.h avutil)
target_link_libraries(tailfit::ffmpeg INTERFACE tailfit::avcodec)
target_link_libraries(tailfit::avcodec INTERFACE tailfit::avutil)
target_link_libraries(tailfit::avutil INTERFACE Threads::Threads $<$<BOOL:${WIN32}>:bcrypt>)

if(TAILFIT_LIBRARIES)
    foreach(codec FLAC vorbisenc vorbis opus ogg)
        tailfit_pin_library(${codec}_archive ${codec})
        target_link_libraries(tailfit::sndfile INTERFACE ${${codec}_archive})
    endforeach()
    target_link_libraries(tailfit::avcodec INTERFACE ${opus_archive})
    target_link_libraries(tailfit::flac INTERFACE ${ogg_archive})
    target_compile_definitions(tailfit::flac INTERFACE FLAC__NO_DLL)
else()
    target_compile_definitions(tailfit::ffmpeg INTERFACE TAILFIT_SHARED_FFMPEG)
    target_link_libraries(tailfit::ffmpeg INTERFACE ${CMAKE_DL_LIBS})
endif()
