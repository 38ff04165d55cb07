add_executable(tailfit-space ArrayTables.cpp DirectionTables.cpp Main.cpp RoomTables.cpp ../Table.cpp)
target_link_libraries(tailfit-space PRIVATE
    tailfit_space_fixtures tailfit_audio_files tailfit_preset_files)
tailfit_compile_quickly(tailfit-space)
