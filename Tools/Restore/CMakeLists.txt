add_executable(tailfit-restore Decays.cpp Image.cpp Levels.cpp Main.cpp Measures.cpp)
target_link_libraries(tailfit-restore PRIVATE tailfit_playback tailfit_preset_files)
tailfit_compile_quickly(tailfit-restore)
