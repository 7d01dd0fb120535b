-- Usage: ardour7-lua session.lua create|play|reload FOLDER RATE CHANNELS [SECONDS SEMITONES]...
--        ardour7-lua session.lua insert|export FOLDER RATE CHANNELS [SECONDS [PARAMETER VALUE]...]
-- `export` first puts the clip at SECONDS and sets the parameters, and saves the song once it has played.
-- The steps of check.py that run inside Ardour. Each is a process of its own.

local step, folder, rate, channels = arg[1], arg[2], tonumber(arg[3]), tonumber(arg[4])
local NAME = "song"
-- check.py gives the session these two.
local REGION_ID, FLOAT_PRESET = "9000", "6f1d3c1e-0000-4000-8000-000000000001"

-- Ardour passes on values and works out latencies in the background.
local function settle()
  ARDOUR.LuaAPI.usleep(500000)
end

local function export(name, start)
  settle()
  local job = Session:simple_export()
  job:set_name(name)
  job:set_folder(folder)
  job:set_range(0, start + ARDOUR.RegionFactory.region_by_id(PBD.ID(REGION_ID)):length():samples())
  assert(job:set_preset(FLOAT_PRESET), "the export preset is missing")
  assert(job:check_outputs() and job:run_export(), "the export failed")
end

local function save()
  settle()
  assert(Session:save_state("", false, false, false, false, false) == 0, "the session was not saved")
end

local function index_of(plugin, name)
  local index = 0
  for port = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_is_control(port) then
      if plugin:parameter_label(port) == name then return index end
      index = index + 1
    end
  end
  error("the plugin has no parameter " .. name)
end

local function add_voice()
  Session:new_audio_track(channels, 2, nil, 1, "Voice", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
  local track = Session:route_by_name("Voice"):to_track()
  track:set_strict_io(true)
  local region = ARDOUR.RegionFactory.clone_region(ARDOUR.RegionFactory.region_by_id(PBD.ID(REGION_ID)), true, false)
  track:playlist():add_region(region, Temporal.timepos_t(0), 1, false)
  return track
end

local function add_plugin(track)
  local insert = ARDOUR.LuaAPI.new_plugin(Session, "Epiglot", ARDOUR.PluginType.VST3, "")
  assert(not insert:isnil(), "Ardour does not list the plugin")
  assert(track:add_processor_by_index(insert, 0, nil, true) == 0, "the track does not take the plugin")
  assert(insert:output_streams():n_audio() == channels, "the plugin changed the track's width")
  return insert
end

local function automate_pitch(insert)
  local index = index_of(insert:to_insert():plugin(0), "Pitch")
  local _, points = ARDOUR.LuaAPI.plugin_automation(insert, index)
  for at = 5, #arg, 2 do
    points:add(Temporal.timepos_t(math.floor(arg[at] * rate)), tonumber(arg[at + 1]), false, false)
  end
  local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
  insert:to_automatable():automation_control(id, false):set_automation_state(ARDOUR.AutoState.Play)
end

AudioEngine:set_backend("None (Dummy)", "", "")
if step == "create" then
  assert(create_session(folder, NAME, rate), "the session was not made")
  save()
else
  assert(load_session(folder, NAME), "the session did not load")
  if step == "insert" then
    add_plugin(add_voice())
    save()
  elseif step == "export" then
    local track, start = Session:route_by_name("Voice"):to_track(), math.floor(arg[5] * rate)
    track:playlist():region_list():table()[1]:set_position(Temporal.timepos_t(start))
    local insert = track:nth_plugin(0)
    for at = 6, #arg, 2 do
      ARDOUR.LuaAPI.set_processor_param(insert, index_of(insert:to_insert():plugin(0), arg[at]), tonumber(arg[at + 1]))
    end
    export(step, start)
    save()
  elseif step == "play" then
    local insert = add_plugin(add_voice())
    automate_pitch(insert)
    -- Not automated, so only the saved state can bring it back.
    ARDOUR.LuaAPI.set_processor_param(insert, index_of(insert:to_insert():plugin(0), "Tract"), 0.9)
    save()
    export(step, 0)
  else
    export(step, 0)
  end
end
print("finished " .. step)
io.stdout:flush()
close_session()
