//! Our own streams on the server. Each stays on its device, and ends if that goes.

use std::{
    sync::atomic::{AtomicU32, Ordering::Relaxed},
    time::SystemTime,
};

use pulseaudio::protocol::{
    self, ChannelMap, Command, Prop, Props, SampleFormat, SampleSpec,
    stream::{BufferAttr, StreamFlags},
};

use super::{
    connection::{SAMPLE_BYTES, Samples, SoundServer},
    devices::{ServerDevice, ServerStream},
};
use crate::audio::device::{AudioInput, AudioStream, Playback, SharedFeed, StreamDirection, StreamFault};

/// Often enough for channel access and scanning, which work in tenths of a second.
const BLOCKS_A_SECOND: u32 = 40;
/// The server holds this many blocks of output. More would ride out a busier machine, but a
/// transmitter is keyed for that long before its call begins.
const OUTPUT_BLOCKS_HELD: u32 = 10;

/// Outputs with the same number would be tied together.
static NEXT_SYNC_ID: AtomicU32 = AtomicU32::new(0);

struct OwnStream {
    stream: ServerStream,
    channel: u32,
    rate: u32,
}

fn format(device: &ServerDevice) -> SampleSpec {
    SampleSpec {
        format: SampleFormat::Float32Le,
        channels: 1,
        sample_rate: device.rate,
    }
}

fn block_bytes(device: &ServerDevice) -> u32 {
    device.rate / BLOCKS_A_SECOND * SAMPLE_BYTES
}

fn label() -> Props {
    let mut props = Props::new();
    props.set(Prop::MediaName, c"Watchkeeper");
    props
}

impl SoundServer {
    pub fn record(&self, device: &ServerDevice) -> Result<AudioInput, String> {
        let command = Command::CreateRecordStream(protocol::RecordStreamParams {
            sample_spec: format(device),
            channel_map: ChannelMap::mono(),
            source_index: Some(device.index),
            buffer_attr: BufferAttr {
                fragment_size: block_bytes(device),
                ..BufferAttr::default()
            },
            flags: StreamFlags {
                no_move: true,
                adjust_latency: true,
                ..StreamFlags::default()
            },
            props: label(),
            ..Default::default()
        });
        let (sender, blocks) = AudioInput::channel();
        let opened: protocol::CreateRecordStreamReply = self.request(&command, Some(Samples::To(sender)))?;
        let stream = self.own_stream(StreamDirection::Input, device, opened.stream_index, opened.channel);
        Ok(AudioInput {
            rate: device.rate,
            blocks,
            stream,
        })
    }

    pub fn play(&self, device: &ServerDevice) -> Result<Playback, String> {
        let command = Command::CreatePlaybackStream(protocol::PlaybackStreamParams {
            sample_spec: format(device),
            channel_map: ChannelMap::mono(),
            sink_index: Some(device.index),
            sync_id: NEXT_SYNC_ID.fetch_add(1, Relaxed),
            buffer_attr: BufferAttr {
                target_length: block_bytes(device) * OUTPUT_BLOCKS_HELD,
                minimum_request_length: block_bytes(device),
                ..BufferAttr::default()
            },
            flags: StreamFlags {
                no_move: true,
                early_requests: true,
                ..StreamFlags::default()
            },
            props: label(),
            ..Default::default()
        });
        let feed = SharedFeed::new();
        let opened: protocol::CreatePlaybackStreamReply = self.request(&command, Some(Samples::From(feed.clone())))?;
        let stream = self.own_stream(StreamDirection::Output, device, opened.stream_index, opened.channel);
        Ok(Playback {
            rate: device.rate,
            feed,
            stream,
        })
    }

    fn own_stream(
        &self,
        direction: StreamDirection,
        device: &ServerDevice,
        index: u32,
        channel: u32,
    ) -> Box<dyn AudioStream> {
        let stream = ServerStream {
            server: self.clone(),
            direction,
            index,
            device: device.index,
        };
        Box::new(OwnStream {
            stream,
            channel,
            rate: device.rate,
        })
    }
}

impl AudioStream for OwnStream {
    fn check(&self) -> Result<(), StreamFault> {
        self.stream.check()
    }

    fn sockets(&self) -> Vec<String> {
        self.stream.sockets()
    }

    fn played(&self) -> Result<u64, StreamFault> {
        let question = protocol::LatencyParams {
            channel: self.channel,
            now: SystemTime::now(),
        };
        let latency: protocol::PlaybackLatency = self
            .stream
            .server
            .ask(&Command::GetPlaybackLatency(question))
            .map_err(StreamFault::Lost)?;
        let taken = latency.read_offset.unsigned_abs() / u64::from(SAMPLE_BYTES);
        Ok(taken.saturating_sub(latency.sink_usec.saturating_mul(self.rate.into()) / 1_000_000))
    }
}

impl Drop for OwnStream {
    fn drop(&mut self) {
        self.stream
            .server
            .close_stream(self.stream.direction, self.channel, self.stream.index);
    }
}
