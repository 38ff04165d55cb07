# Run as a script: writes the presets that FOLDER's rooms.tsv and settings.tsv list to OUTPUT, as an
# array of FactoryRoom in the order of their program numbers.

cmake_minimum_required(VERSION 3.22)

# A C++ string view of the text, in pieces short enough for every compiler.
function(string_view_of result text)
    string(LENGTH "${text}" bytes)
    foreach(boundary "\n" "]," "},")
        string(REPLACE "${boundary}" "${boundary})~\" R\"~(" text "${text}")
    endforeach()
    set(${result} "{R\"~(${text})~\", ${bytes}}" PARENT_SCOPE)
endfunction()

# The lines of a table after its heading.
function(read_rows result table)
    file(STRINGS "${FOLDER}/${table}" rows ENCODING UTF-8)
    list(POP_FRONT rows)
    set(${result} "${rows}" PARENT_SCOPE)
endfunction()

# Sets the named variables to a row's cells.
macro(split_row row)
    string(REPLACE "\t" ";" cells "${row}")
    list(POP_FRONT cells ${ARGN})
endmacro()

# Sets entry_<program> from the caller's variables. The text is that of the room with the given
# program number.
function(set_entry room_program)
    if(DEFINED entry_${program})
        message(FATAL_ERROR "Two factory presets have the program number ${program}")
    endif()
    string(REPLACE "," ", " tags "${tags}")
    split_row("${described_${program}}" _ described_name seconds brightness description)
    if(NOT described_name STREQUAL name)
        message(FATAL_ERROR "descriptions.tsv lacks ${name} under the program number ${program}")
    endif()
    set(entry "FactoryRoom{")
    foreach(field name category credit licence tags controls description brightness)
        string_view_of(view "${${field}}")
        string(APPEND entry "${view},\n")
    endforeach()
    set(entry_${program} "${entry}${seconds}, roomText${room_program}},\n" PARENT_SCOPE)
endfunction()

file(WRITE "${OUTPUT}.new" "")

read_rows(descriptions descriptions.tsv)
foreach(row IN LISTS descriptions)
    split_row("${row}" program)
    set(described_${program} "${row}")
endforeach()

read_rows(rooms rooms.tsv)
set(controls "")
foreach(row IN LISTS rooms)
    split_row("${row}" program name category origin licence credit tags)
    set_entry(${program})
    list(APPEND room_names "${name}")

    string(REPLACE "'" "" stem "${name}")
    string(REPLACE " " "-" stem "${stem}")
    file(READ "${FOLDER}/${category}/${stem}.tailfit" text)
    string_view_of(view "${text}")
    file(APPEND "${OUTPUT}.new" "constexpr std::string_view roomText${program}${view};\n")
endforeach()

read_rows(settings settings.tsv)
foreach(row IN LISTS settings)
    split_row("${row}" program name category room tags controls)
    list(FIND room_names "${room}" index)
    if(index EQUAL -1)
        message(FATAL_ERROR "The setting ${name} needs the room ${room}, which rooms.tsv lacks")
    endif()
    list(GET rooms ${index} room_row)
    split_row("${room_row}" room_program room_name room_category origin licence credit)
    set_entry(${room_program})
endforeach()

set(rows ${rooms} ${settings})
list(LENGTH rows count)
file(APPEND "${OUTPUT}.new" "constexpr std::array<FactoryRoom, ${count}> embeddedRooms{{\n")
foreach(program RANGE 1 ${count})
    if(NOT DEFINED entry_${program})
        message(FATAL_ERROR "No factory preset has the program number ${program}")
    endif()
    file(APPEND "${OUTPUT}.new" "${entry_${program}}")
endforeach()

file(APPEND "${OUTPUT}.new" "}};\n")
file(RENAME "${OUTPUT}.new" "${OUTPUT}")
