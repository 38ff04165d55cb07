tailfit_add_layer(audio_files
    SOURCES AudioReader.cpp AudioWriter.cpp Chunks.cpp DetectLayout.cpp LayoutClues.cpp
            LayoutMarks.cpp PartnerFiles.cpp ReadMeasurement.cpp SoundFile.cpp RepairHeader.cpp
            ChannelLabels.cpp MediaDecoder.cpp MediaFile.cpp RewDecoder.cpp SoundDecoder.cpp
            FlacBytes.cpp CutMedia.cpp FlacDecoder.cpp OggDecoder.cpp
            ChannelLevels.cpp LayoutWords.cpp MovieLayout.cpp LayoutWriting.cpp StemLayout.cpp
            MediaFrames.cpp MediaTracks.cpp SofaFile.cpp TakeFile.cpp TimeRange.cpp Timecode.cpp
    USES tailfit_files tailfit_head
    LIBRARIES tailfit::sndfile tailfit::flac tailfit::ffmpeg tailfit::pugixml)
target_sources(tailfit_audio_files PRIVATE
    Broadcast.cpp BroadcastInsert.cpp BroadcastUpdate.cpp Ffmpeg.cpp FlacBlocks.cpp SeparatePositions.cpp)
