-- For Ardour's Lua interpreter, run by ArdourTests.cpp:
--
--   ardour-lua ArdourProject.lua create|reopen FOLDER PLUGIN_URI
--
-- "create" puts the plugin on a bus, loads the preset named Fitted and saves the project.
-- "reopen" opens that project, lets it play, and saves it again.

local step, folder, uri = arg[1], arg[2], arg[3]

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "there is no dummy backend")

if step == "create" then
    assert(create_session(folder, "Project", 48000), "the project was not created")
    local bus = Session:new_audio_route(2, 2, nil, 1, "Reverb", ARDOUR.PresentationInfo.Flag.AudioBus,
                                        ARDOUR.PresentationInfo.max_order):front()
    local insert = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
    assert(not insert:isnil(), "the plugin did not load")
    assert(bus:add_processor_by_index(insert, 0, nil, true) == 0, "the bus refused the plugin")

    local plugin = insert:to_insert():plugin(0)
    assert(plugin:load_preset(plugin:preset_by_label("Fitted")), "the preset did not load")
else
    assert(load_session(folder, "Project"), "the project did not open")
    local insert = Session:route_by_name("Reverb"):nth_plugin(0):to_insert()
    assert(not insert:isnil(), "the plugin did not load again")
    assert(insert:signal_latency() == 0, "the plugin reports latency")
end

sleep(0.3)
assert(Session:save_state("", false, false, false, false, false) == 0, "the project was not saved")
close_session()
print("Finished " .. step)
