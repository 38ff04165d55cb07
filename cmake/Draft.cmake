# A draft is built to be tested once, in half the time of a release, and is too slow to ship. Only the
# code that the tests spend their time in is optimised. Vector code is left as it ships, since that
# is where compilers differ most.

function(tailfit_lower_optimisation folder)
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
        get_target_property(type ${target} TYPE)
        if(target MATCHES "^tailfit_(analysis|decay_fit|edit|fade_fit|fit|model|playback|player|space|synthesis|triage)$")
            target_compile_options(${target} PRIVATE -O1)
        elseif(NOT target MATCHES "^tailfit_(dsp|engine)$" AND NOT type MATCHES "INTERFACE|UTILITY")
            target_compile_options(${target} PRIVATE -O0)
        endif()
    endforeach()

    get_directory_property(folders DIRECTORY ${folder} SUBDIRECTORIES)
    foreach(inner IN LISTS folders)
        tailfit_lower_optimisation(${inner})
    endforeach()
endfunction()

tailfit_lower_optimisation(${PROJECT_SOURCE_DIR})
