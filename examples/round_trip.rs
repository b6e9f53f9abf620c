//! Makes a call, turns it into audio, and reads it back.
//!
//! `cargo run --no-default-features --example round_trip`

use std::error::Error;

use watchkeeper::{
    dsc::{Call, Frequency, Sendable},
    modem::{Modulator, Receiver, Signal},
};

const SAMPLE_RATE: u32 = 48_000;

fn main() -> Result<(), Box<dyn Error>> {
    let from = "200000001".parse()?;
    let to = "200000002".parse()?;
    let sent = Sendable::routine_call(from, to, Frequency::Vhf(6), Frequency::CHANNEL_70)?;
    let samples = Modulator::new(SAMPLE_RATE)?.modulate(&sent);
    println!("Sent     {} in {} samples", sent.sequence(), samples.len());

    let mut receiver = Receiver::new(Signal::Vhf, SAMPLE_RATE)?;
    let mut decoded = receiver.feed(&samples);
    decoded.extend(receiver.finish());

    let received = decoded.iter().find(|call| call.valid).ok_or("no valid call")?;
    println!("Received {}", received.sequence);
    println!("{:#?}", Call::read(&received.sequence)?);
    Ok(())
}
