# Makes the files of the [encoded] tests with the ffmpeg command. It runs on the build machine, so the
# files also serve a cross build.
#
#   cmake -DFOLDER=<folder> -P MakeEncodedFiles.cmake

find_program(FFMPEG ffmpeg)
if(NOT FFMPEG)
    message("Skipped: there is no ffmpeg to make the files.")
    return()
endif()

file(REMOVE_RECURSE "${FOLDER}")
file(MAKE_DIRECTORY "${FOLDER}")

function(ffmpeg)
    execute_process(COMMAND "${FFMPEG}" -nostdin -loglevel error ${ARGN} WORKING_DIRECTORY "${FOLDER}"
                    COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# A second of decaying chirps that differ in each channel. The fourth stays low enough for an LFE.
function(make_source layout)
    set(chirps "")
    foreach(hz ${ARGN})
        list(APPEND chirps "0.5*exp(-3*t)*sin(2*PI*${hz}*(t+0.3*t*t))")
    endforeach()
    list(JOIN chirps "|" chirps)
    ffmpeg(-f lavfi -i "aevalsrc=${chirps}:c=${layout}:s=48000:d=1" -c:a pcm_s16le ${layout}.wav)
endfunction()

make_source(stereo 300 700)
make_source(5.1 300 700 1100 45 1500 1900)
make_source(7.1 300 700 1100 45 1500 1900 2300 2700)

set(picture -f lavfi -i color=size=32x32:rate=5:duration=1)
set(movie -map 1 -map 0 -c:v mpeg4)
ffmpeg(-i stereo.wav ${picture}
    -map 0 -c:a alac alac.m4a
    -map 0 -c:a alac alac.caf
    -map 0 -c:a alac -sample_fmt s32p alac24.caf
    -map 0 -c:a wavpack 16.wv
    -map 0 -c:a wavpack -sample_fmt fltp float.wv
    -map 0 -c:a flac flac.mka
    -map 0 -c:a flac -page_duration 100000 flac.oga
    -map 0 -c:a pcm_f32be float.mov
    ${movie} -c:a pcm_s24le pcm.mov
    -map 0 -c:a aac -metadata title=Crypt aac.m4a
    -map 0 -c:a aac -movflags faststart index-first.m4a
    ${movie} -c:a aac movie.mp4
    ${movie} -c:a aac movie.mov
    ${movie} -c:a aac -movflags frag_keyframe+empty_moov -g 2 fragments.mp4
    ${movie} -c:a ac3 ac3.mp4
    -map 1 -map 0 -c:v libvpx -c:a libopus movie.webm
    -map 0 -c:a libvorbis vorbis.webm
    -map 0 -c:a libopus -live 1 no-length.webm
    -map 0 -c:a aac adts.aac
    -map 0 -c:a libmp3lame mp3.mp3
    -map 0 -c:a libmp3lame -id3v2_version 0 -write_xing 0 bare.mp3
    -map 0 -c:a libmp3lame mp3.wav
    -map 0 -c:a mp2 mp2.mp2
    -map 0 -map 0 -c:a:0 adpcm_ima_qt -c:a:1 alac second-track.mov
    -map 0 -c:a adpcm_ima_qt adpcm.mov
    -map 1 -c:v mpeg4 mute.mp4
    -map 0 -c:a wavpack -ar 768000 -t 0.01 fast.wv)

foreach(layout 5.1 7.1)
    ffmpeg(-i ${layout}.wav
        -c:a libvorbis ${layout}.ogg
        -c:a libopus ${layout}.opus
        -c:a libopus ${layout}.webm
        -c:a aac ${layout}.m4a
        ${layout}.aiff ${layout}.caf ${layout}.wv
        -c:a pcm_s16le ${layout}.mov)
endforeach()
ffmpeg(-i 5.1.wav -c:a alac 5.1-alac.caf -c:a libopus -mapping_family 255 unlabelled.opus)

# Takes to seek in, and cameras' files with a stereo and a mono track, or three mono ones. AAC's
# substituted noise would differ from one reading to the next.
ffmpeg(-f lavfi -i "aevalsrc=0.3*sin(2*PI*300*(t+0.3*t*t))|0.3*sin(2*PI*700*(t+0.1*t*t))|0.3*sin(2*PI*500*(t+0.2*t*t)):c=3.0:s=48000:d=8"
    -c:a pcm_s16le take.wav)
set(film -f lavfi -i color=size=32x32:rate=30000/1001:duration=8)
set(pair "pan=stereo|c0=c0|c1=c1")
set(two_tracks -map 1 -map 0 -map 0 -filter:a:0 ${pair} -filter:a:1 "pan=mono|c0=c2" -c:v mpeg2video)
set(one_track -map 0 -filter:a ${pair})
ffmpeg(-i take.wav ${film}
    ${two_tracks} -c:a pcm_s24le -timecode 10:00:59.20 take.mov
    ${two_tracks} -c:a aac -aac_pns 0 take.mp4
    ${two_tracks} -c:a flac take.mkv
    ${two_tracks} -c:a ac3 take.mts
    ${two_tracks} -c:a pcm_bluray take.m2ts
    ${two_tracks} -c:a aac -aac_pns 0 take.ts
    -map 1 -map 0 -map 0 -map 0 -filter:a:0 "pan=mono|c0=c0" -filter:a:1 "pan=mono|c0=c1"
        -filter:a:2 "pan=mono|c0=c2" -c:v mpeg2video -c:a pcm_s24le -timecode 10:00:59.20 take.mxf
    -map 0 -filter:a "pan=mono|c0=c0" -c:a pcm_s16le -timecode 01:00:00:10 -f mxf_opatom atom.mxf
    ${one_track} -c:a libmp3lame take.mp3
    ${one_track} -c:a libopus -cluster_time_limit 500 take.webm
    ${one_track} -c:a libopus take.opus
    ${one_track} -c:a libvorbis take.ogg
    ${one_track} -c:a libvorbis take-vorbis.mka
    ${one_track} -c:a flac take.oga
    ${one_track} -c:a wavpack take.wv
    ${one_track} -c:a alac take.caf
    ${one_track} -c:a aac -aac_pns 0 take.aac)
ffmpeg(-i take.oga -ss 0.5 -c copy trimmed.flac)

ffmpeg(-f lavfi -i anullsrc=r=8000:cl=mono:d=125
    long.wv
    -c:a alac long.m4a
    -c:a flac -live 1 long.mka)

# 750,000 packets, as many as four and a half hours of AAC.
ffmpeg(-f lavfi -i anullsrc=r=8000:cl=mono:d=1500 -c:a flac -frame_size 16 -strict experimental
    many-packets.mp4)
