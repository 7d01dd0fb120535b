//! The system's own way to its sound cards, through cpal: ALSA, WASAPI or Core Audio.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{
    BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig, SupportedBufferSize,
    SupportedStreamConfig, SupportedStreamConfigRange,
};

use super::backend::{Backend, Device, Devices, Stream, StreamOptions};
use super::cable;
use crate::sound::{Chain, Health, Inlet, Outlet, Port, RATE, Receiver};

/// The length of block that a device is asked for. Shorter is sooner, and drops out more often.
const PERIOD_SECONDS: f32 = 0.005;
/// Sound is converted in pieces of at most this many frames, so that no callback allocates.
const PIECE_FRAMES: usize = 4096;
/// The largest sample that is played. A full 1.0 lies just outside the range of the integer formats.
const MOST_SAMPLE: f32 = 0.999_999;
const OPEN_TIMEOUT: Option<Duration> = Some(Duration::from_secs(4));
const NO_CABLE: &str = if cfg!(windows) {
    "The virtual microphone needs VB-CABLE. Install it from vb-audio.com/Cable, and restart the computer"
} else if cfg!(target_os = "macos") {
    "The virtual microphone needs BlackHole 2ch. Install it from existential.audio/blackhole"
} else {
    "The virtual microphone needs PulseAudio or PipeWire, and ALSA is in use"
};

pub struct Cards {
    host: cpal::Host,
    name: &'static str,
    options: StreamOptions,
    /// The default input and output, when the devices were last listed.
    listed_defaults: [Option<cpal::DeviceId>; 2],
}

/// Calls a function with the type of a format's samples.
macro_rules! in_format {
    ($format:expr, $function:ident $arguments:tt) => {
        match $format {
            SampleFormat::F32 => $function::<f32> $arguments,
            SampleFormat::F64 => $function::<f64> $arguments,
            SampleFormat::I32 => $function::<i32> $arguments,
            SampleFormat::I24 => $function::<cpal::I24> $arguments,
            SampleFormat::I16 => $function::<i16> $arguments,
            SampleFormat::U16 => $function::<u16> $arguments,
            SampleFormat::I8 => $function::<i8> $arguments,
            SampleFormat::U8 => $function::<u8> $arguments,
            other => bail!("its samples are {other}"),
        }
    };
}

impl Cards {
    pub fn new(name: &'static str, options: &StreamOptions) -> Self {
        Self { host: cpal::default_host(), name, options: options.clone(), listed_defaults: Default::default() }
    }

    fn defaults(&self) -> [Option<cpal::DeviceId>; 2] {
        [self.host.default_input_device(), self.host.default_output_device()].map(|device| device?.id().ok())
    }

    fn find(&self, device: &Device) -> Result<cpal::Device> {
        let mut known = [self.host.default_input_device(), self.host.default_output_device()].into_iter().flatten();
        let id = device.id.parse()?;
        known
            .find(|known| known.id().is_ok_and(|known| known == id))
            .or_else(|| self.host.device_by_id(&id))
            .context("it has gone")
    }

    /// Starts a stream with `open`: with short periods if it can, and otherwise in the device's `usual` configuration.
    fn open(
        &self,
        usual: SupportedStreamConfig,
        mut offered: impl Iterator<Item = SupportedStreamConfigRange>,
        open: impl Fn(StreamConfig, SampleFormat) -> Result<cpal::Stream>,
    ) -> Result<Stream> {
        // Only ALSA is asked for the chain's rate. Core Audio would set the device to it for every program.
        let rate = self.options.rate.unwrap_or(if cfg!(target_os = "linux") { RATE } else { usual.sample_rate() });
        let has_rate = offered.any(|range| {
            range.channels() == usual.channels()
                && range.sample_format() == usual.sample_format()
                && range.try_with_sample_rate(rate).is_some()
        });
        let mut config =
            StreamConfig { sample_rate: if has_rate { rate } else { usual.sample_rate() }, ..usual.config() };
        let frames = self.options.period_frames.unwrap_or((PERIOD_SECONDS * config.sample_rate as f32) as u32);
        config.buffer_size = match *usual.buffer_size() {
            SupportedBufferSize::Range { min, max } => BufferSize::Fixed(frames.max(min).min(max)),
            SupportedBufferSize::Unknown => BufferSize::Fixed(frames),
        };
        let stream = open(config, usual.sample_format()).or_else(|_| open(usual.config(), usual.sample_format()))?;
        stream.play()?;
        Ok(Box::new(stream))
    }
}

fn describe(device: &cpal::Device, default: Option<&cpal::DeviceId>) -> Option<Device> {
    let (id, description) = (device.id().ok()?, device.description().ok()?);
    // ALSA lists a device that makes silence as fast as it is read.
    (id.to_string() != "alsa:null").then(|| Device {
        id: id.to_string(),
        name: description.name().to_owned(),
        driver: description.driver().unwrap_or_default().to_owned(),
        is_default: default == Some(&id),
        ..Device::default()
    })
}

/// A stream's error callback. A dropout or a refused priority does not end the stream.
fn on_error(health: Arc<Health>) -> impl FnMut(cpal::Error) + Send + 'static {
    move |error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::RealtimeDenied) {
            health.fail(error);
        }
    }
}

fn input<T: SizedSample>(device: &cpal::Device, config: StreamConfig, mut inlet: Inlet) -> Result<cpal::Stream>
where
    f32: FromSample<T>,
{
    let length = PIECE_FRAMES * usize::from(config.channels);
    let (mut samples, on_error) = (Vec::with_capacity(length), on_error(inlet.health.clone()));
    let take = move |block: &[T], info: &cpal::InputCallbackInfo| {
        let block_seconds = (block.len() / usize::from(config.channels)) as f32 / config.sample_rate as f32;
        let age = info.timestamp().callback.duration_since(info.timestamp().capture);
        inlet.health.device_seconds.set((age.as_secs_f32() - block_seconds).max(0.0));
        for piece in block.chunks(length) {
            samples.clear();
            samples.extend(piece.iter().map(|sample| sample.to_sample::<f32>()));
            inlet.take(&samples);
        }
    };
    Ok(device.build_input_stream(config, take, on_error, OPEN_TIMEOUT)?)
}

fn output<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: StreamConfig,
    mut outlet: Outlet,
) -> Result<cpal::Stream> {
    let (mut samples, on_error) =
        (vec![0.0; PIECE_FRAMES * usize::from(config.channels)], on_error(outlet.health.clone()));
    let fill = move |block: &mut [T], info: &cpal::OutputCallbackInfo| {
        let block_seconds = (block.len() / usize::from(config.channels)) as f32 / config.sample_rate as f32;
        let wait = info.timestamp().playback.duration_since(info.timestamp().callback);
        outlet.health.device_seconds.set(wait.as_secs_f32() + block_seconds);
        for piece in block.chunks_mut(samples.len()) {
            outlet.fill(&mut samples[..piece.len()]);
            piece
                .iter_mut()
                .zip(&samples)
                .for_each(|(slot, sample)| *slot = T::from_sample(sample.clamp(-1.0, MOST_SAMPLE)));
        }
    };
    Ok(device.build_output_stream(config, fill, on_error, OPEN_TIMEOUT)?)
}

impl Backend for Cards {
    fn name(&self) -> String {
        self.name.to_owned()
    }

    fn list(&mut self) -> Result<Devices> {
        self.listed_defaults = self.defaults();
        let [input, output] = self.listed_defaults.each_ref().map(Option::as_ref);
        Ok(Devices {
            inputs: self.host.input_devices()?.filter_map(|device| describe(&device, input)).collect(),
            outputs: self.host.output_devices()?.filter_map(|device| describe(&device, output)).collect(),
        })
    }

    /// Watches the defaults, since a Core Audio stream stays on its device when they change, and tells of nothing.
    fn may_have_changed(&self) -> bool {
        self.defaults() != self.listed_defaults
    }

    fn capture(&mut self, device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream> {
        let device = self.find(device)?;
        self.open(device.default_input_config()?, device.supported_input_configs()?, |config, format| {
            let inlet = Inlet::new(chain.clone(), config.sample_rate, config.channels.into(), health.clone())?;
            in_format!(format, input(&device, config, inlet))
        })
    }

    fn play(&mut self, device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream> {
        let device = self.find(device)?;
        self.open(device.default_output_config()?, device.supported_output_configs()?, |config, format| {
            let outlet = Outlet::new(source.clone(), config.sample_rate, config.channels.into(), health.clone())?;
            in_format!(format, output(&device, config, outlet))
        })
    }

    fn make_virtual_microphone(&mut self, devices: &Devices) -> Result<(Device, String)> {
        cable::find(devices).context(NO_CABLE)
    }
}

#[test]
fn the_cable_is_found_or_else_what_to_install_is_said() {
    let (mut cards, mut devices) = (Cards::new("", &StreamOptions::default()), Devices::default());
    assert_eq!(cards.make_virtual_microphone(&devices).unwrap_err().to_string(), NO_CABLE);
    devices.outputs.push(Device {
        name: "CABLE Input (VB-Audio Virtual Cable)".to_owned(),
        is_virtual: true,
        ..Device::default()
    });
    assert_eq!(cards.make_virtual_microphone(&devices).unwrap().1, "CABLE Output (VB-Audio Virtual Cable)");
}
