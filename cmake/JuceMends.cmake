# Mends faults in JUCE's plugin wrappers, in copies inside the build folder. Each mend replaces one
# piece of text. They fit JUCE 7.0.5 and 8.0.6, and a JUCE that one does not fit stops the build.

# Changes the caller's variable `text`, which must hold the old text exactly once.
function(tailfit_mend old new)
    string(FIND "${text}" "${old}" first)
    string(FIND "${text}" "${old}" last REVERSE)
    if(first EQUAL -1 OR NOT first EQUAL last)
        message(FATAL_ERROR "A mend in cmake/JuceMends.cmake does not fit JUCE ${TAILFIT_JUCE_VERSION}, "
                            "which must have this text exactly once:\n  ${old}\n"
                            "Use JUCE 7.0.5 or 8.0.6, or configure with -DTAILFIT_PLUGIN=OFF.")
    endif()
    string(REPLACE "${old}" "${new}" text "${text}")
    set(text "${text}" PARENT_SCOPE)
endfunction()

# Keeps the file's date if it has not changed.
function(tailfit_write_mended file text)
    file(WRITE ${file}.new "${text}")
    configure_file(${file}.new ${file} COPYONLY)
endfunction()

# Reads a format's wrapper into `text`, and takes JUCE's own out of the build. JUCE 7.0.5 keeps the code
# in a file of its own, and later versions in the module's source.
function(tailfit_take_wrapper target format file_in_7_0_5)
    set(module ${TAILFIT_JUCE_MODULES}/juce_audio_plugin_client)
    set(stem ${module}/juce_audio_plugin_client_${format})
    set_source_files_properties(${stem}.cpp ${stem}.mm PROPERTIES HEADER_FILE_ONLY ON)

    if(EXISTS ${module}/${format}/${file_in_7_0_5})
        file(READ ${module}/${format}/${file_in_7_0_5} text)
        target_include_directories(${target} PRIVATE ${module}/${format})
    else()
        file(READ ${stem}.cpp text)
    endif()
    set(text "${text}" PARENT_SCOPE)
endfunction()

function(tailfit_compile_wrapper target format text)
    set(file ${CMAKE_CURRENT_BINARY_DIR}/mended/${format}.cpp)
    if(APPLE)
        set(file ${CMAKE_CURRENT_BINARY_DIR}/mended/${format}.mm)
    endif()
    tailfit_write_mended(${file} "${text}")
    target_sources(${target} PRIVATE ${file})
endfunction()

function(tailfit_mend_vst3_wrapper target)
    # JUCE 7.0.5 copies a vector, and so allocates, in every audio callback. 8.0.6 does not.
    if(TAILFIT_JUCE_VERSION VERSION_LESS 8.0.6)
        set(header juce_audio_processors/format_types/juce_VST3Common.h)
        file(READ ${TAILFIT_JUCE_MODULES}/${header} text)
        tailfit_mend("const auto mapping = map[busIndex];" "const auto& mapping = map[busIndex];")
        tailfit_write_mended(${CMAKE_CURRENT_BINARY_DIR}/mended/${header} "${text}")
        target_include_directories(${target} BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/mended)
    endif()

    tailfit_take_wrapper(${target} VST3 juce_VST3_Wrapper.cpp)

    # The audio is copied through a buffer of the prepared size, which a larger block would overrun.
    string(PREPEND text "#include \"${PROJECT_SOURCE_DIR}/Source/Plugin/Vst3Pieces.h\"\n")
    tailfit_mend("bufferMapper.prepare (bufferSize);"
                 "bufferMapper.prepare (tailfit::vst3PieceSamples (bufferSize));")
    tailfit_mend("processAudio<float>  (data);" [[
        tailfit::processInPieces (data, tailfit::vst3PieceSamples (pluginInstance->getBlockSize()),
                                  [this] (Vst::ProcessData& piece) { processAudio<float> (piece); });]])

    # Program reaches the processor only through the controller, which a host need not tell of
    # automation. If it does, it is late by any amount in a bounce, and must not be followed then.
    set(lookup "if (auto* param = comPluginInstance->getParamForVSTParamID (vstParamID))")
    tailfit_mend("${lookup}" "
        if (const auto count = pluginInstance->getNumPrograms();
            vstParamID == comPluginInstance->getProgramParamID())
            pluginInstance->setCurrentProgram (tailfit::programAt (change->value, count));
        ${lookup}")
    tailfit_mend("if (programValue != owner.getCurrentProgram())"
                 "if (programValue != owner.getCurrentProgram() && ! owner.isNonRealtime())")

    # A value of Program that a project of version 1 stored must select the same room.
    string(PREPEND text "#include \"${PROJECT_SOURCE_DIR}/Source/Plugin/ProgramNumbers.h\"\n")
    tailfit_mend("jmin (info.stepCount, (Steinberg::int32) (v * (info.stepCount + 1)))"
                 "tailfit::programAt (v, info.stepCount + 1)")
    tailfit_mend("owner.getProgramName (roundToInt (value * info.stepCount))"
                 "owner.getProgramName (tailfit::programAt (value, info.stepCount + 1))")

    tailfit_compile_wrapper(${target} VST3 "${text}")
endfunction()

function(tailfit_mend_lv2_wrapper target)
    tailfit_take_wrapper(${target} LV2 juce_LV2_Client.cpp)

    # JUCE 7.0.5 spreads a menu's values from 0 to 1, though the parameter counts from 0. 8.0.6 does not.
    if(TAILFIT_JUCE_VERSION VERSION_LESS 8.0.6)
        tailfit_mend([["\t\trdf:value " << value]] [["\t\trdf:value " << i]])
    endif()

    # Hosts make a menu or a switch from lv2:portProperty, which LV2 allows only on a named port.
    tailfit_mend([["\tlv2:portProperty lv2:enumeration "]] [[
        "\ta lv2:Port ;\n"
        "\tlv2:symbol \"" << ParameterStorage::getIri (param) << "\" ;\n"
        "\tlv2:name \"" << param.getName (1024) << "\" ;\n"
        "\tlv2:portProperty lv2:enumeration "]])

    # LV2 has no major version, and takes an odd number, or a minor version of 0, for a pre-release.
    math(EXPR minor "2 * (100 * ${PROJECT_VERSION_MAJOR} + ${PROJECT_VERSION_MINOR})")
    math(EXPR micro "2 * ${PROJECT_VERSION_PATCH}")
    tailfit_mend("minorVersion = getVersionOrZero (2);" "minorVersion = ${minor};")
    tailfit_mend("microVersion = getVersionOrZero (1);" "microVersion = ${micro};")

    # Each of these is listed as both a feature and an extension, and is only one of the two.
    tailfit_mend([["\t\tui:noUserResize ,\n"]] "")
    tailfit_mend([["\t\topts:interface ,\n"
              "\t\topts:options]] [["\t\topts:options]])

    string(PREPEND text "#include \"Plugin/Lv2Window.h\"\n")
    tailfit_mend("messageThread->processPendingEvents();"
                 "messageThread->processPendingEvents(); window.idle();")
    tailfit_mend("JUCE_LEAK_DETECTOR (LV2UIInstance)"
                 "tailfit::Lv2Window window { *this }; JUCE_LEAK_DETECTOR (LV2UIInstance)")

    tailfit_compile_wrapper(${target} LV2 "${text}")
endfunction()
