//! Prints the calls in the first channel of a WAV file.
//!
//! `cargo run --no-default-features --example decode_wav -- vhf recording.wav`

use std::error::Error;

use hound::{SampleFormat, WavReader};
use watchkeeper::{
    dsc::Call,
    modem::{Receiver, Signal},
};

const USAGE: &str = "usage: decode_wav vhf|hf FILE";

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let signal = match arguments.next().as_deref() {
        Some("vhf") => Signal::Vhf,
        Some("hf") => Signal::Hf,
        _ => return Err(USAGE.into()),
    };
    let (sample_rate, samples) = read_wav(&arguments.next().ok_or(USAGE)?)?;

    let mut receiver = Receiver::new(signal, sample_rate)?;
    let mut calls = receiver.feed(&samples);
    calls.extend(receiver.finish());

    for decoded in calls {
        let state = if decoded.valid { "valid" } else { "damaged" };
        println!("{:.2} s, {state}: {}", decoded.start.as_secs_f64(), decoded.sequence);
        match Call::read(&decoded.sequence) {
            Ok(call) => describe(&call),
            Err(cause) => println!("  {cause}"),
        }
    }
    Ok(())
}

fn describe(call: &Call) {
    println!("  {:?}", call.kind());
    if let Some(sender) = call.from.good() {
        println!("  from {sender}");
    }
    if let Some(position) = call.position() {
        println!("  at {position}");
    }
}

/// The sample rate, and the first channel with full scale at 1.
fn read_wav(file: &str) -> hound::Result<(u32, Vec<f32>)> {
    let mut wav = WavReader::open(file)?;
    let spec = wav.spec();
    let samples: hound::Result<Vec<f32>> = match spec.sample_format {
        SampleFormat::Float => wav.samples().collect(),
        SampleFormat::Int => {
            let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
            wav.samples::<i32>()
                .map(|sample| Ok(sample? as f32 / full_scale))
                .collect()
        }
    };
    let first_channel = samples?.into_iter().step_by(spec.channels.into()).collect();
    Ok((spec.sample_rate, first_channel))
}
