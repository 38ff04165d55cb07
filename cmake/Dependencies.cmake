# Third-party libraries, each behind one target named tailfit::<library>.

include(cmake/StaticLibraries.cmake)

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

# Static libraries do not name the others that they need. vcpkg's packages do.
if(VCPKG_TOOLCHAIN)
    find_package(SndFile CONFIG REQUIRED)
    add_library(tailfit::sndfile ALIAS SndFile::sndfile)

    find_package(FFMPEG REQUIRED)
    add_library(tailfit::ffmpeg INTERFACE IMPORTED)
    target_include_directories(tailfit::ffmpeg INTERFACE ${FFMPEG_INCLUDE_DIRS})
    target_link_directories(tailfit::ffmpeg INTERFACE ${FFMPEG_LIBRARY_DIRS})
    target_link_libraries(tailfit::ffmpeg INTERFACE ${FFMPEG_LIBRARIES})
    return()
endif()

tailfit_find_library(sndfile sndfile.h sndfile)
tailfit_find_library(ffmpeg libavformat/avformat.h avformat)
tailfit_find_library(avcodec libavcodec/avcodec.h avcodec)
tailfit_find_library(avutil libavutil/avutil.h avutil)
target_link_libraries(tailfit::ffmpeg INTERFACE tailfit::avcodec)
target_link_libraries(tailfit::avcodec INTERFACE tailfit::avutil)
target_link_libraries(tailfit::avutil INTERFACE Threads::Threads $<$<BOOL:${WIN32}>:bcrypt>)
if(NOT TAILFIT_avutil_LIBRARY MATCHES "\\.a$")
    target_compile_definitions(tailfit::ffmpeg INTERFACE TAILFIT_SHARED_FFMPEG)
endif()

if(TAILFIT_sndfile_LIBRARY MATCHES "\\.a$")
    tailfit_find_library(flac FLAC/all.h FLAC)
    tailfit_find_library(ogg ogg/ogg.h ogg)
    tailfit_find_library(opus opus/opus.h opus)
    tailfit_find_library(vorbis vorbis/codec.h vorbis)
    tailfit_find_library(vorbisenc vorbis/vorbisenc.h vorbisenc)
    target_link_libraries(tailfit::sndfile INTERFACE ${TAILFIT_flac_LIBRARY}
        ${TAILFIT_vorbisenc_LIBRARY} ${TAILFIT_vorbis_LIBRARY} ${TAILFIT_opus_LIBRARY}
        ${TAILFIT_ogg_LIBRARY})
    target_link_libraries(tailfit::avcodec INTERFACE ${TAILFIT_opus_LIBRARY})
endif()
