//! The layer through the calls that a host makes, including those that abort the bare wrapper.

mod rules;

use std::cell::Cell;

use nice_assert_no_alloc::assert_no_alloc;

use super::api::*;
use super::channels::bus;
use super::instance::Instance;

const RATE: usize = 48_000;
const LATENCY: usize = 1920;
const MOST_FRAMES: usize = 4800;

struct Queue(ParamID, Vec<(i32, f64)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.1.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, offset: *mut i32, value: *mut f64) -> tresult {
        // SAFETY: the plugin passes its locals.
        unsafe { (*offset, *value) = self.1[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, _offset: i32, _value: f64, _index: *mut i32) -> tresult {
        kNotImplemented
    }
}

/// What comes with one block.
#[derive(Default)]
struct Input(Vec<ComWrapper<Queue>>, Vec<Event>);

impl Class for Input {
    type Interfaces = (IParameterChanges, IEventList);
}

impl IParameterChangesTrait for Input {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.0[index as usize].as_com_ref().unwrap().as_ptr()
    }

    unsafe fn addParameterData(&self, _id: *const ParamID, _index: *mut i32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

impl IEventListTrait for Input {
    unsafe fn getEventCount(&self) -> i32 {
        self.1.len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        // SAFETY: the plugin passes a local.
        unsafe { *event = self.1[index as usize] };
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kNotImplemented
    }
}

fn setup(sample_rate: f64) -> ProcessSetup {
    ProcessSetup {
        processMode: 0,
        symbolicSampleSize: 0,
        maxSamplesPerBlock: MOST_FRAMES as i32,
        sampleRate: sample_rate,
    }
}

/// Every call into the plugin passes locals, or buffers that outlive it, which is all that the calls' safety needs.
struct Host {
    plugin: Instance,
    input: Cell<Input>,
}

impl Host {
    fn new() -> Self {
        Self { plugin: Instance::new(), input: Cell::default() }
    }

    fn started(channels: usize) -> Self {
        let host = Self::new();
        let mut setup = setup(RATE as f64);
        host.arrange(channels);
        // SAFETY: see `Host`.
        unsafe {
            assert_eq!([host.plugin.setupProcessing(&mut setup), host.plugin.setActive(1)], [kResultOk; 2]);
            host.plugin.setProcessing(1);
        }
        host
    }

    fn arrange(&self, channels: usize) {
        let mut speakers = [[SpeakerArr::kMono, SpeakerArr::kStereo][channels - 1]; 2];
        // SAFETY: see `Host`.
        assert_eq!(unsafe { self.plugin.setBusArrangements(&mut speakers[0], 1, &mut speakers[1], 1) }, kResultOk);
    }

    fn parameters(&self) -> impl Iterator<Item = (String, ParameterInfo)> {
        // SAFETY: see `Host`.
        (0..).map_while(|index| unsafe {
            let mut info: ParameterInfo = std::mem::zeroed();
            let found = self.plugin.getParameterInfo(index, &mut info) == kResultOk;
            found.then(|| (String::from_utf16_lossy(&info.title).trim_end_matches('\0').to_owned(), info))
        })
    }

    fn info(&self, title: &str) -> ParameterInfo {
        self.parameters().find(|(found, _)| found == title).unwrap().1
    }

    fn value(&self, title: &str) -> f64 {
        // SAFETY: see `Host`.
        unsafe { self.plugin.getParamNormalized(self.info(title).id) }
    }

    /// For the next block: normalised values at their frames.
    fn automate(&self, title: &str, points: &[(i32, f64)]) {
        let mut input = self.input.take();
        input.0.push(ComWrapper::new(Queue(self.info(title).id, points.to_vec())));
        self.input.set(input);
    }

    fn send(&self, kind: Event_::EventTypes, content: Event__type0) {
        let mut input = self.input.take();
        // SAFETY: all zeros are a valid event.
        input.1.push(Event { r#type: kind as u16, __field0: content, ..unsafe { std::mem::zeroed() } });
        self.input.set(input);
    }

    fn note_on(&self, pitch: i16, tuning: f32, velocity: f32) {
        let note = NoteOnEvent { channel: 0, pitch, tuning, velocity, length: 0, noteId: pitch.into() };
        self.send(Event_::EventTypes_::kNoteOnEvent, Event__type0 { noteOn: note });
    }

    fn note_off(&self, pitch: i16) {
        let note = NoteOffEvent { channel: 0, pitch, tuning: 0.0, velocity: 0.0, noteId: -1 };
        self.send(Event_::EventTypes_::kNoteOffEvent, Event__type0 { noteOff: note });
    }

    /// One block. The outputs start out as 9.
    fn process(&self, signal: &[f32], inputs: usize, outputs: usize) -> (tresult, Vec<Vec<f32>>) {
        let (mut sources, mut sinks) = (vec![signal.to_vec(); inputs], vec![vec![9.0; signal.len()]; outputs]);
        let pointers = |channels: &mut [Vec<f32>]| channels.iter_mut().map(Vec::as_mut_ptr).collect::<Vec<_>>();
        let (mut from, mut to) = (pointers(&mut sources), pointers(&mut sinks));
        let (mut source, mut sink) = (bus(&mut from), AudioBusBuffers { silenceFlags: 3, ..bus(&mut to) });
        let input = ComWrapper::new(self.input.take());
        let mut data = ProcessData {
            numSamples: signal.len() as i32,
            numInputs: 1,
            numOutputs: 1,
            inputs: &mut source,
            outputs: &mut sink,
            inputParameterChanges: input.as_com_ref().unwrap().as_ptr(),
            inputEvents: input.as_com_ref().unwrap().as_ptr(),
            // SAFETY: all zeros are null pointers, real time and 32 bits.
            ..unsafe { std::mem::zeroed() }
        };
        // SAFETY: see `Host`.
        let result = assert_no_alloc(|| unsafe { self.plugin.process(&mut data) });
        assert!(result != kResultOk || signal.is_empty() || outputs == 0 || sink.silenceFlags == 0);
        (result, sinks)
    }

    /// The pitch that a second of a 150 Hz tone comes out at, by its zero crossings.
    fn hertz(&self) -> usize {
        let tone: Vec<_> =
            (0..RATE).map(|frame| 0.5 * (std::f32::consts::TAU * (frame % 320) as f32 / 320.0).sin()).collect();
        self.process(&tone, 1, 1);
        let sound = self.process(&tone, 1, 1).1.remove(0);
        let mismatch = |lag: &usize| (0..RATE / 4).map(|at| (sound[at] - sound[at + lag]).abs()).sum::<f32>();
        RATE / (180..350).min_by(|one, other| mismatch(one).total_cmp(&mismatch(other))).unwrap()
    }
}

#[test]
fn every_output_gets_the_sound_whatever_channels_were_agreed_on() {
    for (agreed, rearranged) in [(1, 1), (2, 2), (1, 2), (2, 1)] {
        for (inputs, outputs) in [(1, 1), (1, 2), (2, 1), (2, 2), (3, 3)] {
            let host = Host::started(agreed);
            host.arrange(rearranged);
            let expected = [vec![0.0; LATENCY], vec![0.5; MOST_FRAMES - LATENCY]].concat();
            let output = host.process(&[0.5; MOST_FRAMES], inputs, outputs);
            assert!(output == (kResultOk, vec![expected; outputs]), "{agreed} agreed, {inputs} in, {outputs} out");
        }
    }
}

#[test]
fn a_block_without_input_is_silent_and_one_without_output_still_sets_values() {
    let host = Host::started(2);
    assert_eq!(host.process(&[0.5; 4], 0, 2), (kResultOk, vec![vec![0.0; 4]; 2]));
    host.automate("Mix", &[(1, 0.5), (3, 0.25)]);
    assert_eq!(host.process(&[0.5; 4], 2, 0).0, kResultOk);
    assert_eq!(host.value("Mix"), 0.25);
}

#[test]
fn before_activation_values_are_taken_and_sound_is_refused() {
    let host = Host::new();
    host.automate("Mix", &[(0, 0.25)]);
    assert_eq!((host.process(&[], 2, 2).0, host.value("Mix")), (kResultOk, 0.25));
    assert_eq!(host.process(&[0.5; 4], 2, 2).0, kNotInitialized);
}

#[test]
fn automation_falls_on_its_frame_at_any_block_size() {
    let whole = Host::started(1);
    whole.automate("Gain", &[(2499, 0.5), (2500, 0.25), (3999, 0.25), (4000, 0.75)]);
    let at_once = whole.process(&[0.5; MOST_FRAMES], 1, 1).1.remove(0);
    assert!(at_once[2499] == 0.5 && (at_once[3999] - 0.1256).abs() < 0.001 && at_once[4799] > 1.0);

    let (cut, mut in_parts) = (Host::started(1), Vec::new());
    for (frames, value) in [(2500, 0.5), (1500, 0.25), (800, 0.75)] {
        cut.automate("Gain", &[(0, value)]);
        in_parts.extend(cut.process(&vec![0.5; frames], 1, 1).1.remove(0));
    }
    assert!(in_parts == at_once);
}

#[test]
fn while_audio_runs_the_controller_sets_only_what_no_block_would_bring() {
    let host = Host::started(1);
    // SAFETY: see `Host`.
    unsafe {
        host.plugin.setParamNormalized(host.info("Mix").id, 0.25);
        host.plugin.setParamNormalized(host.info("Latency").id, 1.0);
        assert_eq!(host.value("Mix"), 0.25);
        host.process(&[0.5; 64], 1, 1);
        assert_eq!((host.value("Mix"), host.plugin.getLatencySamples()), (1.0, 480));

        host.plugin.setParamNormalized(host.info("Mix").id, 0.5);
        host.plugin.setProcessing(0);
        host.process(&[], 1, 1);
        assert_eq!(host.value("Mix"), 0.5);
    }
}

#[test]
fn a_sample_rate_beyond_the_engine_is_refused_at_set_up() {
    // SAFETY: see `Host`.
    let result = unsafe { Host::new().plugin.setupProcessing(&mut setup(1_234_567.8)) };
    assert_eq!(result, kResultFalse);
}

#[test]
fn a_flood_of_points_keeps_the_last_and_one_that_is_no_number_is_ignored() {
    let host = Host::started(1);
    let mut points: Vec<_> = (0..50_000).map(|index| (index / 10, f64::from(index % 7) / 7.0)).collect();
    points.extend([(5000, 0.25), (i32::MAX, f64::NAN)]);
    host.automate("Mix", &points);
    host.process(&[0.5; MOST_FRAMES], 1, 1);
    assert_eq!(host.value("Mix"), 0.25);
}

#[test]
fn notes_bend_and_the_pedal_steer_the_pitch_even_from_an_empty_block() {
    let host = Host::started(1);
    host.automate("Follow", &[(0, 2.0 / 3.0)]);
    host.note_on(55, 0.0, 1.0);
    host.automate("MIDI CC Ch. 1 CC 64", &[(0, 1.0)]);
    host.process(&[], 1, 1);
    assert!(host.hertz().abs_diff(196) <= 1);
    host.note_off(55);
    host.automate("MIDI CC Ch. 1 Pitch Bend", &[(0, 1.0)]);
    assert!(host.hertz().abs_diff(220) <= 1);
    host.automate("MIDI CC Ch. 1 CC 64", &[(0, 0.0)]);
    assert_eq!(host.hertz(), 150);
}

#[test]
fn the_tail_covers_the_longest_lag_until_a_block_tells_better() {
    let host = Host::started(1);
    // SAFETY: see `Host`.
    let tail_seconds = || unsafe { host.plugin.getTailSamples() as f64 / RATE as f64 };
    assert!((10.24..10.5).contains(&tail_seconds()));
    host.process(&[0.5; 64], 1, 1);
    assert_eq!(tail_seconds(), 0.24);
}

#[test]
fn choices_are_lists_and_hidden_parameters_are_titled_as_controllers() {
    let host = Host::new();
    let is_list = |title| host.info(title).flags & ParameterInfo_::ParameterFlags_::kIsList != 0;
    assert!(is_list("Engine") && is_list("Latency") && !is_list("Pitch") && !is_list("Bypass"));
    assert_eq!(host.parameters().filter(|(title, _)| title.starts_with("MIDI CC ")).count(), 2080);
}

#[test]
fn a_note_takes_its_own_tuning_and_expression_and_ends_at_velocity_zero() {
    let host = Host::started(1);
    host.automate("Follow", &[(0, 2.0 / 3.0)]);
    host.note_on(55, 100.0, 1.0);
    assert!(host.hertz().abs_diff(208) <= 1);
    for (id, semitones) in [(55, 2.0), (56, -3.0)] {
        let expression = NoteExpressionValueEvent { typeId: 2, noteId: id, value: 0.5 + semitones / 240.0 };
        host.send(Event_::EventTypes_::kNoteExpressionValueEvent, Event__type0 { noteExpressionValue: expression });
    }
    assert!(host.hertz().abs_diff(220) <= 1);
    host.note_on(55, 0.0, 0.0);
    assert_eq!(host.hertz(), 150);
}

#[test]
fn mono_in_and_stereo_out_plays_on_both_sides() {
    let host = Host::new();
    let (mut input, mut output) = (SpeakerArr::kMono, SpeakerArr::kStereo);
    // SAFETY: see `Host`.
    unsafe {
        assert_eq!(host.plugin.setBusArrangements(&mut input, 1, &mut output, 1), kResultOk);
        host.plugin.setupProcessing(&mut setup(RATE as f64));
        host.plugin.setActive(1);
    }
    let expected = [vec![0.0; LATENCY], vec![0.5; MOST_FRAMES - LATENCY]].concat();
    assert!(host.process(&[0.5; MOST_FRAMES], 1, 2) == (kResultOk, vec![expected; 2]));
}
