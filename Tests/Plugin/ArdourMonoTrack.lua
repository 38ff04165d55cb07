-- For Ardour's Lua interpreter, run by ArdourTests.cpp:
--
--   ardour-lua ArdourMonoTrack.lua FOLDER
--
-- Plays a tone on a mono track with strict I/O, as Ardour's window makes one, and compares its level
-- without and with the VST3 at a mix of 0.

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "there is no dummy backend")
assert(create_session(arg[1], "Project", 48000), "the project was not created")

local track = Session:new_audio_track(1, 2, nil, 1, "Vocal", ARDOUR.PresentationInfo.max_order,
                                      ARDOUR.TrackMode.Normal, true):front()
track:set_strict_io(true)
assert(track:add_processor_by_index(ARDOUR.LuaAPI.new_luaproc(Session, "SinGen"), 0, nil, true) == 0)

local function peakDb()
    sleep(1)
    track:peak_meter():reset_max()
    sleep(0.5)
    return track:peak_meter():meter_level(0, ARDOUR.MeterType.MeterMaxPeak)
end

local without = peakDb()
local insert = ARDOUR.LuaAPI.new_plugin(Session, "Tailfit", ARDOUR.PluginType.VST3, "")
assert(track:add_processor_by_index(insert, 1, nil, true) == 0, "the track refused the plugin")
assert(ARDOUR.LuaAPI.set_processor_param(insert, 0, 0))
local with = peakDb()

close_session()
print("Peaks in dB: " .. without .. " " .. with)
print(without > -60 and math.abs(with - without) < 0.1 and "Same level" or "Another level")
