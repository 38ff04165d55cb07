-- For Ardour's Lua interpreter, run by ArdourTests.cpp:
--
--   ardour-lua ArdourProgram.lua create|reopen FOLDER [INDEX=VALUE]...
--
-- "create" puts the VST3 on a bus, chooses Snare Plate from the host's own menu, sets the parameters
-- that have those indices, and saves the project. "reopen" opens it, lets it play, and saves it again.

local step, folder = arg[1], arg[2]

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "there is no dummy backend")

if step == "create" then
    assert(create_session(folder, "Project", 48000), "the project was not created")
    local bus = Session:new_audio_route(2, 2, nil, 1, "Reverb", ARDOUR.PresentationInfo.Flag.AudioBus,
                                        ARDOUR.PresentationInfo.max_order):front()
    local insert = ARDOUR.LuaAPI.new_plugin(Session, "Tailfit", ARDOUR.PluginType.VST3, "")
    assert(not insert:isnil(), "the plugin did not load")
    assert(bus:add_processor_by_index(insert, 0, nil, true) == 0, "the bus refused the plugin")

    local plugin = insert:to_insert():plugin(0)
    assert(plugin:load_preset(plugin:preset_by_label("Snare Plate")), "the preset did not load")
    sleep(0.5)
    for i = 3, #arg do
        local index, value = arg[i]:match("(%d+)=(.*)")
        assert(ARDOUR.LuaAPI.set_processor_param(insert, tonumber(index), tonumber(value)), arg[i])
    end
else
    assert(load_session(folder, "Project"), "the project did not open")
end

sleep(1.5)
assert(Session:save_state("", false, false, false, false, false) == 0, "the project was not saved")
close_session()
print("Finished " .. step)
