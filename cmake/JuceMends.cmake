# Mends faults in JUCE, in copies of its files inside the build folder. Each mend replaces one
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

# Runs a method of the wrapper inside a try block, so that no exception reaches the host.
function(tailfit_guard result name parameters arguments on_failure)
    set(signature "${result} PLUGIN_API ${name} (${parameters}) override")
    tailfit_mend("${signature}" "${signature}
        { try { return ${name}Unguarded (${arguments}); } catch (...) { ${on_failure} } }
        ${result} ${name}Unguarded (${parameters})")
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
        tailfit::processInPieces (data, bufferMapper,
                                  tailfit::vst3PieceSamples (pluginInstance->getBlockSize()),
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

    # The wrapper copies the state, and so can run out of memory before the processor sees it. If the
    # processor has no state to give, the host must hear of that rather than store an empty one.
    string(PREPEND text "#include \"${PROJECT_SOURCE_DIR}/Source/Plugin/LostState.h\"\n")
    tailfit_guard(tresult setState "IBStream* state" state
                  "tailfit::noteLostState (*pluginInstance); return kOutOfMemory;")
    tailfit_guard(tresult getState "IBStream* state" state "return kOutOfMemory;")
    tailfit_mend("pluginInstance->getStateInformation (destData);"
                 "pluginInstance->getStateInformation (destData); if (destData.isEmpty()) throw std::bad_alloc();")
    tailfit_guard(tresult setActive "TBool state" state "active = false; return kOutOfMemory;")
    tailfit_guard(tresult setupProcessing "Vst::ProcessSetup& newSetup" newSetup "return kOutOfMemory;")
    tailfit_guard(IPlugView* createView "const char* name" name "return nullptr;")
    tailfit_guard(tresult createInstance "FIDString cid, FIDString sourceIid, void** obj"
                  "cid, sourceIid, obj" "return kOutOfMemory;")

    tailfit_compile_wrapper(${target} VST3 "${text}")
endfunction()

function(tailfit_mend_lv2_wrapper target)
    tailfit_take_wrapper(${target} LV2 juce_LV2_Client.cpp)

    # JUCE 7.0.5 spreads a menu's values from 0 to 1, whatever the parameter's range. 8.0.6 does not.
    if(TAILFIT_JUCE_VERSION VERSION_LESS 8.0.6)
        tailfit_mend([["\t\trdf:value " << value]] [["\t\trdf:value "
            << dynamic_cast<const RangedAudioParameter&> (param).convertFrom0to1 (value)]])
    endif()

    # Hosts make a menu or a switch from lv2:portProperty, which LV2 allows only on a named port.
    tailfit_mend([["\tlv2:portProperty lv2:enumeration "]] [[
        "\ta lv2:Port ;\n"
        "\tlv2:symbol \"" << ParameterStorage::getIri (param) << "\" ;\n"
        "\tlv2:name \"" << param.getName (1024) << "\" ;\n"
        "\tlv2:portProperty lv2:enumeration "]])

    # Hosts know a sidechain by this property. They may leave it unconnected, and JUCE would read it.
    tailfit_mend([[lv2:portProperty lv2:connectionOptional ;\n";]]
                 [[lv2:portProperty lv2:connectionOptional , lv2:isSideChain ;\n";]])
    set(copy "audio.copyFrom (i, 0, ports.getBufferForAudioInput (i), audio.getNumSamples());")
    tailfit_mend("${copy}" "
        if (ports.getBufferForAudioInput (i) == nullptr) audio.clear (i, 0, audio.getNumSamples());
        else ${copy}")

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

    # No exception may reach the host, and it must not store an empty state. See the VST3.
    string(PREPEND text "#include \"Plugin/LostState.h\"\n")
    set(call "return new LV2PluginInstance { sampleRate, *blockSize, pathToBundle, *mapFeature };")
    tailfit_mend("${call}" "try { ${call} } catch (...) { return nullptr; }")
    set(call "return static_cast<LV2PluginInstance*> (instance)->store (store, handle, flags, features);")
    tailfit_mend("${call}" "try { ${call} } catch (...) { return LV2_STATE_ERR_UNKNOWN; }")
    tailfit_mend("const auto text = block.toBase64Encoding();"
                 "if (block.isEmpty()) return LV2_STATE_ERR_UNKNOWN; const auto text = block.toBase64Encoding();")
    tailfit_mend("LV2_State_Status retrieve (" [[
        template <typename... Arguments>
        LV2_State_Status retrieve (Arguments... arguments)
        {
            try { return retrieveUnguarded (arguments...); }
            catch (...) { tailfit::noteLostState (*processor); return LV2_STATE_ERR_UNKNOWN; }
        }
        LV2_State_Status retrieveUnguarded (]])

    tailfit_compile_wrapper(${target} LV2 "${text}")
endfunction()

# The file dialog of Linux, which runs zenity or kdialog, and the keyboard focus of its windows.
function(tailfit_mend_linux_gui target)
    set(module ${TAILFIT_JUCE_MODULES}/juce_gui_basics)
    set(copy ${CMAKE_CURRENT_BINARY_DIR}/mended)
    file(GLOB chooser RELATIVE ${module} ${module}/native/juce_linux_FileChooser.cpp
                                         ${module}/native/juce_FileChooser_linux.cpp)
    file(READ ${module}/${chooser} text)

    # It splits the chosen paths at colons, and takes quotation marks in them for its own.
    tailfit_mend([[separator = ":";]] [[separator = "\n";]])
    tailfit_mend([[tokens.addTokens (result, separator, "\"");]] [[tokens.addTokens (result, separator, "");]])

    # It shows zenity the first folder by changing the working directory of the whole host.
    tailfit_mend("owner.startingFile.setAsCurrentWorkingDirectory();" "{}")
    tailfit_mend("owner.startingFile.getParentDirectory().setAsCurrentWorkingDirectory();" "{}")
    tailfit_mend("File::getSpecialLocation (File::userHomeDirectory).setAsCurrentWorkingDirectory();" "{}")
    tailfit_mend("auto filename = owner.startingFile.getFileName();" [[
        auto filename = owner.startingFile.getFullPathName() + (owner.startingFile.isDirectory() ? "/" : "");]])
    tailfit_write_mended(${copy}/${chooser} "${text}")

    # At each click the window manager gives the focus to the host's window, and JUCE takes it back.
    # That is no loss of focus while the pointer is over us. The news of its return comes after the
    # click, and must not move it from the clicked field to the one before.
    set(peer windows/juce_ComponentPeer.cpp)
    file(READ ${module}/${peer} text)
    tailfit_mend("if (component.isParentOf (lastFocusedComponent)"
                 "if (component.hasKeyboardFocus (true)) return; if (component.isParentOf (lastFocusedComponent)")
    tailfit_mend("lastFocusedComponent = Component::currentlyFocusedComponent;"
                 "if (component.isMouseOverOrDragging (true)) return; lastFocusedComponent = Component::currentlyFocusedComponent;")
    tailfit_write_mended(${copy}/${peer} "${text}")

    # A copy of the module's source finds the mended files beside it, and all others in the module.
    # It names them, so that a build from before one was mended is not taken as up to date.
    file(READ ${module}/juce_gui_basics.cpp text)
    tailfit_write_mended(${copy}/juce_gui_basics.cpp "${text}// Mended: ${chooser} ${peer}\n")
    set_source_files_properties(${module}/juce_gui_basics.cpp PROPERTIES HEADER_FILE_ONLY ON)
    set_source_files_properties(${copy}/juce_gui_basics.cpp PROPERTIES INCLUDE_DIRECTORIES ${module})
    target_sources(${target} PRIVATE ${copy}/juce_gui_basics.cpp)
endfunction()
